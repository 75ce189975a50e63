import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { node14, unpackUpload } from "../scripts/upload.mjs";
import { demand, inChild, MB, median, megabytes, printTable } from "./common.mjs";
import { serveReports } from "./report-server.mjs";

const { scratch, folder, packedBytes } = unpackUpload();
const server = await serveReports([93_000]);
const runs = [];
for (let round = 0; round < 5; round++)
  runs.push(
    await inChild(new URL("upload-child.cjs", import.meta.url), [folder, `${server.url}/93000`], { node: node14() }),
  );

const rows = runs[0].map(({ step }, index) => {
  const [ms, peak] = ["ms", "peak"].map((field) => median(runs.map((run) => run[index][field])));
  demand(peak < 128 * MB, `${step}: within 128 MB`);
  return [step, index ? `${ms.toFixed(0)} ms` : "", megabytes(peak)];
});
const sizes = `${(packedBytes / 1000).toFixed(0)} KB packed, ${(statSync(join(folder, "main.js")).size / MB).toFixed(1)} MB unpacked`;
printTable(`The upload (${sizes}) on Node 14.17.1`, ["Step, in this order", "Time", "Peak resident"], rows);
await server.stop();
rmSync(scratch, { recursive: true });
