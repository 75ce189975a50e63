import { REPORT_OPTIONS, runReport } from "../src/bip/run-report";
import { defineComponent } from "../src/dialog/define";

export const BipReport = defineComponent({
  name: "BipReport",
  about:
    "Runs a BI Publisher report, and gives `{rows, columns, rowCount, totalCount, truncated, parameters, groups}`.",
  properties: REPORT_OPTIONS,
  run: (options, turn) => runReport(options, turn.surroundings),
  isEmpty: (report) => ("rows" in report ? report.totalCount === 0 : report.base64 === ""),
});
