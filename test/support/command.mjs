import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { CLI } from "../../scripts/child.mjs";

export async function run(command, words, { input = "", env, cwd } = {}) {
  const child = spawn(command, words, { cwd, env: { PATH: process.env.PATH, ...env } });
  const result = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (piece) => (result[name] += piece));
  child.stdin.on("error", () => {}).end(input);
  [result.status] = await once(child, "close");
  return result;
}

export const odaXml = (words, options) => run(process.execPath, [CLI, ...words], options);

/** A folder that lasts for one test, with these files in it. It gives the path of a name. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "oda-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = "") => join(folder, name);
}
