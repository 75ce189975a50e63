import { mapScalars } from "../data";
import { OdaXmlError, type SoapFault } from "../errors";
import { basicLogin } from "./headers";
import type { Credentials } from "./target";

const SECRET_NAME = /auth|key|token|secret|passw|cookie|signature/i;
const SHORT = 4;

/** The secrets of one call. A server may quote a request in its fault, so they are blanked from every error. */
export class Secrets {
  private readonly known = new Set<string>();

  constructor(credentials: Credentials) {
    this.add(credentials.password);
    this.add(credentials.token?.trim().replace(/^Bearer /i, ""));
    if (credentials.password) this.add(basicLogin(credentials));
  }

  /** Notes the headers, query parameters or values whose names say that they are secret. */
  addNamed(entries: Iterable<[string, unknown]>): void {
    for (const [name, value] of entries) {
      if (SECRET_NAME.test(name) && typeof value === "string") this.add(value.replace(/^(?:Bearer|Basic) /i, ""));
    }
  }

  hide(text: string): string {
    const longestFirst = [...this.known].sort((a, b) => b.length - a.length);
    return longestFirst.reduce((result, secret) => result.replace(patternOf(secret), "***"), text);
  }

  hideIn(error: OdaXmlError): OdaXmlError {
    if (this.known.size === 0) return error;
    const { code, reason, hint, position } = error;
    const hideText = (value: unknown): unknown => (typeof value === "string" ? this.hide(value) : value);
    const fault = error.fault && (mapScalars(error.fault, hideText) as SoapFault);
    return new OdaXmlError(code, this.hide(reason), { at: position, hint: hint && this.hide(hint), fault });
  }

  private add(secret: string | undefined): void {
    if (secret) this.known.add(secret);
  }
}

const ENTITY_NAMES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

/** Matches a secret as it is, and as XML, JSON or a URL would quote it. */
function patternOf(secret: string): RegExp {
  const spellings = [...secret].map((character) => {
    if (/[A-Za-z0-9]/.test(character)) return character;
    const code = character.codePointAt(0) ?? 0;
    const percent = Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
    const reference = `&(?:${[ENTITY_NAMES[character], `#${code}`, `#x${code.toString(16).toUpperCase()}`].filter(Boolean).join("|")});`;
    return `(?:${reference}|${percent}|\\\\?\\u{${code.toString(16)}})`;
  });
  // A very short secret would otherwise riddle every word.
  const source = spellings.join("");
  return new RegExp(secret.length < SHORT ? `(?<![A-Za-z0-9])${source}(?![A-Za-z0-9])` : source, "gu");
}
