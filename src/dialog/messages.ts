import type { MessageFactory, NonRawMessage } from "@oracle/bots-node-sdk/typings/lib2";

export const LAYOUTS = ["table", "form", "cards", "text"] as const;

/** One page of rows. All its texts are already inert. */
export interface Page {
  title?: string;
  labels: string[];
  rows: string[][];
  /** Which rows these are, unless they are all. */
  status?: string;
}

type Factory = typeof MessageFactory;

const lines = (labels: string[], cells: string[]): string[] => cells.map((cell, index) => `${labels[index]}: ${cell}`);

const BUILDERS: Record<Exclude<(typeof LAYOUTS)[number], "text">, (factory: Factory, page: Page) => NonRawMessage> = {
  table: (factory, { labels, rows }) =>
    factory.createTableMessage(
      labels.map((label) => factory.createTableHeading(label)),
      rows.map((cells) => factory.createRow(cells.map((cell, index) => factory.createTextField(labels[index], cell)))),
    ),
  form: (factory, { labels, rows }) =>
    factory.createFormMessage(
      rows.map((cells) =>
        factory.createReadOnlyForm(cells.map((cell, index) => factory.createTextField(labels[index], cell))),
      ),
    ),
  cards: (factory, { labels, rows }) =>
    factory.createCardMessage(
      // A card must have a title.
      rows.map(([title, ...cells]) =>
        factory.createCard(title || "-").setDescription(lines(labels.slice(1), cells).join("\n")),
      ),
    ),
};

/** The factory must be the context's own: the SDK sends another copy's messages as raw payloads. */
export function messageOf(factory: Factory, layout: (typeof LAYOUTS)[number], page: Page): NonRawMessage {
  const { title, labels, rows, status } = page;
  if (layout === "text") {
    const blocks = labels.length === 1 ? [rows.join("\n")] : rows.map((cells) => lines(labels, cells).join("\n"));
    return factory.createTextMessage([title, ...blocks, status].filter(Boolean).join("\n\n") || "-");
  }
  const message = BUILDERS[layout](factory, page);
  if (title) message.setHeaderText(title);
  if (status) message.setFooterText(status);
  return message;
}
