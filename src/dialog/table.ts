import { isMap, kindOf, scalarText, valueAt, type DataMap } from "../data";
import { badProperty, suggest } from "../options";
import { inert } from "./inert";
import { fromJson } from "./coerce";

/** Rows as a chat shows them. */
export interface Table {
  rows: DataMap[];
  columns: readonly string[];
  /** More than there are rows, if a report was cut at `maxRows`. */
  totalCount: number;
}

/** Takes a list, BipReport's result, or a map with one list in it, as a SOAP reply mostly is. */
export function tableOf(given: unknown, variableName: string, wanted?: readonly string[]): Table {
  const data =
    typeof given === "string" && /^\s*[[{]/.test(given) ? fromJson(given, `the variable ${variableName}`) : given;
  const report = isMap(data) && Array.isArray(data.rows) ? data : {};
  const [list, ...others] = listsIn(report.rows ?? data);
  if (!list || others.length > 0) {
    const found = list ? "several lists" : `${kindOf(data)}, and no list`;
    const hint = list
      ? "Put the one to show into a variable of its own."
      : "The option arrays makes a lone XML element a list.";
    throw badProperty(`the variable ${variableName} holds ${found}`, hint);
  }
  const rows = list.map((row) => (isMap(row) ? row : { value: row }));
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  // XML leaves out what is null, so one absent column may be sound. If all are absent, the names are wrong.
  if (
    wanted?.length &&
    rows.length > 0 &&
    !wanted.some((name) => rows.some((row) => valueAt(row, name) !== undefined))
  ) {
    throw badProperty(`no row has any of the columns ${wanted.join(", ")}`, suggest(wanted[0], keys));
  }
  const columns = wanted?.length ? wanted : Array.isArray(report.columns) ? report.columns.map(String) : keys;
  return { rows, columns, totalCount: Math.max(rows.length, Number(report.totalCount) || 0) };
}

function listsIn(data: unknown): unknown[][] {
  return Array.isArray(data) ? [data] : isMap(data) ? Object.values(data).flatMap(listsIn) : [];
}

export function cellText(row: DataMap, column: string): string {
  return inert(textOf(valueAt(row, column)));
}

export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(value.some(isMap) ? "; " : ", ");
  if (!isMap(value)) return scalarText(value) ?? "";
  // An element that has attributes keeps its text under `_`.
  return (
    scalarText(value._) ??
    Object.entries(value)
      .map(([key, entry]) => `${key}: ${textOf(entry)}`)
      .join(", ")
  );
}
