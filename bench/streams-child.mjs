import assert from "node:assert/strict";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { readRecords, XmlWriter, xmlToJson } from "../dist/main.js";
import { memoryOf, repeat, reportRow } from "./common.mjs";

const TOTAL = 2 ** 30;
let bytes = 0;
let heap = 0;

function count(piece) {
  bytes += piece.length;
  heap = Math.max(heap, process.memoryUsage().heapTotal);
  return piece;
}

const JOBS = {
  async readRecords() {
    const block = Buffer.from(repeat(300, reportRow));
    let rows = 0;
    function* input() {
      for (yield Buffer.from("<DATA_DS>"); bytes < TOTAL; rows += 300) yield count(block);
      yield Buffer.from("</DATA_DS>");
    }
    for await (const row of readRecords(input(), "G_1", { shape: "simple" })) rows -= Number(row.STATUS === "Open");
    assert.equal(rows, 0);
  },

  async XmlWriter() {
    const row = xmlToJson(reportRow(1), { shape: "simple" }).G_1;
    const writer = new XmlWriter({ shape: "simple" }).open("DATA_DS");
    // The reader is the slower side, so only back-pressure keeps the heap small.
    const done = pipeline(
      writer,
      new Writable({ write: (piece, _, next) => setImmediate(() => next(void count(piece))) }),
    );
    while (bytes < TOTAL) await writer.value("G_1", row).ready();
    writer.close().end();
    await done;
  },
};

const start = performance.now();
await JOBS[process.argv[2]]();
console.log(JSON.stringify({ bytes, heap, seconds: (performance.now() - start) / 1000, resident: memoryOf().peak }));
