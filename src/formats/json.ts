import { LosslessNumber, parse } from "lossless-json";
import { isMap } from "../data";
import { messageOf, OdaXmlError, withinStack } from "../errors";
import { checkInput, tooDeep } from "../limits";
import { optionReader, type OptionsOf, type SettingsOf } from "../options";
import { exactNumber } from "../text/casts";
import { textCharset, toText } from "../text/decoder";
import { LIMIT_OPTIONS, SCAN_OPTIONS } from "../xml/read-options";

export const TEXT_OPTIONS = { encoding: SCAN_OPTIONS.encoding, ...LIMIT_OPTIONS };

const readOptions = optionReader(TEXT_OPTIONS);

/**
 * Reads JSON and keeps every digit: a number that JavaScript would print otherwise, such as 10.50 or 9007199254740993,
 * comes as a `LosslessNumber`. A key that is repeated with another value is an error.
 */
export function parseJson<Result = unknown>(
  input: string | Uint8Array,
  options?: OptionsOf<typeof TEXT_OPTIONS>,
): Result {
  return withinStack(() => readWithinLimits(input, readOptions(options), readJson)) as Result;
}

/** Decodes a text format's input and reads it, within the limits of size and depth. */
export function readWithinLimits(
  input: string | Uint8Array,
  { encoding, maxBytes, maxDepth }: SettingsOf<typeof TEXT_OPTIONS>,
  read: (text: string) => unknown,
): unknown {
  checkInput(input, maxBytes);
  return checkDepth(read(toText(input, textCharset(encoding))), maxDepth);
}

export function readJson(text: string): unknown {
  try {
    return parse(text, null, exactNumber);
  } catch (thrown) {
    if (!(thrown instanceof SyntaxError)) throw thrown;
    const [, reason = messageOf(thrown), offset = 0] = /^([^]*) at position (\d+)$/.exec(messageOf(thrown)) ?? [];
    const shown = text.trim()
      ? JSON.stringify(reason[0].toLowerCase() + reason.slice(1, 200)).slice(1, -1)
      : "the JSON is empty";
    throw new OdaXmlError("MALFORMED_JSON", shown, { at: { text, offset: Number(offset) }, hint: "Mend the JSON." });
  }
}

function checkDepth(data: unknown, maxDepth: number, depth = 0): unknown {
  if (!Array.isArray(data) && !isMap(data)) return data;
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  for (const value of Object.values(data)) checkDepth(value, maxDepth, depth + 1);
  return data;
}

/** lossless-json's own `stringify` takes any map with the key `isLosslessNumber` for a number. */
export function writeJson(data: unknown, indent = "", lineStart = indent && "\n"): string {
  if (data instanceof LosslessNumber) return data.value;
  if (typeof data === "number" && !Number.isFinite(data)) return `"${data}"`;
  if (!Array.isArray(data) && !isMap(data)) return JSON.stringify(data ?? null);

  const inner = lineStart + indent;
  const entries = Array.isArray(data)
    ? data.map((entry) => writeJson(entry, indent, inner))
    : Object.entries(data).map(
        ([key, value]) => `${JSON.stringify(key)}:${indent && " "}${writeJson(value, indent, inner)}`,
      );
  const body = entries.length > 0 ? inner + entries.join(`,${inner}`) + lineStart : "";
  return Array.isArray(data) ? `[${body}]` : `{${body}}`;
}
