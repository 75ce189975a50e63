import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import xml2js from "xml2js";

/** A report's rows as the A-Team article gets them: xml2js on the envelope, decode, xml2js again. */
export async function rowsTheArticleWay(url) {
  const [response] = await once(request(url, { method: "POST" }).end("<runReport/>"), "response");
  const envelope = await xml2js.parseStringPromise(await text(response), { explicitArray: false });
  const { reportBytes } = envelope["e:Envelope"]["e:Body"].runReportResponse.runReportReturn;
  return (await xml2js.parseStringPromise(Buffer.from(reportBytes, "base64").toString(), { explicitArray: false }))
    .DATA_DS.G_1;
}
