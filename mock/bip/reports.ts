import { scalarText } from "../../src/data";
import { writeCsv } from "../../src/formats/csv/write";
import { jsonToXml } from "../../src/xml/write/write";

/** A column that is null is left out, as BI Publisher does. A list is an inner group. */
export interface SimulatedRow {
  [column: string]: string | number | null | SimulatedRow[];
}

export interface SimulatedReport {
  /** Each parameter, and the column that it filters. */
  parameters?: Record<string, string>;
  /** The groups under the root. */
  groups: Record<string, SimulatedRow[]>;
  /** Puts a LIST_ element around each group. */
  hasWrappers?: boolean;
}

export type Parameters = Map<string, string[]>;

export function outputOf(
  report: SimulatedReport,
  format: string,
  parameters: Parameters,
): { contentType: string; bytes: Buffer } | undefined {
  const groups = Object.entries(report.groups).map(
    ([name, rows]) => [name, rows.filter((row) => passes(row, report, parameters))] as const,
  );
  const output = (contentType: string, text: string) => ({ contentType, bytes: Buffer.from(text) });
  if (format === "pdf")
    return output("application/pdf", "%PDF-1.4\n% A stand-in with no pages, from the simulator.\n%%EOF\n");
  if (format === "csv") {
    const flat = (groups[0]?.[1] ?? []).map((row) =>
      Object.fromEntries(Object.entries(row).filter(([, value]) => !Array.isArray(value))),
    );
    return output("text/plain;charset=UTF-8", `\ufeff${writeCsv(flat)}`);
  }
  if (format !== "xml") return undefined;

  const echoed = Object.keys(report.parameters ?? {}).map(
    (name) => [name, parameters.get(name)?.join(",") ?? ""] as const,
  );
  const content = groups.map(([name, rows]) =>
    report.hasWrappers ? ([`LIST_${name}`, { [name]: rows }] as const) : ([name, rows] as const),
  );
  const data = { DATA_DS: Object.fromEntries<unknown>([...echoed, ...content]) };
  return output(
    "text/xml",
    jsonToXml(data, { nulls: "omit", xmldec: { encoding: "UTF-8" }, renderOpts: { pretty: true, indent: "" } }),
  );
}

function passes(row: SimulatedRow, report: SimulatedReport, parameters: Parameters): boolean {
  return Object.entries(report.parameters ?? {}).every(([name, column]) => {
    const wanted = (parameters.get(name) ?? []).filter(Boolean).map((value) => value.toLowerCase());
    return wanted.length === 0 || !(column in row) || wanted.includes((scalarText(row[column]) ?? "").toLowerCase());
  });
}
