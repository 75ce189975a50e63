import { OdaXmlError } from "../errors";
import { readCsvStream } from "../formats/csv/read";
import { Decoder, textCharset } from "../text/decoder";
import { Group, Row, type Findings } from "./table";
import type { RowChoice } from "./xml-rows";

const NOT_CSV = /^\s*(?:<[?!A-Za-z_]|%PDF-)/;

export async function readCsvRows(output: AsyncIterable<Buffer>, { maxRows, types }: RowChoice): Promise<Findings> {
  const root = new Row(new Group(""));
  const group = new Group("", root.group);
  const rows: Row[] = [];
  let totalCount = 0;

  const columns = await readCsvStream(textOf(output), { isGenerated: true }, (cells, names) => {
    if (types.guesses) cells.forEach((cell, index) => types.note(names[index], cell));
    if (totalCount++ >= maxRows) return;
    const row = new Row(group, root);
    cells.forEach((cell, index) => row.cells.set(names[index], cell));
    rows.push(row);
  });
  columns.forEach((name) => group.columns.add(name));
  return {
    rows,
    totalCount,
    rowGroups: new Set([group]),
    parameters: root.cells,
    groups: [],
    hasHeader: columns.length > 0,
  };
}

async function* textOf(output: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const decoder = new Decoder(textCharset());
  let head = "";
  for await (const piece of output) {
    const text = decoder.decode(piece);
    // Almost any text passes for a CSV with one column.
    if (head.length < 100 && NOT_CSV.test((head += text.slice(0, 100)))) {
      throw new OdaXmlError("BAD_RESPONSE", "the report's output is not CSV", {
        hint: "Allow CSV among the report's output formats.",
      });
    }
    yield text;
  }
  yield decoder.end();
}
