import { spawnSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

/** Runs the parts named on the command line, or all, each in a fresh process so that none warms another's code. */
export function runParts(base, parts) {
  if (process.platform !== "linux") throw new Error("The benchmarks read memory from /proc, so they need Linux.");
  console.log(
    `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
  );
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : parts) {
    if (!parts.includes(part)) throw new Error(`The parts are ${parts.join(", ")}.`);
    const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${part}.mjs`, base))], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
