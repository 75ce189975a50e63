import { componentRequest, type ComponentResponse } from "../../mock/protocol";

export interface Failure {
  code: string;
  message: string;
}

export type Answer = { result: unknown; failure?: undefined } | { failure: Failure };

const TYPING_PAUSE = 120;

export async function post<Reply>(path: string, body: Blob | object): Promise<Reply> {
  const isFile = body instanceof Blob;
  const headers = { "content-type": isFile ? "application/octet-stream" : "application/json" };
  const response = await fetch(path, { method: "POST", headers, body: isFile ? body : JSON.stringify(body) }).catch(
    () => {
      throw new Error("The playground does not answer. Is it still running?");
    },
  );
  const reply = (await response.json()) as Reply & { error?: string };
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

/** Runs a real component on an input, as a dialog would with the state that the page writes. */
export async function runComponent(name: string, input: string, properties: object): Promise<Answer> {
  const names = {
    inputVariableName: "input",
    responseVariableName: "result",
    errorCodeVariableName: "code",
    errorMessageVariableName: "message",
  };
  const context = { variables: { input: { type: "string", entity: false, value: input } } };
  try {
    const response = await post<ComponentResponse>(
      `/components/${name}`,
      componentRequest(context, { ...properties, ...names }, { type: "text", text: "" }),
    );
    const { result, code, message } = response.context.variables;
    return response.action === "failure"
      ? { failure: { code: String(code.value), message: String(message.value) } }
      : { result: result.value };
  } catch (thrown) {
    return { failure: { code: "", message: (thrown as Error).message } };
  }
}

/** Makes a trigger that asks once typing pauses, and shows only the latest answer. */
export function latestOnly(panel: HTMLElement, ask: () => Promise<Answer>, show: (answer: Answer) => void): () => void {
  let latest = 0;
  return () => {
    const turn = ++latest;
    panel.ariaBusy = "true";
    const finish = (answer: Answer): void => {
      if (turn !== latest) return;
      show(answer);
      panel.ariaBusy = "false";
    };
    setTimeout(() => void (turn === latest && ask().then(finish)), TYPING_PAUSE);
  };
}
