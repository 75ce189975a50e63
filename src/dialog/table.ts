import { isMap, kindOf, own, scalarText, type DataMap } from "../data";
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

/** Takes a list, or BipReport's result. */
export function tableOf(given: unknown, variableName: string, wanted?: readonly string[]): Table {
  const data =
    typeof given === "string" && /^\s*[[{]/.test(given) ? fromJson(given, `the variable ${variableName}`) : given;
  const report = isMap(data) ? data : {};
  const list: unknown = Array.isArray(data) ? data : report.rows;
  if (!Array.isArray(list)) {
    throw badProperty(
      `the variable ${variableName} holds ${kindOf(data)}, not a list or a report`,
      "The option arrays makes a lone XML element a list.",
    );
  }
  const rows = list.map((row: unknown) => (isMap(row) ? row : { value: row }));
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

/** A column is a key, or a path of keys such as `buyer.name`. */
function valueAt(row: DataMap, column: string): unknown {
  return (
    own(row, column) ??
    column.split(".").reduce<unknown>((data, key) => (isMap(data) ? own(data, key) : undefined), row)
  );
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
