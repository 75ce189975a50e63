import { readdirSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { startBipSimulator } from "../../dist/mock/index.js";
import { demand, megabytes, memoryOf, printTable } from "../common.mjs";
import { drive, startOurs } from "./driver.mjs";

const DEADLINE = 2;
/** For the way to the service and back, which the deadline does not cover. */
const SLACK = 250;
const ROUNDS = 6;
const CALLS = { reset: 64, stall: 64, trickle: 64, cut: 256, garbage: 256, oversized: 4 };

const simulator = await startBipSimulator();
const service = await startOurs({
  ODA_XML_CONNECTION_ERP_URL: simulator.url,
  ODA_XML_CONNECTION_ERP_TOKEN: simulator.token,
});
const report = { connection: "erp", reportPath: "/Custom/Invoices.xdo", timeoutSeconds: DEADLINE };

const totals = Object.fromEntries(
  Object.keys(CALLS).map((mishap) => [mishap, { count: 0, outcomes: new Set(), slowest: 0 }]),
);
const rounds = [];
for (let round = 1; round <= ROUNDS; round++) {
  for (const [mishap, calls] of Object.entries(CALLS)) {
    simulator.recover().fail(mishap, Infinity);
    const { count, outcomes, slowest } = await drive(service.url, "BipReport", report, {
      connections: mishap === "oversized" ? 2 : 64,
      calls,
    });
    const total = totals[mishap];
    Object.assign(total, { count: total.count + count, slowest: Math.max(total.slowest, slowest) });
    Object.keys(outcomes).forEach((outcome) => total.outcomes.add(outcome));
  }
  await pause(300);
  rounds.push({
    resident: memoryOf(service.child.pid).now,
    files: readdirSync(`/proc/${service.child.pid}/fd`).length,
  });
}
simulator.recover();
demand(
  (await drive(service.url, "BipReport", report, { calls: 16 })).outcomes.success === 16,
  "the service works afterwards",
);
await Promise.all([service.stop(), simulator.stop()]);

const rows = Object.entries(totals).map(([mishap, { count, outcomes, slowest }]) => {
  demand(
    [...outcomes].every((outcome) => outcome.startsWith("failure")) && slowest < DEADLINE * 1000 + SLACK,
    `${mishap}: failure within the deadline`,
  );
  return [mishap, count, [...outcomes].join(", "), `${slowest.toFixed(0)} ms`];
});
printTable(`A failing backend, with a deadline of ${DEADLINE} s`, ["Backend", "Calls", "Outcome", "Slowest"], rows);

const most = (part) => Math.max(...part.map(({ resident }) => resident));
demand(most(rounds.slice(ROUNDS / 2)) < most(rounds.slice(0, ROUNDS / 2)) * 1.2, "memory stays flat");
printTable(
  "The service after each round of those faults",
  ["Round", ...rounds.map((_, index) => index + 1)],
  [
    ["Resident", ...rounds.map(({ resident }) => megabytes(resident))],
    ["Open files", ...rounds.map(({ files }) => files)],
  ],
);
