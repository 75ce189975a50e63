// Runs on Node 14.17: loads the unpacked upload, and runs each [component, properties] of standard input through the SDK.
const { readFileSync } = require("fs");
const { ComponentRegistry, ComponentShell } = require("@oracle/bots-node-sdk").Lib;

const shell = ComponentShell({}, ComponentRegistry.create(require(process.argv[2]).components));
const invoke = ([name, request]) =>
  new Promise((resolve, reject) =>
    shell.invokeComponentByName(name, request, {}, (error, response) => (error ? reject(error) : resolve(response))),
  );

Promise.all(JSON.parse(readFileSync(0, "utf8")).map(invoke)).then((responses) =>
  console.log(JSON.stringify({ version: process.version, responses })),
);
