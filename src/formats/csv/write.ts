import { isMap, joinPath, kindOf, scalarText } from "../../data";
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

  const rows = list.map((row, index) => flatten(isMap(row) ? row : { value: row }, "", new Map(), index));
  const names = columns ?? [...new Set(rows.flatMap((row) => [...row.keys()]))];
  return names.length === 0
    ? ""
    : line(names) + rows.map((row) => line(names.map((name) => row.get(name) ?? ""))).join("");
}

/** Looks through wrappers with one key, as XML and TOML put around their rows. A map with more keys is one row. */
function rowsIn(data: unknown): unknown[] {
  if (Array.isArray(data)) return data;
  if (!isMap(data)) throw new OdaXmlError("NOT_WRITABLE", `CSV holds a list of rows, but the data is ${kindOf(data)}`);
  const [only, ...others] = Object.values(data);
  return others.length === 0 && (Array.isArray(only) || isMap(only)) ? rowsIn(only) : [data];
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
