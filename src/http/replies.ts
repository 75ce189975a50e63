import { OdaXmlError, type ErrorCode } from "../errors";
import { isKnownCharset } from "../text/charsets";
import type { Repair, Strictness } from "../xml/scan/source";
import { headerParameter } from "./headers";
import { shown } from "./target";
import type { Reply } from "./transport";

const UNREADABLE: ErrorCode[] = ["MALFORMED_XML", "MALFORMED_DATA", "BAD_BASE64", "BAD_ENCODING"];
const PROLOG_PART = /<\?[^>]*>|<!--[^]*?-->/g;
const PAGE = /^[^<]{0,3}\s*<(?:!doctype\s+html|(?:html|head|body)[\s>])/i;

/** The error that a reply's status stands for, if any. */
export function statusError({ status, url }: Reply): OdaXmlError | undefined {
  const reason = `${shown(url)} answered with the HTTP status ${status}`;
  if (status === 401 || status === 403) return refusedLogin(reason);
  if (status === 404) return new OdaXmlError("NOT_FOUND", reason, { hint: "Check the address." });
  return status >= 300
    ? new OdaXmlError("HTTP_ERROR", reason, { hint: "Try again later, or ask the server's owner." })
    : undefined;
}

export function refusedLogin(reason: string, fault?: OdaXmlError["fault"]): OdaXmlError {
  return new OdaXmlError("AUTH_FAILED", reason, {
    fault,
    hint: "Check the login and its rights. Repeats may lock the account.",
  });
}

/** Whether a reply starts like a web page. Feeds are often labelled text/html, so the label alone is no guide. */
export function isPage(head: Buffer, contentType: string): boolean {
  const start = head.toString("latin1", 0, 16 * 1024).replace(PROLOG_PART, "");
  const tag = PAGE.exec(start)?.[0] ?? "";
  // An XML API may have a root named body, so that counts only under the label.
  return /html/i.test(tag) || (tag !== "" && /html/i.test(contentType));
}

export function pageError(what: string): OdaXmlError {
  return new OdaXmlError("BAD_RESPONSE", `${what} is a web page`, {
    hint: "It may be a sign-in or an error page. Check the address and the login.",
  });
}

/** What is wrong with a server's data is the server's fault. The excerpt is left out, as it may quote the login. */
export function blameServer(thrown: unknown, what: string): unknown {
  if (!(thrown instanceof OdaXmlError) || !UNREADABLE.includes(thrown.code)) return thrown;
  return new OdaXmlError("BAD_RESPONSE", `${what} cannot be read: ${thrown.reason}`, {
    at: thrown.position,
    hint: "It may have been cut off, or may not be what was asked for.",
  });
}

export function charsetOf(contentType: string): string | undefined {
  const charset = headerParameter(contentType, "charset");
  return charset && isKnownCharset(charset) ? charset : undefined;
}

export async function readAll(pieces: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const piece of pieces) all.push(piece);
  return Buffer.concat(all);
}

/** Repair would close a reply that was cut off, and pass half of it for the whole. */
export function refusingCutOff<Options extends Partial<Strictness>>(options: Options): Options {
  if (options.mode !== "repair") return options;
  const onRepair = (repair: Repair): void => {
    if (repair.isAtEnd) throw new OdaXmlError("MALFORMED_XML", repair.message, { at: repair });
    options.onRepair?.(repair);
  };
  return { ...options, onRepair };
}
