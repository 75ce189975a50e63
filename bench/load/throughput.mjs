import { startNode } from "../../scripts/child.mjs";
import { demand, median, megabytes, memoryOf, printTable, soapReply, times } from "../common.mjs";
import { serveReports } from "../report-server.mjs";
import { drive, startOurs } from "./driver.mjs";

const reports = await serveReports([1000]);
const LOADS = [
  ["XmlToJson, 2 KB", "XmlToJson", { xmlString: soapReply(4) }],
  ["XmlToJson, 100 KB", "XmlToJson", { xmlString: soapReply(230) }],
  ["BipReport, 1,000 rows", "BipReport", { url: `${reports.url}/1000`, reportPath: "/r.xdo" }],
];

const rows = [];
for (const [name, ...call] of LOADS) {
  const services = [
    await startOurs({ ODA_XML_ALLOWED_HOSTS: new URL(reports.url).host }),
    await startNode(["bench/load/bare-service.mjs"]),
  ];
  const runs = [[], []];
  // They take turns, and the first round only warms up.
  for (let round = 0; round < 4; round++) {
    for (const [index, { url }] of services.entries()) runs[index].push(await drive(url, ...call, { seconds: 3 }));
  }
  demand(
    runs.flat().every(({ count, outcomes }) => outcomes.success === count),
    `${name}: every call succeeds`,
  );
  const [ours, bare] = runs.map(([, ...counted], index) => ({
    rate: median(counted.map(({ rate }) => rate)),
    p99: median(counted.map(({ p99 }) => p99)),
    peak: memoryOf(services[index].child.pid).peak,
  }));
  const both = (show) => [ours, bare].map(show).join(" / ");
  rows.push([
    name,
    both(({ rate }) => rate.toFixed(0)),
    times(ours.rate / bare.rate),
    both(({ p99 }) => `${p99.toFixed(0)} ms`),
    both(({ peak }) => megabytes(peak)),
  ]);
  await Promise.all(services.map(({ stop }) => stop()));
}
await reports.stop();
printTable(
  "The service / a bare SDK service with xml2js, 16 connections",
  ["Call", "Calls a second", "Ratio", "p99", "Peak resident"],
  rows,
);
