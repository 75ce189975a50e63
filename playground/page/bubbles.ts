import type { Button, Field, Message } from "../../mock/protocol";
import { button, make } from "./dom";

const textOf = ({ value }: Field): string => String((value as string | undefined) ?? "");
const paragraphs = (className: string, text: string | undefined): HTMLElement[] =>
  text ? [make("p", className, text)] : [];

/** A message of the bot, drawn as a chat shows it. */
export function bubbleOf(message: Message, onPress: (pressed: Button) => void): HTMLElement {
  const { headerText, text, footerText, headings, rows, forms, cards } = message;
  const actionsOf = (buttons: Button[] = []): HTMLElement[] =>
    buttons.length > 0
      ? [make("div", "actions", ...buttons.map((each) => button("", () => onPress(each), each.label ?? "")))]
      : [];
  const scroller = (className: string, ...content: HTMLElement[]): HTMLElement =>
    Object.assign(make("div", `scroller ${className}`, ...content), { tabIndex: 0 });

  const table = (...lines: HTMLElement[][]): HTMLElement =>
    scroller("", make("table", "", ...lines.map((cells) => make("tr", "", ...cells))));
  const cell = (field: Field): HTMLElement => make("td", "", textOf(field));

  const body = paragraphs("", text);
  if (headings && rows)
    body.push(
      table(
        headings.map(({ label }) => make("th", "", label)),
        ...rows.map(({ fields }) => fields.map(cell)),
      ),
    );
  for (const { fields } of forms ?? [])
    body.push(table(...fields.map((field) => [make("th", "", field.label ?? ""), cell(field)])));
  if (cards) {
    const drawn = cards.map(({ title, description, actions }) =>
      make("div", "", ...paragraphs("title", title), ...paragraphs("hint", description), ...actionsOf(actions)),
    );
    body.push(scroller("cards", ...drawn));
  }
  const buttons = [...(message.actions ?? []), ...(message.globalActions ?? [])];
  return make(
    "div",
    "bubble",
    ...paragraphs("title", headerText),
    ...body,
    ...paragraphs("hint", footerText),
    ...actionsOf(buttons),
  );
}

export function plainBubble(kind: "user" | "failure", text: string): HTMLElement {
  return make("div", `bubble ${kind}`, make("p", "", text));
}
