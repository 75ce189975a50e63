/** The keys and indexes that lead to a value. */
export type Steps = (string | number)[];

const PLAIN_NAME = /^[A-Za-z$_@][\w$@]*$/;
const KEYWORDS = ["true", "false", "gt", "gte", "lt", "lte", "as", "in", "using"];
const OWN_KEYS = ["_attributes", "_text", "_cdata", "_comment", "_instruction", "_declaration", "_doctype"];

/** The FreeMarker expression for a value. A number gets `?c`, or it would be printed with a thousands separator. */
export function expressionFor(variable: string, steps: Steps, value: unknown): string {
  const path = steps.map((step) => {
    if (typeof step === "number") return `[${step}]`;
    return PLAIN_NAME.test(step) && !KEYWORDS.includes(step) ? `.${step}` : `['${step.replace(/['\\{]/g, "\\$&")}']`;
  });
  const whole = `${variable}.value${path.join("")}`;
  if (value === null) return `\${${whole}!}`;
  return `\${${whole}${typeof value === "number" || typeof value === "boolean" ? "?c" : ""}}`;
}

/** The path for the option `arrays`, if the steps end in an element that could repeat. */
export function listPathFor(steps: Steps, options: Record<string, unknown>): string | undefined {
  const { shape, mapping, explicitChildren, explicitRoot, attrkey = "$", charkey = "_", attrPrefix } = options;
  if (shape === "ordered" || shape === "jsonml" || mapping || explicitChildren || typeof steps.at(-1) !== "string")
    return undefined;
  const keys = steps.filter((step) => typeof step === "string");
  const isElement = (key: string): boolean =>
    /^[\p{L}_]/u.test(key) &&
    key !== attrkey &&
    key !== charkey &&
    !(shape === "compact" && OWN_KEYS.includes(key)) &&
    !(typeof attrPrefix === "string" && attrPrefix && key.startsWith(attrPrefix));
  const names = shape === "parker" || explicitRoot === false ? ["/*", ...keys] : keys;
  return keys.every(isElement) && names.length > 1 ? names.slice(-2).join("/") : undefined;
}
