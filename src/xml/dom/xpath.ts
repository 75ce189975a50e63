import { OdaXmlError, messageOf, spotAt } from "../../errors";
import { fontoxpath, slimdom } from "../../lazy";
import type { Element } from "./build";

/** Parses a query into its syntax tree, which is XQueryX. `what` names it in a message. */
export function parseQuery(query: string, what: string): Element {
  const { parseScript, evaluateXPath } = fontoxpath();
  try {
    const options = { language: evaluateXPath.XPATH_3_1_LANGUAGE, annotateAst: false };
    return parseScript<Element>(query, options, new (slimdom().Document)());
  } catch (thrown) {
    const [, line, column] = /at <>:(\d+):(\d+)/.exec(messageOf(thrown)) ?? [];
    const at = line ? spotAt(query, { line: Number(line), column: Number(column) }) : undefined;
    throw new OdaXmlError("BAD_QUERY", `${what} is not valid XPath`, { at, hint: "Mend the query." });
  }
}

/** Turns each test for a name into `*:name`, so that it matches in any namespace. */
export function ignoreNamespaces(tree: Element): void {
  for (const test of tree.getElementsByTagNameNS(tree.namespaceURI, "nameTest")) {
    const local = test.textContent ?? "";
    const wildcard = make(tree, "Wildcard");
    wildcard.append(make(tree, "star"), make(tree, "NCName", local));
    test.replaceWith(wildcard);
  }
  // `p:*` becomes `*`.
  for (const wildcard of tree.getElementsByTagNameNS(tree.namespaceURI, "Wildcard")) {
    if (wildcard.firstElementChild?.localName === "NCName") wildcard.replaceChildren();
  }
}

function make(tree: Element, name: string, text = ""): Element {
  const element = (tree.ownerDocument ?? new (slimdom().Document)()).createElementNS(tree.namespaceURI, `xqx:${name}`);
  element.textContent = text;
  return element;
}

/** What went wrong while a query ran. The engine's message starts with an excerpt of its own, which is left out. */
export function queryFailure(thrown: unknown): OdaXmlError {
  const message = messageOf(thrown);
  const reason = /\b[A-Z]{4}\d{4}\b.*/.exec(message)?.[0] ?? message.split("\n")[0];
  return new OdaXmlError("BAD_QUERY", `the query cannot run: ${reason.slice(0, 300)}`, {
    hint: "Mend the query, or its variables or namespaces.",
  });
}
