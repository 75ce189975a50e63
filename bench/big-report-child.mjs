import assert from "node:assert/strict";
import { runReport } from "../dist/main.js";
import { rowsTheArticleWay } from "./article-way.mjs";
import { addedPeak } from "./common.mjs";

const [way, origin, rows] = process.argv.slice(2);
const countRows = async (url) =>
  way === "ours" ? (await runReport({ url, reportPath: "/r.xdo" })).totalCount : (await rowsTheArticleWay(url)).length;

// A small report first, so that loading the libraries counts for neither.
await countRows(`${origin}/10`);
let ms;
const added = await addedPeak(async () => {
  const start = performance.now();
  assert.equal(await countRows(`${origin}/${rows}`), Number(rows));
  ms = performance.now() - start;
});
console.log(JSON.stringify({ ms, added }));
