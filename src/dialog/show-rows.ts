import { createHash } from "node:crypto";
import { isMap, own, scalarText } from "../data";
import { takes, type SettingsOf } from "../options";
import { inert } from "./inert";
import { LAYOUTS, messageOf } from "./messages";
import { count, list, map, text } from "./properties";
import { cellText, tableOf, type Table } from "./table";
import { VARIABLE_NAME, type Turn } from "./turn";

export const SHOW_PROPERTIES = {
  inputVariableName: {
    ...VARIABLE_NAME,
    required: true as const,
    about: "A variable that holds a list, BipReport's result, or a map with one list in it.",
  },
  layout: {
    ...takes.oneOf(...LAYOUTS),
    default: "table",
    about: "How the rows look. A card's title is its first column.",
  },
  columns: list("The columns to show, in this order. `buyer.name` reaches into a map."),
  labels: map("Headings, by column."),
  title: text("A line above the rows."),
  pageSize: count("The rows in one message.", { default: 10 }),
  moreLabel: text("The label of the button for the next page.", { default: "Show more" }),
};

/** While pages remain, this variable says whose they are. The service itself keeps no state. */
const PAGING_VARIABLE = "odaXmlPaging";

export type Showing = "empty" | "waiting" | "done";

export function showRows(values: SettingsOf<typeof SHOW_PROPERTIES>, turn: Turn): Showing {
  const { inputVariableName, layout, labels = {}, title, pageSize, moreLabel } = values;
  const { context } = turn;
  const waitingFor: unknown = context.variable(PAGING_VARIABLE);
  turn.clear(PAGING_VARIABLE);
  const table = tableOf(turn.input(inputVariableName), inputVariableName, values.columns);
  if (table.rows.length === 0) return "empty";

  // A mark that was left by other rows, or by another state, must not pass for this one's.
  const key = createHash("sha256")
    .update(JSON.stringify([values, table.rows]))
    .digest("hex")
    .slice(0, 12);
  const offset = offsetIn(context.postback(), key, table) ?? (waitingFor === key ? undefined : 0);
  if (offset === undefined) return "done";

  const end = Math.min(offset + pageSize, table.rows.length);
  const factory = context.getMessageFactory();
  const message = messageOf(factory, layout, {
    title: title && inert(title),
    labels: table.columns.map((column) => inert(scalarText(own(labels, column)) ?? column)),
    rows: table.rows.slice(offset, end).map((row) => table.columns.map((column) => cellText(row, column))),
    status: statusOf(table, offset, end),
  });
  const hasMore = end < table.rows.length;
  if (hasMore) {
    message.addAction(factory.createPostbackAction(inert(moreLabel), { rows: key, offset: end }));
    turn.store(PAGING_VARIABLE, key);
  }
  context.reply(message);
  return hasMore ? "waiting" : "done";
}

/** The offset that one of this table's buttons carries. Some channels send a postback as JSON text. */
function offsetIn(postback: unknown, key: string, { rows }: Table): number | undefined {
  const asText =
    typeof postback === "string" && postback.includes(key) ? /"offset":\s*"?(\d+)/.exec(postback)?.[1] : undefined;
  const offset = Number(isMap(postback) && postback.rows === key ? postback.offset : asText);
  return Number.isInteger(offset) && offset >= 0 && offset < rows.length ? offset : undefined;
}

function statusOf({ rows, totalCount }: Table, offset: number, end: number): string | undefined {
  const range = `Rows ${offset + 1} to ${end} of ${rows.length}.`;
  if (totalCount > rows.length)
    return `${range} The report was cut: these are the first ${rows.length} of its ${totalCount} rows.`;
  return end - offset < rows.length ? range : undefined;
}
