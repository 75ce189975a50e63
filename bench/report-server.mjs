import { listen } from "../dist/src/service/listen.js";
import { report } from "./common.mjs";

/** Answers every request with a report of as many rows as its path says. The replies are made beforehand. */
export function serveReports(rowCounts) {
  const replyOf = (rows) => {
    const bytes = Buffer.from(report(rows)).toString("base64").replace(/.{76}/g, "$&\n");
    const result = `<runReportResponse><runReportReturn><reportBytes>${bytes}</reportBytes></runReportReturn></runReportResponse>`;
    return Buffer.from(
      `<e:Envelope xmlns:e="http://www.w3.org/2003/05/soap-envelope"><e:Body>${result}</e:Body></e:Envelope>`,
    );
  };
  const replies = new Map(rowCounts.map((rows) => [`/${rows}`, replyOf(rows)]));
  return listen((request, response) =>
    request
      .resume()
      .on("end", () =>
        response.writeHead(200, { "content-type": "application/soap+xml" }).end(replies.get(request.url)),
      ),
  );
}
