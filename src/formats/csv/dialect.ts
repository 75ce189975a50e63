import type { Options } from "csv-parse";
import { OdaXmlError } from "../../errors";
import { csvParseSync } from "../../lazy";
import { filledCells, findHeader } from "./header";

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
  /** How many rows to skip if the header is really a title, in case that could be. */
  rival?: number;
}

export function parserOptions(delimiter: string): Options {
  return { delimiter, record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true };
}

/** Finds the separator and the header's row from the start of a text. Where two readings fit, it does not guess. */
export function detectDialect(head: string, { delimiter, skipLines, isGenerated = false }: CsvHints): Dialect {
  const declared = SEPARATOR_LINE.exec(head);
  const chosen = delimiter ?? declared?.[1];
  const skipped = Math.max(skipLines ?? 0, declared ? 1 : 0);
  const sample = head.slice(0, SAMPLE_LENGTH);
  const readings = (chosen ? [chosen] : SEPARATORS)
    .map((separator) => readingOf(sample, separator, skipped, !isGenerated && skipLines === undefined))
    .sort(
      (a, b) =>
        Number(b.width > 1) - Number(a.width > 1) || Number(b.isRegular) - Number(a.isRegular) || b.width - a.width,
    );

  const [best, next] = readings;
  if (best.width > 1 && next?.width === best.width && best.isRegular && next.isRegular) {
    const both = `${JSON.stringify(best.delimiter)} or ${JSON.stringify(next.delimiter)}`;
    throw unclear(`its separator could be ${both}`, best, "Name it in the option delimiter.");
  }
  const titled = best.width === 1 ? readings.find(({ rival }) => rival !== undefined) : best;
  if (titled?.rival !== undefined) {
    const hint = `If it is a title, set the option skipLines to ${titled.rival}. If it is the header, set skipLines to ${titled.skipped}.`;
    throw unclear("its first row could be a title or the header", titled, hint);
  }
  return best;
}

function unclear(reason: string, { skipped }: Dialect, hint: string): OdaXmlError {
  return new OdaXmlError("MALFORMED_DATA", `the CSV is unclear: ${reason}`, {
    at: { line: skipped + 1, column: 1 },
    hint,
  });
}

function readingOf(sample: string, delimiter: string, skipped: number, mayHaveTitle: boolean): Reading {
  const { records, isSound } = sampleRecords(sample, delimiter, skipped);
  if (sample.length === SAMPLE_LENGTH && records.length < SAMPLE_RECORDS && records.length > 1) records.pop();
  const { row, rival } = findHeader(records, mayHaveTitle);
  const names = records[row] ?? [""];
  return {
    delimiter,
    skipped: skipped + row,
    rival: rival === undefined ? undefined : skipped + rival,
    width: names.length,
    isSpaced: delimiter !== "\t" && names.length > 1 && names.slice(1).every((name) => name.startsWith(" ")),
    isRegular:
      isSound && records.slice(row).every((record) => filledCells(record) === 0 || record.length === names.length),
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
