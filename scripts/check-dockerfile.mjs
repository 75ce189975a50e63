// Runs the Dockerfile's steps in scratch folders with this machine's Node, for where no Docker engine is at hand.
// It proves the steps, the files that they leave and the command. It does not prove the base image.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { chmodSync, copyFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative, resolve } from "node:path";
import { startChild } from "./child.mjs";

const scratch = mkdtempSync(join(tmpdir(), "oda-image-"));
const ignored = readFileSync(".dockerignore", "utf8").trim().split("\n");
const stages = new Map();
let stage;

const STEPS = {
  FROM(words) {
    stage = { root: join(scratch, `stage-${stages.size}`), env: {} };
    stages.set(words[2] ?? "last", stage);
  },
  WORKDIR: ([folder]) => mkdirSync((stage.cwd = join(stage.root, folder)), { recursive: true }),
  ENV: (pairs) => Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => pair.split("=")))),
  RUN: (words) =>
    execSync(words.join(" "), {
      cwd: stage.cwd,
      env: { ...process.env, ...stage.env },
      stdio: ["ignore", "ignore", "inherit"],
    }),
  COPY(words) {
    const from = words[0].startsWith("--from=") ? stages.get(words.shift().slice("--from=".length)).root : undefined;
    const target = join(stage.cwd, words.pop());
    for (const source of words.map((word) => (from ? join(from, word) : resolve(word)))) {
      const filter = (path) => !ignored.includes(relative(".", path));
      cpSync(source, statSync(source).isFile() ? join(target, basename(source)) : target, {
        recursive: true,
        verbatimSymlinks: true,
        filter,
      });
    }
  },
  USER: ([user]) => (stage.user = user.split(":").map(Number)),
  EXPOSE() {},
  CMD: (words) => (stage.command = JSON.parse(words.join(" "))),
};

try {
  for (const line of readFileSync("deploy/Dockerfile", "utf8").match(/^[^#\n].*/gm)) {
    const [step, ...words] = line.split(" ");
    assert(STEPS[step], `this script does not know the step ${step}`);
    STEPS[step](words);
  }
  const [uid, gid] = stage.user;
  assert(uid > 0, "the image runs as root");

  // The image's user may not be able to reach this machine's Node where it is installed.
  chmodSync(scratch, 0o755);
  copyFileSync(process.execPath, join(scratch, "node"));
  const env = { ...stage.env, PATH: scratch, HOST: "127.0.0.1", ODA_XML_USERNAME: "oda", ODA_XML_PASSWORD: "check" };
  const service = await startChild(stage.command[0], stage.command.slice(1), {
    cwd: stage.cwd,
    env,
    ...(process.getuid() === 0 && { uid, gid }),
  });
  try {
    const { MockConversation } = await import("../dist/mock/index.js");
    const chat = new MockConversation({ service: { url: service.url, username: "oda", password: "check" } });
    const turn = await chat.run("XmlQuery", { xmlString: "<a>1</a>", xpath: "/a", responseVariableName: "out" });
    assert.deepEqual(turn.variables.out, ["1"]);
    assert.equal((await fetch(`${service.url}/healthz`)).status, 200);
  } finally {
    assert.equal(await service.stop(), 0);
  }
  console.log("The Dockerfile's steps give a service that answers, and that stops on SIGTERM.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
