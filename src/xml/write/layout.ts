import type { WriteSettings } from "./options";

/** The whitespace between nodes, and the look of an empty element. */
export class Layout {
  readonly isPretty: boolean;
  readonly newline: string;
  /** What stands before "/>", "?>" and a DOCTYPE's ">", as the Builder has it. */
  readonly padding: string;
  /** How an empty element ends, or "" if it gets an end tag. */
  readonly emptyEnd: string;
  readonly indentsMixedContent: boolean;
  private readonly indent: string;
  private readonly offset: number;
  private readonly lineStarts: string[] = [];

  constructor({ renderOpts, selfClosing, shape }: WriteSettings) {
    const { pretty = false, indent = "  ", newline = "\n", offset = 0, allowEmpty, ...more } = renderOpts ?? {};
    const padding = more.spaceBeforeSlash ?? more.spacebeforeslash;
    this.isPretty = pretty;
    this.newline = pretty ? newline : "";
    this.indent = pretty ? indent : "";
    this.offset = offset;
    this.padding = padding === true ? " " : padding || "";
    this.emptyEnd = (selfClosing ?? !allowEmpty) ? `${selfClosing === "space" ? " " : this.padding}/>` : "";
    // Indenting changes mixed text. Only the Builder's own shape does it, since that must match byte for byte.
    this.indentsMixedContent = shape === "xml2js" && !(more.dontPrettyTextNodes ?? more.dontprettytextnodes);
  }

  /** The line break and indent before a node. */
  lineStart(depth: number): string {
    return (this.lineStarts[depth] ??= this.newline + this.indent.repeat(depth + this.offset));
  }
}
