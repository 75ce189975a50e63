import { demand, inChild, MB, megabytes, printTable } from "./common.mjs";

const HEAP_LIMIT = 64;
const rows = [];
for (const job of ["readRecords", "XmlWriter"]) {
  const { bytes, seconds, heap, resident } = await inChild(new URL("streams-child.mjs", import.meta.url), [job], {
    flags: [`--max-old-space-size=${HEAP_LIMIT}`],
  });
  demand(bytes >= 2 ** 30 && heap < 100 * MB, `${job}: 1 GiB with a heap under 100 MB`);
  rows.push([job, megabytes(bytes), `${(bytes / MB / seconds).toFixed(0)} MB/s`, megabytes(heap), megabytes(resident)]);
}
printTable("Streams", ["", "Passed", "Speed", "Peak heap", "Peak resident"], rows);
