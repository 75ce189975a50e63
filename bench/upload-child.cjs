const { performance } = require("perf_hooks");
const { readFileSync } = require("fs");

const [folder, url] = process.argv.slice(2);
let pack;

const STEPS = {
  "Node alone": () => {},
  "Loading the bundle": () => (pack = require(folder)),
  "The first xmlToJson": () => pack.xmlToJson("<a>1</a>"),
  "The first report, 20 MB": () => pack.runReport({ url, reportPath: "/r.xdo" }),
  "The first XPath": () => pack.queryXml("<a>1</a>", "/a"),
  "The first YAML and TOML": () => pack.convertData("a: 1", { from: "yaml", to: "toml" }),
};

(async () => {
  const results = [];
  for (const [step, run] of Object.entries(STEPS)) {
    const start = performance.now();
    await run();
    results.push({
      step,
      ms: performance.now() - start,
      peak: /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] * 1024,
    });
  }
  console.log(JSON.stringify(results));
})();
