import { expect } from "vitest";
import { OdaXmlError } from "../../main";

/** The OdaXmlError that some work throws. */
export function failure(work) {
  let result;
  try {
    result = work();
  } catch (thrown) {
    expect(thrown, thrown.stack).toBeInstanceOf(OdaXmlError);
    return thrown;
  }
  return expect.unreachable(`nothing was thrown; the result is ${JSON.stringify(result)?.slice(0, 300)}`);
}

export async function rejection(promise) {
  const thrown = await promise.then(
    (result) => expect.unreachable(`nothing was thrown; the result is ${JSON.stringify(result)?.slice(0, 300)}`),
    (error) => error,
  );
  expect(thrown, thrown.stack).toBeInstanceOf(OdaXmlError);
  return thrown;
}

/** What came of some work: its value, or its error's code. */
export function outcome(work) {
  try {
    return { value: work() };
  } catch (thrown) {
    if (thrown instanceof OdaXmlError) return { code: thrown.code };
    throw thrown;
  }
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
