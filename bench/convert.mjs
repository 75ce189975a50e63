import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { demand, inChild, megabytes, printTable, race, report, soapReply, times } from "./common.mjs";
import { jobsOf, PEERS } from "./peers.mjs";

const DOCUMENTS = [
  ["SOAP reply, 2 KB", soapReply(4), { calls: 300, rounds: 15 }],
  ["SOAP reply, 1 MB", soapReply(2300), { rounds: 15 }],
  ["Report, 1 MB", report(4700), { rounds: 15 }],
  ["Report, 20 MB", report(93_000), { rounds: 3 }],
];
const FLOORS = { read: { xml2js: 3, "fast-xml-parser": 3 }, write: { xml2js: 3, "fast-xml-parser": 1.5 } };
const [, ...others] = Object.keys(PEERS);

const rows = { read: [], write: [] };
for (const [name, xml, effort] of DOCUMENTS) {
  const data = PEERS.xml2js.read(xml);
  assert.equal(JSON.stringify(PEERS.ours.read(xml)), JSON.stringify(data));
  assert.equal(PEERS.ours.write(data), PEERS.xml2js.write(data));
  const jobs = Object.values(PEERS).map((peer) => jobsOf(peer, xml));
  for (const job of ["read", "write"]) {
    const [own, ...theirs] = race(
      jobs.map((each) => each[job]),
      effort,
    );
    rows[job].push([name, `${Number(own.toPrecision(2))} ms`, ...theirs.map((time) => times(time / own))]);
    others.forEach((peer, index) =>
      demand(theirs[index] / own >= (FLOORS[job][peer] ?? 0), `${job} ${name}: ${FLOORS[job][peer]} times ${peer}`),
    );
  }
}
printTable("Reading: each peer's time over ours", ["Document", "Ours", ...others], rows.read);
printTable("Writing: each peer's time over ours", ["Document", "Ours", ...others], rows.write);

const scratch = mkdtempSync(join(tmpdir(), "oda-bench-"));
const memory = { read: ["Reading"], write: ["Writing"] };
for (const [name, { inputOf = (xml) => xml, read, dataOf = read }] of Object.entries(PEERS)) {
  const input = inputOf(DOCUMENTS.at(-1)[1]);
  writeFileSync(join(scratch, "read"), input);
  writeFileSync(join(scratch, "write"), JSON.stringify(dataOf(input)));
  for (const job of ["read", "write"]) {
    memory[job].push(
      megabytes(
        await inChild(new URL("convert-child.mjs", import.meta.url), [name, job, join(scratch, job)], {
          flags: ["--expose-gc"],
        }),
      ),
    );
  }
}
rmSync(scratch, { recursive: true });
printTable("Added peak memory, on the 20 MB report", ["", "Ours", ...others], Object.values(memory));
