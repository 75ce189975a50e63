import { OdaXmlError } from "../errors";
import type { Call } from "../http/call";
import { send } from "../http/client";
import type { Headers } from "../http/headers";
import { blameServer, charsetOf, isPage, pageError, readAll, statusError } from "../http/replies";
import { shown } from "../http/target";
import type { Reply } from "../http/transport";
import { MAX_BYTES } from "../limits";
import { childNamed, type Element } from "../xml/dom/build";
import { Scanner, type ScanSettings } from "../xml/scan/scanner";
import { envelopeText, soapHeaders, type SoapMessage } from "./envelope";
import { EnvelopeReader } from "./envelope-reader";
import { faultError } from "./fault";
import { readMultipart } from "./multipart";

export interface Exchange extends SoapMessage {
  url: URL;
  headers: Headers;
  isRepeatable: boolean;
  /** The local name of an element whose Base64 is yielded as bytes while it arrives, and never held. */
  streamed?: string;
  scanning?: ScanSettings;
}

/**
 * Sends a SOAP message, and sorts what comes back into a transport failure, a fault or a result.
 * It returns the Body's first element, or null if there is none. Yielded bytes count only once it has returned.
 */
export async function* exchange(call: Call, message: Exchange): AsyncGenerator<Buffer, Element | null> {
  const { url, isRepeatable, streamed, scanning = {} } = message;
  const headers = { ...soapHeaders(message), ...message.headers };
  const maxBytes = scanning.maxBytes ?? MAX_BYTES;
  const reply = await send(call, { method: "POST", url, headers, body: envelopeText(message), maxBytes, isRepeatable });
  const refusal = statusError(reply);
  if (refusal?.code === "AUTH_FAILED") throw refusal;

  const what = `the reply of ${shown(reply.url)}`;
  const reader = new EnvelopeReader(refusal ? undefined : streamed);
  let head: Buffer | undefined;
  try {
    const { pieces, contentType } = await envelopeOf(reply, reader);
    const scanner = new Scanner(reader, { ...scanning, transport: charsetOf(contentType) });
    for await (const piece of pieces) {
      head ??= piece;
      scanner.write(piece);
      yield* reader.bytes.splice(0);
    }
    if (!head && (reply.status === 202 || reply.status === 204)) return null;
    scanner.end();
    yield* reader.bytes.splice(0);
  } catch (thrown) {
    throw refusal ?? (head && isPage(head) ? pageError(what) : blameServer(thrown, what));
  }

  const body = childNamed(reader.document.documentElement ?? undefined, "Body");
  const fault = body?.children.find(
    ({ localName, namespaceURI }) => localName === "Fault" && [body.namespaceURI, null].includes(namespaceURI),
  );
  if (fault) throw faultError(fault, call.secrets);
  if (!body || refusal) throw refusal ?? new OdaXmlError("BAD_RESPONSE", `${what} is an envelope without a Body`);
  return body.firstElementChild;
}

async function envelopeOf(
  reply: Reply,
  reader: EnvelopeReader,
): Promise<{ pieces: AsyncIterable<Buffer> | Buffer[]; contentType: string }> {
  const contentType = reply.header("content-type");
  if (!/^\s*multipart\//i.test(contentType)) return { pieces: reply.body, contentType };
  const { root, attachments } = readMultipart(await readAll(reply.body), contentType);
  reader.attachments = attachments;
  return { pieces: [root.bytes], contentType: root.contentType };
}
