import { isMap, listOf, own, type DataMap } from "../../data";
import { declarationName } from "../names";
import { KeyedWriter, writeAttributes, type Convention } from "./keyed";
import { writeComment, writeDeclaration, writeDoctype, writeInstruction } from "./pieces";
import type { Printer } from "./printer";

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

export function writeXml2js(data: unknown, printer: Printer): void {
  const { attrkey, charkey } = printer.settings;
  const { indentsMixedContent } = printer.layout;
  write(data, printer, {
    isReserved: (key) => key === attrkey || key === charkey,
    start(map) {
      writeAttributes(printer, own(map, attrkey));
      if (!indentsMixedContent && isGiven(own(map, charkey))) printer.stopIndenting();
    },
    content(key, value) {
      if (key === charkey && isGiven(value)) printer.text(printer.textOf(value));
    },
  });
}

export function writeSimple(data: unknown, printer: Printer): void {
  const { attrPrefix, charkey } = printer.settings;
  // With an empty prefix nothing marks an attribute, so every key is an element.
  write(data, printer, prefixed(printer, attrPrefix || undefined, charkey));
}

export function writeParker(data: unknown, printer: Printer): void {
  write(data, printer, prefixed(printer, undefined, printer.settings.charkey));
}

export function writeBadgerfish(data: unknown, printer: Printer): void {
  const writeAttribute = (name: string, value: unknown): void => {
    if (name !== "xmlns" || !isMap(value)) return printer.attribute(name, value);
    for (const [prefix, uri] of Object.entries(value)) printer.attribute(declarationName(prefix === "$" ? "" : prefix), uri);
  };
  write(data, printer, prefixed(printer, "@", "$", writeAttribute));
}

function write(data: unknown, printer: Printer, convention: Convention): void {
  writeDeclaration(printer);
  new KeyedWriter(printer, convention).root(data);
}

function prefixed(
  printer: Printer,
  prefix: string | undefined,
  textKey: string,
  writeAttribute = (name: string, value: unknown): void => printer.attribute(name, value),
): Convention {
  const isAttribute = (key: string): boolean => prefix !== undefined && key !== textKey && key.startsWith(prefix);
  return {
    isReserved: (key) => key === textKey || isAttribute(key),
    start(map) {
      for (const key of Object.keys(map)) {
        if (isAttribute(key)) writeAttribute(key.slice(prefix?.length), map[key]);
        else if (key === textKey && isGiven(map[key])) printer.stopIndenting();
      }
    },
    content(key, value) {
      if (key === textKey && isGiven(value)) printer.text(printer.textOf(value));
    },
  };
}

const COMPACT_CONTENT: Record<string, (printer: Printer, value: unknown) => void> = {
  _text: (printer, value) => printer.text(printer.textOf(value)),
  _cdata: (printer, value) => printer.cdata(printer.textOf(value)),
  _comment: writeComment,
  _instruction(printer: Printer, value) {
    if (!isMap(value)) printer.refuse("has an _instruction that is not a map from name to text");
    for (const [name, text] of Object.entries(value)) writeInstruction(printer, name, text);
  },
};

/** xml-js's compact form, whose top level also holds what stands around the root. */
export function writeCompact(data: unknown, printer: Printer): void {
  const convention: Convention = {
    isReserved: (key) => key === "_attributes" || own(COMPACT_CONTENT, key) !== undefined,
    start(map) {
      writeAttributes(printer, map._attributes);
      if (isGiven(map._text) || isGiven(map._cdata)) printer.stopIndenting();
    },
    content(key, value) {
      for (const entry of listOf(value).filter(isGiven)) own(COMPACT_CONTENT, key)?.(printer, entry);
    },
  };
  if (!isMap(data)) return write(data, printer, convention);

  const { _declaration, _doctype, _comment, _instruction, ...body } = data;
  writeDeclaration(printer, isMap(_declaration) ? (_declaration._attributes ?? {}) : undefined);
  let hasRoot = false;
  const writeRoot = (): void => {
    if (!hasRoot) new KeyedWriter(printer, convention).root(body);
    hasRoot = true;
  };
  if (isGiven(_doctype) && printer.settings.doctype) printer.refuse("has a _doctype, and the option doctype gives a second");
  if (isGiven(_doctype)) writeDoctype(printer, _doctype);
  const around: DataMap = { _comment, _instruction };
  for (const key of Object.keys(data)) {
    if (own(around, key) !== undefined) convention.content(key, around[key]);
    else if (own(body, key) !== undefined) writeRoot();
  }
  writeRoot();
}
