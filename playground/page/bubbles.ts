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

  const body = paragraphs("", text);
  if (headings && rows) {
    const head = make("tr", "", ...headings.map(({ label }) => make("th", "", label)));
    body.push(
      scroller(
        "",
        make(
          "table",
          "",
          head,
          ...rows.map(({ fields }) => make("tr", "", ...fields.map((field) => make("td", "", textOf(field))))),
        ),
      ),
    );
  }
  for (const { fields } of forms ?? []) {
    body.push(
      scroller(
        "",
        make(
          "table",
          "",
          ...fields.map((field) => make("tr", "", make("th", "", field.label ?? ""), make("td", "", textOf(field)))),
        ),
      ),
    );
  }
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
