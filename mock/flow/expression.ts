/** The part of FreeMarker's expressions that the runner knows. */
export type Expression =
  | { kind: "literal"; value: string | number | boolean }
  | { kind: "variable"; name: string }
  | { kind: "member"; of: Expression; key: Expression }
  | { kind: "builtIn"; of: Expression; name: BuiltIn }
  | { kind: "group"; inner: Expression }
  | { kind: "default"; of: Expression; fallback: Expression };

export type BuiltIn = (typeof BUILT_INS)[number];

/** A text's plain parts, and its `${…}` parts with their source. */
export type Template = (string | { source: string; expression: Expression })[];

export class TemplateError extends Error {}

const BUILT_INS = ["size", "has_content", "c"] as const;
const NAME = /(?:[\p{L}$_@]|\\[-.:#])(?:[\p{L}\p{N}$_@]|\\[-.:#])*/uy;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y;
const NUMBER = /\d+(?:\.\d+)?/y;
const UNKNOWN = /<\/?[#@][\w.]+|<#--|#\{/;
const ESCAPES: Record<string, string> = {
  n: "\n",
  t: "\t",
  r: "\r",
  l: "<",
  g: ">",
  a: "&",
  '"': '"',
  "'": "'",
  "\\": "\\",
  "{": "{",
};

export function parseTemplate(text: string): Template {
  const template: Template = [];
  for (let from = 0; from < text.length;) {
    const start = text.indexOf("${", from);
    const plain = text.slice(from, start === -1 ? undefined : start);
    const unknown = UNKNOWN.exec(plain);
    if (unknown) throw unsupported(unknown[0]);
    if (plain) template.push(plain);
    if (start === -1) break;
    const parser = new Parser(text, start + 2);
    const expression = parser.expressionBefore("}");
    from = parser.pos;
    template.push({ source: text.slice(start, from), expression });
  }
  return template;
}

function unsupported(form: string): TemplateError {
  return new TemplateError(`the runner does not know FreeMarker's ${form}`);
}

class Parser {
  constructor(
    private readonly text: string,
    public pos: number,
  ) {}

  expressionBefore(closer: string): Expression {
    const expression = this.expression();
    if (!this.skip(closer)) throw this.unexpected(closer);
    return expression;
  }

  private expression(): Expression {
    for (let of = this.primary(); ;) {
      if (this.text.startsWith("..", this.pos)) throw unsupported("range (..)");
      if (this.skip(".")) of = { kind: "member", of, key: { kind: "literal", value: this.name() } };
      else if (this.skip("[")) of = { kind: "member", of, key: this.expressionBefore("]") };
      else if (this.match(/\?(?!\?)/y)) of = { kind: "builtIn", of, name: this.builtIn() };
      else if (this.match(/!(?!=)/y)) {
        const isBare = /^\s*[})\]]/.test(this.text.slice(this.pos));
        return { kind: "default", of, fallback: isBare ? { kind: "literal", value: "" } : this.expression() };
      } else return of;
    }
  }

  private primary(): Expression {
    if (this.skip("(")) return { kind: "group", inner: this.expressionBefore(")") };
    const quoted = this.match(STRING);
    if (quoted) return { kind: "literal", value: unquote(quoted) };
    const number = this.match(NUMBER);
    if (number) return { kind: "literal", value: Number(number) };
    const name = this.name();
    return name === "true" || name === "false"
      ? { kind: "literal", value: name === "true" }
      : { kind: "variable", name };
  }

  private builtIn(): BuiltIn {
    const name = this.name();
    const known = BUILT_INS.find((each) => each === name);
    if (known) return known;
    throw unsupported(`?${name}`);
  }

  private name(): string {
    const name = this.match(NAME);
    if (name) return name.replace(/\\/g, "");
    throw this.unexpected("a name");
  }

  private unexpected(expected: string): TemplateError {
    const found = this.match(/[-+*/%<>=!&|?]+|\S/y);
    if (found === "(") return unsupported("calls, such as rb(…)");
    if (found === "-" || found === ":")
      return new TemplateError(`"${found}" cannot stand in a name, which needs brackets: ['a${found}b']`);
    return found
      ? unsupported(`"${found}" in this place`)
      : new TemplateError(`an expression ends before ${expected === "a name" ? expected : `its "${expected}"`}`);
  }

  private skip(sign: string): boolean {
    this.skipSpace();
    const isThere = this.text.startsWith(sign, this.pos);
    if (isThere) this.pos += sign.length;
    return isThere;
  }

  private match(pattern: RegExp): string | undefined {
    this.skipSpace();
    pattern.lastIndex = this.pos;
    const found = pattern.exec(this.text)?.[0];
    this.pos += found?.length ?? 0;
    return found;
  }

  private skipSpace(): void {
    while (/\s/.test(this.text.charAt(this.pos))) this.pos++;
  }
}

function unquote(quoted: string): string {
  if (/[$#]\{/.test(quoted)) throw unsupported("interpolation inside a string");
  return quoted.slice(1, -1).replace(/\\(.)/g, (escape, character: string) => {
    if (ESCAPES[character]) return ESCAPES[character];
    throw unsupported(`escape ${escape}`);
  });
}
