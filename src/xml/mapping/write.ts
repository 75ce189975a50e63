import { isMap, joinPath, kindOf, own, scalarText } from "../../data";
import { quote } from "../../errors";
import { badOption } from "../../options";
import { jsonNumberText } from "../../text/casts";
import { writeDeclaration, writeDoctypeOption } from "../write/pieces";
import type { Printer } from "../write/printer";
import type { Rule } from "./compile";
import { Violations } from "./violations";

/** An element in the making. Fields whose paths start alike add to the same one. */
class Draft {
  readonly attributes = new Map<string, string>();
  readonly content: (Draft | { text: string; cdata: boolean })[] = [];
  isNull = false;
  private readonly shared = new Map<string, Draft>();

  constructor(readonly name: string) {}

  child(name: string): Draft {
    const child = this.shared.get(name) ?? this.newChild(name);
    this.shared.set(name, child);
    return child;
  }

  newChild(name: string): Draft {
    const child = new Draft(name);
    this.content.push(child);
    return child;
  }
}

export function writeMapped(value: unknown, mapping: Rule, printer: Printer): void {
  const violations = new Violations();
  const holder = new Draft(printer.settings.rootName);
  const { steps } = mapping.path;
  const needsRoot = mapping.list && steps.length === 1;
  if (!needsRoot && holder.name !== "root")
    throw badOption("rootName has no meaning beside a mapping whose path names the root");
  addField(
    holder,
    value,
    { ...mapping, required: mapping.required || !mapping.list },
    mapping.path.text,
    violations,
    printer,
  );
  violations.throwIfAny("the data");
  const root = needsRoot ? holder : holder.child(steps[0]);
  writeDeclaration(printer);
  writeDoctypeOption(printer, root.name);
  print(root, printer);
}

function addField(
  parent: Draft,
  given: unknown,
  rule: Rule,
  path: string,
  violations: Violations,
  printer: Printer,
): void {
  const { steps, attribute } = rule.path;
  if (steps.includes("*") || attribute === "*")
    throw badOption(`the path ${quote(rule.path.text)} cannot be written, since "*" is no name`);
  const value = given ?? rule.fallback ?? given;
  if (value === undefined || value === null || (rule.list && Array.isArray(value) && value.length === 0)) {
    if (rule.required) violations.add(path, "is required");
    // An empty element would be read back as a value, so only `nil` writes a null.
    const writesNil =
      value === null && printer.settings.nulls === "nil" && !rule.list && !attribute && steps.length > 0;
    if (writesNil) descend(parent, steps).isNull = true;
  } else if (!rule.list) addValue(descend(parent, steps), value, rule, path, violations, printer);
  else if (!Array.isArray(value)) violations.add(path, `is ${kindOf(value)}, not a list`);
  else {
    const wrapper = descend(parent, steps.slice(0, -1));
    value.forEach((entry, index) =>
      addValue(wrapper.newChild(steps[steps.length - 1]), entry, rule, `${path}[${index}]`, violations, printer),
    );
  }
}

function descend(draft: Draft, steps: string[]): Draft {
  return steps.reduce((parent, name) => parent.child(name), draft);
}

function addValue(
  draft: Draft,
  value: unknown,
  rule: Rule,
  path: string,
  violations: Violations,
  printer: Printer,
): void {
  if (value === null) draft.isNull = true;
  else if (!rule.fields) {
    const text = textOf(value, rule, path, violations) ?? "";
    if (rule.path.attribute) draft.attributes.set(rule.path.attribute, text);
    else draft.content.push({ text, cdata: rule.cdata });
  } else if (!isMap(value)) violations.add(path, `is ${kindOf(value)}, not a map`);
  else
    for (const [name, field] of rule.fields)
      addField(draft, own(value, name), field, joinPath(path, name), violations, printer);
}

function textOf(value: unknown, rule: Rule, path: string, violations: Violations): string | undefined {
  const text = scalarText(value);
  if (text === undefined) return violations.add(path, `is ${kindOf(value)}, not a single value`);
  // XML holds any number of digits, so a number need not fit JavaScript's on the way out.
  if (rule.type === "number" && jsonNumberText(text)) violations.checkLimits(text, Number(text), rule, path);
  else violations.check(text, rule, path);
  return text;
}

function print({ name, attributes, content, isNull }: Draft, printer: Printer): void {
  if (isNull && content.length === 0 && attributes.size === 0) return printer.nullElement(name);
  printer.open(name);
  attributes.forEach((value, key) => printer.attribute(key, value));
  if (content.some((part) => !(part instanceof Draft) && part.text !== "")) printer.stopIndenting();
  for (const part of content) {
    if (part instanceof Draft) print(part, printer);
    else if (part.cdata) printer.cdata(part.text);
    else if (part.text !== "") printer.text(part.text);
  }
  printer.close();
}
