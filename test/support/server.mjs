import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

export const SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/";
export const SOAP_12 = "http://www.w3.org/2003/05/soap-envelope";

export const envelope = (content, namespace = SOAP_11) =>
  `<s:Envelope xmlns:s="${namespace}"><s:Body>${content}</s:Body></s:Envelope>`;
export const fault = (reason, code = "s:Server", more = "") =>
  envelope(`<s:Fault><faultcode>${code}</faultcode><faultstring>${reason}</faultstring>${more}</s:Fault>`);

export function reportReply(output, more = "") {
  const bytes = `<reportBytes>${Buffer.from(output).toString("base64")}</reportBytes>`;
  return envelope(`<runReportResponse><runReportReturn>${bytes}${more}</runReportReturn></runReportResponse>`, SOAP_12);
}

/** A server for one test. `answer` gives a body, `{status, headers, body}`, or nothing if it answers by itself. */
export async function serve(answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const request = {
      method: incoming.method,
      url: incoming.url,
      headers: incoming.headers,
      body: "",
      port: incoming.socket.remotePort,
    };
    for await (const piece of incoming.setEncoding("utf8")) request.body += piece;
    const reply = await answer(request, response, requests.push(request));
    if (reply === undefined) return;
    const {
      status = 200,
      headers,
      body,
    } = typeof reply === "string" || Buffer.isBuffer(reply) ? { body: reply } : reply;
    response.writeHead(status, { "content-type": "text/xml", ...headers }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}

/** An address on loopback at which a server of this test listened, and no longer does. */
export async function closedAddress() {
  const { url, server } = await serve(() => "");
  await once(server.close(), "close");
  return url;
}
