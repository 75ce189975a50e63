import { LosslessNumber } from "lossless-json";
import type { Pair, ParsedNode, Scalar, ScalarTag } from "yaml";
import { hasOwn, isMap, listOf, put, scalarText, type DataMap } from "../data";
import { OdaXmlError, quote } from "../errors";
import { yaml } from "../lazy";
import { tooMuchExpansion, MAX_EXPANSION } from "../limits";
import { exactNumber, jsonNumberText } from "../text/casts";

const EXACT_NUMBER: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  identify: (value) => value instanceof LosslessNumber,
  resolve: exactNumber,
  stringify: ({ value }) => String(value),
};

/** Reads YAML 1.2, in which `no` is text. Several documents give a list. */
export function readYaml(text: string): unknown {
  const options = {
    intAsBigInt: true,
    prettyErrors: false,
    resolveKnownTags: false,
    schema: "core",
    uniqueKeys: false,
  };
  const reader = new NodeReader(text);
  const documents = yaml()
    .parseAllDocuments(text, options)
    .map(({ errors, warnings, contents }) => {
      const [fault] = [...errors, ...warnings];
      if (fault?.code === "RESOURCE_EXHAUSTION") throw new RangeError(fault.message);
      if (fault) reader.fail(fault.message, fault.pos[0]);
      return reader.read(contents);
    });
  // A file often ends in a lone "---".
  if (documents.length > 1 && documents[documents.length - 1] === null) documents.pop();
  return documents.length > 1 ? documents : (documents[0] ?? null);
}

/** Turns nodes into data. The library's own way rounds numbers, and takes quadratic time over aliases and keys. */
class NodeReader {
  /** An anchor has no size while its own node is being read. */
  private readonly anchors = new Map<string, { value?: unknown; size?: number }>();
  private expanded = 0;

  constructor(private readonly text: string) {}

  read(node: ParsedNode | null): unknown {
    if (node === null) return null;
    if (yaml().isAlias(node)) return this.expand(node.source, node.range[0]);
    if (!node.anchor) return this.valueOf(node);
    const before = this.expanded;
    this.anchors.set(node.anchor, {});
    const value = this.valueOf(node);
    this.anchors.set(node.anchor, { value, size: node.range[1] - node.range[0] + this.expanded - before });
    return value;
  }

  fail(reason: string, offset: number): never {
    throw new OdaXmlError("MALFORMED_DATA", `the YAML is faulty: ${reason}`, {
      at: { text: this.text, offset },
      hint: "Mend the YAML.",
    });
  }

  private expand(name: string, offset: number): unknown {
    const { value, size = Infinity } =
      this.anchors.get(name) ?? this.fail(`the anchor of *${name} is not set before it`, offset);
    this.expanded += size;
    if (this.expanded > MAX_EXPANSION) throw tooMuchExpansion("the YAML's aliases", { text: this.text, offset });
    return value;
  }

  private valueOf(node: ParsedNode): unknown {
    const { isSeq, isScalar, isPair } = yaml();
    if (isScalar(node))
      return typeof node.value === "number" || typeof node.value === "bigint" ? numberOf(node) : node.value;
    const items = (node as { items: (ParsedNode | Pair<ParsedNode, ParsedNode | null>)[] }).items;
    if (isSeq(node)) return items.map((item) => (isPair(item) ? this.mapOf([item]) : this.read(item)));
    return this.mapOf(items as Pair<ParsedNode, ParsedNode | null>[]);
  }

  private mapOf(pairs: Pair<ParsedNode, ParsedNode | null>[]): DataMap {
    const map: DataMap = {};
    const written = new Set<string>();
    for (const { key, value } of pairs) {
      const keyValue = this.read(key);
      const isPlain = yaml().isScalar(key) && key.type === "PLAIN";
      const name =
        (isPlain ? key.source : scalarText(keyValue)) ?? this.fail("a key must be a single value", key.range[0]);
      if (isPlain && name === "<<") this.merge(map, this.read(value), key.range[0]);
      else if (written.has(name)) this.fail(`the key ${quote(name)} is repeated`, key.range[0]);
      else {
        written.add(name);
        put(map, name, this.read(value));
      }
    }
    return map;
  }

  private merge(map: DataMap, sources: unknown, offset: number): void {
    for (const source of listOf(sources)) {
      if (!isMap(source)) this.fail("only a map can be merged with <<", offset);
      for (const [name, value] of Object.entries(source)) if (!hasOwn(map, name)) put(map, name, value);
    }
  }
}

/** A code such as 007 or +4930123 stays text. */
function numberOf({ value, source = "" }: Scalar): unknown {
  if (/^-?0\d|^\+\d+$/.test(source)) return source;
  const digits = typeof value === "bigint" ? String(value) : jsonNumberText(source);
  return digits === undefined ? value : exactNumber(digits);
}

export function writeYaml(data: unknown): string {
  // Quoting what YAML 1.1 would misread, such as `no`, makes the text safe for older readers too.
  const options = { customTags: [EXACT_NUMBER], compat: "yaml-1.1", aliasDuplicateObjects: false, lineWidth: 0 };
  return yaml().stringify(data, options);
}
