import { readFileSync } from "node:fs";
import { addedPeak } from "./common.mjs";
import { PEERS } from "./peers.mjs";

const [name, job, file] = process.argv.slice(2);
const input = job === "read" ? readFileSync(file, "utf8") : JSON.parse(readFileSync(file, "utf8"));
console.log(
  await addedPeak(() => (job === "read" ? PEERS[name].read(input) : Buffer.byteLength(PEERS[name].write(input)))),
);
