import type { Options } from "csv-parse";
import { OdaXmlError } from "../../errors";
import { csvParseSync } from "../../lazy";

const SEPARATORS = [",", ";", "\t", "|"];
const SEPARATOR_LINE = /^"?sep=(.)"?[ \t,;|]*(?:\r\n?|\n|$)/i;
const SAMPLE_RECORDS = 50;
export const SAMPLE_LENGTH = 64 * 1024;

export interface CsvHints {
  delimiter?: string;
  skipLines?: number;
  /** A program wrote it: there is no title, and a row of empty cells is a row. */
  isGenerated?: boolean;
}

export interface Dialect {
  delimiter: string;
  /** Rows above the header, empty ones included. */
  skipped: number;
  /** The header has a space after each separator, as typed by hand, so such spaces are no part of a cell. */
  isSpaced: boolean;
}

interface Reading extends Dialect {
  width: number;
  isRegular: boolean;
  /** A lone cell stands directly above wider rows: a title, or the header of a single column. */
  isUnclear: boolean;
}

export const filledCells = (record: string[]): number => record.filter((cell) => cell.trim() !== "").length;

export function parserOptions(delimiter: string): Options {
  return { delimiter, record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true };
}

/** Finds the separator and the header's row from the start of a text. Where two readings fit, it does not guess. */
export function detectDialect(head: string, { delimiter, skipLines = 0, isGenerated = false }: CsvHints): Dialect {
  const declared = SEPARATOR_LINE.exec(head);
  const chosen = delimiter ?? declared?.[1];
  const skipped = Math.max(skipLines, declared ? 1 : 0);
  const sample = head.slice(0, SAMPLE_LENGTH);
  const readings = (chosen ? [chosen] : SEPARATORS)
    .map((separator) => readingOf(sample, separator, skipped, isGenerated, sample.length === SAMPLE_LENGTH))
    .sort(
      (a, b) =>
        Number(b.width > 1) - Number(a.width > 1) || Number(b.isRegular) - Number(a.isRegular) || b.width - a.width,
    );

  const [best, next] = readings;
  if (best.width > 1 && next?.width === best.width && best.isRegular && next.isRegular) {
    const both = `${JSON.stringify(best.delimiter)} or ${JSON.stringify(next.delimiter)}`;
    throw unclear(`its separator could be ${both}`, best, "Name it in the option delimiter.");
  }
  const titled = best.width === 1 || best.isUnclear ? readings.find(({ isUnclear }) => isUnclear) : undefined;
  if (titled) {
    const hint = `If it is a title, set the option skipLines to ${titled.skipped + 1}. If it heads a single column, set delimiter.`;
    throw unclear("its header has one name, but the rows below have several cells", titled, hint);
  }
  return best;
}

function unclear(reason: string, { skipped }: Dialect, hint: string): OdaXmlError {
  return new OdaXmlError("MALFORMED_DATA", `the CSV is unclear: ${reason}`, {
    at: { line: skipped + 1, column: 1 },
    hint,
  });
}

function readingOf(sample: string, delimiter: string, skipped: number, isGenerated: boolean, isCut: boolean): Reading {
  const { records, isSound } = sampleRecords(sample, delimiter, skipped);
  if (isCut && records.length < SAMPLE_RECORDS && records.length > 1) records.pop();
  const filled = records.map(filledCells);
  const firstFilled = Math.max(
    0,
    filled.findIndex((count) => count > 0),
  );
  const firstWide = filled.findIndex((count) => count > 1);
  // A title is sure only when an empty row sets it off from the table.
  const hasTitle = !isGenerated && firstWide > firstFilled && filled[firstWide - 1] === 0;
  const isTable = (from: number): boolean =>
    records.slice(from).every((record) => filledCells(record) === 0 || record.length === records[from].length);
  const header = hasTitle && isTable(firstWide) ? firstWide : firstFilled;
  const names = records[header] ?? [""];
  return {
    delimiter,
    skipped: skipped + header,
    width: names.length,
    isSpaced:
      !isGenerated && delimiter !== "\t" && names.length > 1 && names.slice(1).every((name) => name.startsWith(" ")),
    isRegular: isSound && isTable(header),
    isUnclear: !isGenerated && firstWide > header && isTable(firstWide),
  };
}

function sampleRecords(sample: string, delimiter: string, skipped: number): { records: string[][]; isSound: boolean } {
  const records: string[][] = [];
  try {
    const keep = (record: string[]): null => (records.push(record), null);
    csvParseSync().parse(withoutLines(sample, skipped), {
      ...parserOptions(delimiter),
      to_line: SAMPLE_RECORDS,
      on_record: keep,
    });
    return { records, isSound: true };
  } catch (thrown) {
    // The sample may end inside a quoted cell.
    return { records, isSound: (thrown as { code?: string }).code === "CSV_QUOTE_NOT_CLOSED" };
  }
}

export function withoutLines(text: string, count: number): string {
  const line = /[^\r\n]*(?:\r\n?|\n)?/y;
  for (let passed = 0; passed < count && line.lastIndex < text.length; passed++) line.test(text);
  return text.slice(line.lastIndex);
}
