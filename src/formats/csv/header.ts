export const filledCells = (record: string[]): number => record.filter((cell) => cell.trim() !== "").length;

const MOST_TITLE_ROWS = 3;
const isNumeric = (cell = ""): boolean => /^\s*-?\d[\d.,:/-]*\s*$/.test(cell);

export interface Header {
  /** Its index among the records. */
  row: number;
  /** Where the table would start if the header is really a title, in case that could be. */
  rival?: number;
}

/** Finds the header among the first records. A title is skipped only where it cannot be part of the table. */
export function findHeader(records: string[][], mayHaveTitle: boolean): Header {
  const filled = records.map(filledCells);
  const rows = [...records.keys()].filter((row) => filled[row] > 0);
  const [first = 0] = rows;
  if (!mayHaveTitle) return { row: first };

  const isWhole = (row: number): boolean => filled[row] > 1;
  const setOff = rows.findIndex((row, index) => index > 0 && filled[row - 1] === 0);
  if (setOff !== -1 && setOff <= MOST_TITLE_ROWS && setOff < rows.length - 1 && isWhole(rows[setOff])) {
    const [above, candidate, below] = [rows.slice(0, setOff), records[rows[setOff]], records[rows[setOff + 1]]];
    const looksLikeNames = !candidate.some(isNumeric);
    const isNarrower = above.every((row) => filled[row] < filled[rows[setOff]]);
    if (
      isNarrower &&
      (looksLikeNames || above.length === 1) &&
      (filled[first] === 1 || records[first].length !== candidate.length)
    )
      return { row: rows[setOff] };
    // The first row could be the header, but the one after the gap has words where the next has numbers.
    if (setOff === 1 && looksLikeNames && below.some(isNumeric)) return { row: first, rival: rows[setOff] };
  }

  const wide = rows.filter(isWhole);
  const isMostlyWide = wide.length > 0 && wide.length * 2 >= rows.length - rows.indexOf(wide[0]);
  return { row: first, rival: filled[first] === 1 && isMostlyWide ? wide[0] : undefined };
}
