import { hasOwn, isMap, joinPath, kindOf, scalarText, type DataMap } from "../../data";
import { OdaXmlError } from "../../errors";
import { writeJson } from "../json";

const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;
const NUMBER = /^-(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Writes a list of maps as CSV. An inner map gives columns such as `buyer.name`; an inner list is a cell of JSON. */
export function writeCsv(data: unknown, delimiter = ",", columns?: readonly string[]): string {
  const list = rowsIn(data);
  const line = (cells: readonly string[]): string =>
    (cells.map((text) => cell(text, delimiter)).join(delimiter) || '""') + "\r\n";
  if (list.length > 0 && list.every(Array.isArray)) return list.map((row) => line(row.map(cellText))).join("");

  // An empty XML element among rows is a row with no cells.
  const hasMaps = list.some(isMap);
  const rows = list.map((row, index) =>
    flatten(isMap(row) ? row : row === "" && hasMaps ? {} : { value: row }, "", new Map(), index),
  );
  const names = columns ?? [...new Set(rows.flatMap((row) => [...row.keys()]))];
  return names.length === 0
    ? ""
    : line(names) + rows.map((row) => line(names.map((name) => row.get(name) ?? ""))).join("");
}

/**
 * Looks through the wrappers that XML and TOML put around their rows. What stands beside the rows is repeated in each,
 * so nothing is lost. A map that holds no rows, or several lists of them, is itself one row.
 */
function rowsIn(data: unknown, name = "outer"): unknown[] {
  if (Array.isArray(data)) return data;
  if (!isMap(data)) throw new OdaXmlError("NOT_WRITABLE", `CSV holds a list of rows, but the data is ${kindOf(data)}`);
  const entries = Object.entries(data);
  // An XML root with nothing in it.
  if (entries.length === 1 && entries[0][1] === "" && name === "outer") return [];
  const ways = entries.filter(([, value]) =>
    entries.length === 1 ? Array.isArray(value) || isMap(value) : holdsRows(value),
  );
  if (ways.length !== 1) return [data];
  const rows = rowsIn(ways[0][1], ways[0][0]);
  if (entries.length === 1) return rows;
  const isTaken = (key: string): boolean => rows.some((row) => hasOwn(row as DataMap, key));
  const beside: DataMap = Object.fromEntries(
    entries.filter((entry) => entry !== ways[0]).map(([key, value]) => [isTaken(key) ? `${name}.${key}` : key, value]),
  );
  return rows.map((row) => ({ ...beside, ...(row as DataMap) }));
}

function holdsRows(value: unknown): boolean {
  return Array.isArray(value)
    ? value.some(isMap) && value.every((row) => isMap(row) || row === "")
    : isMap(value) && Object.values(value).some(holdsRows);
}

function flatten(map: object, path: string, cells: Map<string, string>, row: number): Map<string, string> {
  for (const [key, value] of Object.entries(map)) {
    const column = joinPath(path, key);
    if (isMap(value) && Object.keys(value).length > 0) flatten(value, column, cells, row);
    else if (cells.has(column))
      throw new OdaXmlError("NOT_WRITABLE", `[${row}] gives the column ${column} twice`, { hint: "Rename one key." });
    else cells.set(column, cellText(value));
  }
  return cells;
}

function cellText(value: unknown): string {
  return scalarText(value ?? "") ?? writeJson(value);
}

/** An apostrophe keeps a spreadsheet from running a cell. Any likely separator is quoted, since its locale picks one. */
function cell(text: string, delimiter: string): string {
  const inert = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t|\r\n]/.test(inert) || inert.includes(delimiter) ? `"${inert.replace(/"/g, '""')}"` : inert;
}
