import { demand, inChild, median, megabytes, printTable, times } from "./common.mjs";
import { serveReports } from "./report-server.mjs";

const SIZES = { "20 MB": 93_000, "40 MB": 186_000 };
const server = await serveReports([10, ...Object.values(SIZES)]);

const rows = [];
for (const [size, count] of Object.entries(SIZES)) {
  const runs = { ours: [], article: [] };
  for (let round = 0; round < 3; round++) {
    for (const way of Object.keys(runs))
      runs[way].push(
        await inChild(new URL("big-report-child.mjs", import.meta.url), [way, server.url, count], {
          flags: ["--expose-gc"],
        }),
      );
  }
  const [ours, article] = Object.values(runs).map((each) => ({
    ms: median(each.map(({ ms }) => ms)),
    added: median(each.map(({ added }) => added)),
  }));
  demand(article.ms / ours.ms >= 2.5, `${size}: 2.5 times as fast as the article's way`);
  demand(ours.added <= article.added / 3, `${size}: a third of the article's added memory`);
  const shown = ({ ms, added }) => `${ms.toFixed(0)} ms, ${megabytes(added)}`;
  rows.push([
    size,
    shown(ours),
    shown(article),
    times(article.ms / ours.ms),
    `1/${(article.added / ours.added).toFixed(1)}`,
  ]);
}
await server.stop();
printTable(
  "A big report: time and added peak memory",
  ["Report", "runReport", "The article's way", "Speed", "Memory"],
  rows,
);
