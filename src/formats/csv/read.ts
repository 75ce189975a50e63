import type { Options } from "csv-parse";
import { OdaXmlError, quote } from "../../errors";
import { csvParse, csvParseSync } from "../../lazy";
import { detectDialect, parserOptions, SAMPLE_LENGTH, withoutLines, type CsvHints } from "./dialect";
import { filledCells } from "./header";

/** Gets each row's cells, in the order of `columns`. */
export type RowListener = (cells: string[], columns: string[]) => void;

/** Reads CSV with a header, and gives its columns. */
export function readCsv(text: string, hints: CsvHints, onRow: RowListener): string[] {
  const table = new Table(text, hints, onRow);
  try {
    csvParseSync().parse(table.start, table.options);
  } catch (thrown) {
    throw table.explain(thrown);
  }
  return table.columns;
}

/** The same for text that comes in pieces. Only the row in hand is held. */
export async function readCsvStream(
  pieces: AsyncIterable<string>,
  hints: CsvHints,
  onRow: RowListener,
): Promise<string[]> {
  let head = "";
  let stream: ReturnType<typeof startStream> | undefined;
  for await (const piece of pieces) {
    if (stream) await stream.write(piece);
    else if ((head += piece).length >= SAMPLE_LENGTH) {
      stream = startStream(new Table(head, hints, onRow));
      await stream.write(stream.table.start);
    }
  }
  if (!stream) return readCsv(head, hints, onRow);
  await stream.write(undefined);
  return stream.table.columns;
}

function startStream(table: Table): { table: Table; write: (piece: string | undefined) => Promise<void> } {
  const parser = csvParse().parse(table.options);
  let fail: (thrown: unknown) => void = () => {};
  parser.on("error", (thrown) => fail(table.explain(thrown))).resume();
  const write = (piece: string | undefined): Promise<void> =>
    new Promise((resolve, reject) => {
      fail = reject;
      if (piece === undefined) parser.once("end", resolve).end();
      else parser.write(piece, (error) => error || resolve());
    });
  return { table, write };
}

/** Takes the first record for the header, and holds the rest to it. */
class Table {
  columns: string[] = [];
  /** The text from the header on. */
  readonly start: string;
  readonly options: Options;
  private header?: string[];
  private readonly skipped: number;
  private lastLine = 0;

  constructor(
    head: string,
    private readonly hints: CsvHints,
    private readonly onRow: RowListener,
  ) {
    const { delimiter, skipped, isSpaced } = detectDialect(head, hints);
    this.skipped = skipped;
    this.start = withoutLines(head, skipped);
    this.options = {
      ...parserOptions(delimiter),
      ltrim: isSpaced,
      on_record: (record: string[], { lines }) => {
        this.take(record);
        this.lastLine = lines;
        return null;
      },
    };
  }

  explain(thrown: unknown): unknown {
    const code = (thrown as { code?: string }).code ?? "";
    if (thrown instanceof OdaXmlError || !/QUOTE/.test(code)) return thrown;
    const reason = code === "CSV_QUOTE_NOT_CLOSED" ? "a quoted cell is not closed" : "a cell has a stray quote";
    return this.fault(reason, 'Put the whole cell in quotes, and write each quote in it as "".');
  }

  private take(record: string[]): void {
    const { header } = this;
    if (!header) return this.takeHeader(record);
    const isRow = (this.hints.isGenerated && record.length === header.length) || filledCells(record) > 0;
    if (!isRow) return;
    if (record.length === header.length && header.length === this.columns.length)
      return this.onRow(record, this.columns);

    const stray = record.findIndex((cell, index) => cell !== "" && !header[index]);
    if (stray !== -1 && stray < header.length)
      throw this.fault(`column ${stray + 1} has a value but no name`, "Name it in the header.");
    if (stray !== -1 || record.length <= header.lastIndexOf(this.columns[this.columns.length - 1])) {
      const hint = "Quote a cell that holds the separator. If there is a title, set the option skipLines.";
      throw this.fault(`the row has ${record.length} cells, but the header has ${header.length}`, hint);
    }
    this.onRow(
      record.filter((_, index) => header[index]),
      this.columns,
    );
  }

  private takeHeader(record: string[]): void {
    if (filledCells(record) === 0) return;
    this.header = record.map((name) => name.trim());
    this.columns = this.header.filter(Boolean);
    const seen = new Set<string>();
    const repeated = this.columns.find((name, index) => seen.add(name).size <= index);
    if (repeated) throw this.fault(`the header has ${quote(repeated)} twice`, "Give each column a name of its own.");
  }

  private fault(reason: string, hint: string): OdaXmlError {
    const at = { line: this.skipped + this.lastLine + 1, column: 1 };
    return new OdaXmlError("MALFORMED_DATA", `the CSV is faulty: ${reason}`, { at, hint });
  }
}
