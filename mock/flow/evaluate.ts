import { isGiven, isMap, kindOf, mapValues, own, scalarText } from "../../src/data";
import type { Variables } from "../variables";
import { parseTemplate, TemplateError, type BuiltIn, type Expression } from "./expression";

/** An expression needed a value that is not there. */
export class MissingValue extends TemplateError {}

/** A flow's variable, whose content stands under `.value`. */
class Holder {
  constructor(readonly value: unknown) {}
}

/** FreeMarker's default for a number in an English locale, which is why ids need `?c`. */
const NUMBER_FORMAT = new Intl.NumberFormat("en-US", {
  maximumFractionDigits: 3,
  roundingMode: "halfEven",
} as Intl.NumberFormatOptions);

/** Fills a text's `${…}` parts. A text that is one expression may give a list or a map. */
export function fill(text: string, variables: Variables, keepsType = false): unknown {
  const template = parseTemplate(text);
  const values = template.map((part) => {
    if (typeof part === "string") return part;
    try {
      const value = needed(unwrap(evaluate(part.expression, variables)));
      return template.length === 1 && (keepsType || typeof value === "object") ? value : printed(value);
    } catch (thrown) {
      if (thrown instanceof TemplateError) thrown.message = `${part.source} ${thrown.message}`;
      throw thrown;
    }
  });
  return values.length === 1 ? values[0] : (values as string[]).join("");
}

function printed(value: unknown): string {
  if (typeof value === "object") throw new TemplateError(`is ${kindOf(value)}, which cannot be printed`);
  return typeof value === "number" ? NUMBER_FORMAT.format(value) : (scalarText(value) ?? "");
}

const unwrap = (value: unknown): unknown => (value instanceof Holder ? value.value : value);

function needed<T>(value: T): NonNullable<T> {
  if (isGiven(value)) return value;
  throw new MissingValue("has no value");
}

function evaluate(expression: Expression, variables: Variables): unknown {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "variable":
      return root(expression.name, variables);
    case "group":
      return evaluate(expression.inner, variables);
    case "member":
      return member(needed(evaluate(expression.of, variables)), needed(unwrap(evaluate(expression.key, variables))));
    case "default":
      return optional(expression.of, variables) ?? evaluate(expression.fallback, variables);
    case "builtIn":
      return expression.name === "has_content"
        ? hasContent(optional(expression.of, variables))
        : builtIn(expression.name, needed(unwrap(evaluate(expression.of, variables))));
  }
}

/** Only the last step may be missing, unless the whole stands in parentheses. */
function optional(expression: Expression, variables: Variables): unknown {
  try {
    return unwrap(evaluate(expression, variables));
  } catch (thrown) {
    if (thrown instanceof MissingValue && expression.kind === "group") return undefined;
    throw thrown;
  }
}

function root(name: string, variables: Variables): unknown {
  if (variables.has(name)) return new Holder(variables.get(name));
  if (name === "profile") return variables.valuesIn(name);
  if (name === "user" || name === "skill") return mapValues(variables.valuesIn(name), (value) => new Holder(value));
  if (name !== "system") return undefined;
  const parameters = Object.entries(variables.valuesIn()).filter(([key]) => key.startsWith("system.config."));
  return { config: Object.fromEntries(parameters.map(([key, value]) => [key.slice("system.config.".length), value])) };
}

function member(of: unknown, key: unknown): unknown {
  if (of instanceof Holder) {
    if (key === "value") return of.value;
    throw new TemplateError("needs .value after the variable's name");
  }
  if (typeof key === "number" && (Array.isArray(of) || typeof of === "string")) return of[key] as unknown;
  if (typeof key === "string" && isMap(of)) return own(of, key);
  throw new TemplateError(`asks ${kindOf(of)} for ${JSON.stringify(key)}`);
}

function hasContent(value: unknown): boolean {
  return isGiven(value) && value !== "" && (typeof value !== "object" || Object.keys(value).length > 0);
}

function builtIn(name: BuiltIn, value: unknown): unknown {
  if (name === "size" && typeof value === "object") return Object.keys(value as object).length;
  if (name === "c" && (typeof value === "number" || typeof value === "boolean")) return String(value);
  throw new TemplateError(`applies ?${name} to ${kindOf(value)}`);
}
