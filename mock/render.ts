import { scalarText } from "../src/data";
import { printable } from "../src/errors";
import { buttonsOf, type Field, type Message } from "./protocol";

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const UNSEEN = /[\p{Mn}\p{Cf}]/gu;

/** How many columns of a terminal a text takes. */
const widthOf = (text: string): number => [...text.replace(UNSEEN, "").replace(WIDE, "..")].length;
const valueOf = ({ value }: Field): string => scalarText(value) ?? "";

export function renderTable(labels: readonly string[], rows: string[][]): string {
  const lines = [labels, ...rows].map((cells) => cells.map(printable));
  const widths = labels.map((_, column) =>
    lines.reduce((most, cells) => Math.max(most, widthOf(cells[column] ?? "")), 0),
  );
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const pad = (cell: string, column: number): string =>
    cell + " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
  return lines.map((cells) => cells.map(pad).join("  ").trimEnd()).join("\n");
}

/** A message as plain text, with its buttons in brackets. Nothing in it can act on a terminal. */
export function renderMessage(message: Message): string {
  const buttons = buttonsOf(message).map(({ label }) => `[${label}]`);
  const parts = [message.headerText, bodyOf(message), message.footerText, buttons.join(" ")];
  return parts
    .filter(Boolean)
    .join("\n")
    .split("\n")
    .map((line) => printable(line).trimEnd())
    .join("\n");
}

function bodyOf(message: Message): string {
  const { text, headings, rows, forms, cards } = message;
  if (headings && rows)
    return renderTable(
      headings.map(({ label }) => label),
      rows.map(({ fields }) => fields.map(valueOf)),
    );
  if (forms)
    return forms
      .map(({ title, fields }) =>
        [title ?? [], fields.map((field) => `${field.label}: ${valueOf(field)}`)].flat().join("\n"),
      )
      .join("\n\n");
  if (cards)
    return cards
      .map(({ title, description }) => [`* ${title}`, ...(description ? description.split("\n") : [])].join("\n  "))
      .join("\n");
  return text ?? JSON.stringify(message);
}
