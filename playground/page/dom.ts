export function find<Found extends HTMLElement = HTMLElement>(selector: string, within: ParentNode = document): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`The page lacks ${selector}`);
  return found;
}

/** Makes an element. Its texts go in as text nodes, which is the only way that data reaches the page. */
export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  className = "",
  ...content: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  if (className) element.className = className;
  element.append(...content);
  return element;
}

export function button(className: string, onPress: () => void, ...content: (Node | string)[]): HTMLButtonElement {
  const element = make("button", className, ...content);
  element.addEventListener("click", onPress);
  return element;
}

export function stamp(template: string, into: HTMLElement): void {
  into.append(find<HTMLTemplateElement>(template).content.cloneNode(true));
}

let announcing: number | undefined;

export function copy(text: string): void {
  const announce = (message: string): void => {
    find("#announcer").textContent = message;
    clearTimeout(announcing);
    announcing = setTimeout(() => (find("#announcer").textContent = ""), 2000);
  };
  navigator.clipboard.writeText(text).then(
    () => announce("Copied."),
    () => announce("The browser refused to copy. Select the text instead."),
  );
}
