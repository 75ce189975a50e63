import { runParts } from "../parts.mjs";

runParts(import.meta.url, ["throughput", "failover", "faults"]);
