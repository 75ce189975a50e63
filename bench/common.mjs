import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const MB = 1e6;

export const repeat = (count, make, between = "\n") =>
  Array.from({ length: count }, (_, index) => make(index)).join(between);

export const reportRow = (n) =>
  `<G_1>\n<INVOICE_NUM>${String(n).padStart(7, "0")}</INVOICE_NUM><SUPPLIER>Sørensen &amp; Co ${n % 89}</SUPPLIER><AMOUNT>${(n * 1.37).toFixed(2)}</AMOUNT>` +
  `<CURRENCY>DKK</CURRENCY><DUE_DATE>2027-02-${10 + (n % 19)}T00:00:00.000+00:00</DUE_DATE><STATUS>Open</STATUS>\n</G_1>`;

export const report = (rows) => `<DATA_DS>\n${repeat(rows, reportRow)}\n</DATA_DS>`;

const shipment = (n) =>
  `  <w:Shipment id="S${n}" carrier="rail">\n    <w:To code="${n % 40}">Depot ${n}</w:To>\n    <w:Signed xsi:nil="true"/>\n` +
  `${repeat(3, (k) => `    <w:Parcel no="${k}" unit="kg"><w:Label>L${n}-${k}</w:Label><w:Weight>${k + 2}</w:Weight></w:Parcel>`)}\n  </w:Shipment>`;

export const soapReply = (count) =>
  `<e:Envelope xmlns:e="urn:e" xmlns:w="urn:w" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><e:Body>\n${repeat(count, shipment)}\n</e:Body></e:Envelope>`;

/** The best time of each contender, in milliseconds. They take turns, so that noise falls on all alike. */
export function race(contenders, { rounds = 9, calls = 1 } = {}) {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach((run, index) => {
      const start = performance.now();
      for (let call = 0; call < calls; call++) run();
      best[index] = Math.min(best[index], (performance.now() - start) / calls);
    });
  }
  return best;
}

/** A process's resident memory and its peak, in bytes. Linux only: getrusage would give the parent's peak too. */
export function memoryOf(pid = "self") {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const field = (name) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1]) * 1024;
  return { now: field("VmRSS"), peak: field("VmHWM") };
}

/** Runs a script in a process of its own, and gives the JSON that it prints. */
export async function inChild(script, words, { flags = [], node = process.execPath } = {}) {
  const { stdout } = await promisify(execFile)(node, [...flags, fileURLToPath(script), ...words], { timeout: 300_000 });
  return JSON.parse(stdout);
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const times = (ratio) => `${ratio.toFixed(ratio < 1 ? 2 : 1)}×`;
export const megabytes = (bytes) => `${(bytes / MB).toFixed(0)} MB`;

export function printTable(title, head, rows) {
  console.log(
    `\n### ${title}\n\n${[head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`,
  );
}

/** A target that is missed is said, and fails the run. */
export function demand(holds, target) {
  if (holds) return;
  console.log(`MISSED: ${target}`);
  process.exitCode = 1;
}

/** What some work adds to this process's peak memory, over what is in use when it starts. It needs --expose-gc. */
export async function addedPeak(work) {
  globalThis.gc();
  await new Promise((resume) => setTimeout(resume, 200));
  // This resets the kernel's record of the peak.
  writeFileSync("/proc/self/clear_refs", "5");
  const before = memoryOf().now;
  await work();
  return memoryOf().peak - before;
}
