// Compiles the package into dist, and bundles the playground's page.
import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const { status } = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);
buildSync({
  entryPoints: ["playground/page/main.ts"],
  outfile: "dist/playground/page.js",
  bundle: true,
  target: "es2022",
});
chmodSync("dist/src/cli/main.js", 0o755);
