import { runParts } from "./parts.mjs";

runParts(import.meta.url, ["convert", "scaling", "streams", "big-report", "upload"]);
