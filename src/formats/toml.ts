import { randomBytes } from "node:crypto";
import { LosslessNumber } from "lossless-json";
import { isMap, kindOf, mapScalars, scalarText } from "../data";
import { OdaXmlError, quote, spotAt } from "../errors";
import { toml } from "../lazy";
import { MAX_DEPTH, tooDeep } from "../limits";
import { exactNumber, jsonNumberText } from "../text/casts";
import { LONE_SURROGATE } from "../text/charsets";
import { fillGapsOfNode14 } from "./node14";

// smol-toml reads a decimal into a double, and a time into milliseconds. To keep every digit, such values cross it as
// texts with a mark that no document can guess.

const TEXT_OR_COMMENT = String.raw`"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|#.*`;
const TOKEN = new RegExp(String.raw`${TEXT_OR_COMMENT}|[=\n[\]{}]|([\w+:.-]+(?: \d\d:[\w+:.-]+)?)([ \t]*[=.])?`, "g");
const DATE_OR_TIME = /^\d+[:-]\d/;

const newMark = (): string => randomBytes(12).toString("hex");

function library(): ReturnType<typeof toml> {
  fillGapsOfNode14();
  return toml();
}

/** A date or time comes as the text that the document has. */
export function readToml(text: string): unknown {
  // The first pass gives errors their true place.
  parse(text);
  const mark = newMark();
  return mapScalars(parse(quoteInexact(text, mark)), (value) => {
    if (typeof value === "bigint") return exactNumber(String(value));
    return typeof value === "string" && value.startsWith(mark) ? exactNumber(value.slice(mark.length)) : value;
  });
}

function parse(text: string): unknown {
  const { parse, TomlError } = library();
  try {
    return parse(text, { integersAsBigInt: true });
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    if (thrown.message.includes("excessively nested")) throw tooDeep(MAX_DEPTH);
    const reason = thrown.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw new OdaXmlError("MALFORMED_DATA", `the TOML is faulty: ${reason}`, {
      at: spotAt(text, thrown),
      hint: "Mend the TOML.",
    });
  }
}

function quoteInexact(text: string, mark: string): string {
  let isInValue = false;
  let depth = 0;
  return text.replace(TOKEN, (token, word: string | undefined, afterKey: string | undefined) => {
    if (token === "=" || afterKey?.endsWith("=")) isInValue = true;
    else if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
    else if (token === "\n" && depth === 0) isInValue = false;
    if (!isInValue || !word || afterKey) return token;
    if (DATE_OR_TIME.test(word)) return `"${word}"`;
    const digits = jsonNumberText(word.replace(/_/g, ""));
    return digits === undefined ? token : `"${mark}${digits}"`;
  });
}

export function writeToml(data: unknown): string {
  if (!isMap(data)) {
    throw new OdaXmlError("NOT_WRITABLE", `TOML must be a map at the top, but the data is ${kindOf(data)}`, {
      hint: "Set the option rootName to put it under a key.",
    });
  }
  const mark = newMark();
  const marked = mapScalars(data, (value, path) => {
    if (value === null)
      throw new OdaXmlError("NOT_WRITABLE", `${path} is null, which TOML lacks`, {
        hint: "Remove it, or give it a value.",
      });
    if (LONE_SURROGATE.test(path) || (typeof value === "string" && LONE_SURROGATE.test(value))) {
      throw new OdaXmlError("NOT_WRITABLE", `${quote(path)} holds half of a surrogate pair, which TOML forbids`);
    }
    return value instanceof LosslessNumber || Number.isFinite(value) ? `${mark}${scalarText(value)}` : value;
  });
  return library()
    .stringify(marked)
    .replace(new RegExp(`"${mark}([^"]*)"`, "g"), "$1");
}
