import { LosslessNumber } from "lossless-json";
import type { Document, Scalar, ScalarTag } from "yaml";
import { messageOf, OdaXmlError, withinStack } from "../errors";
import { yaml } from "../lazy";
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
  const { parseAllDocuments, visit, isScalar, isAlias } = yaml();
  const fail = (reason: string, offset?: number): never => {
    const at = offset === undefined ? undefined : { text, offset };
    throw new OdaXmlError("MALFORMED_DATA", `the YAML is faulty: ${reason}`, { at, hint: "Mend the YAML." });
  };

  function toData(document: Document): unknown {
    const [fault] = [...document.errors, ...document.warnings];
    if (fault?.code === "RESOURCE_EXHAUSTION") throw new RangeError(fault.message);
    if (fault) fail(fault.message, fault.pos[0]);
    visit(document, {
      Pair(_, { key }) {
        if (!isScalar(key) && !isAlias(key)) fail("a key must be a single value", (key as Scalar | null)?.range?.[0]);
      },
      Scalar(role, scalar) {
        if (typeof scalar.value !== "number" && typeof scalar.value !== "bigint") return;
        scalar.value = role === "key" ? scalar.source : numberOf(scalar);
      },
      Alias(_, alias) {
        if (!alias.resolve(document)) fail(`the anchor of *${alias.source} is not set before it`, alias.range?.[0]);
      },
    });
    try {
      return document.toJS({ maxAliasCount: 10_000 });
    } catch (thrown) {
      if (thrown instanceof RangeError) throw thrown;
      if (thrown instanceof ReferenceError) throw new OdaXmlError("TOO_LARGE", "the YAML's aliases expand too far");
      return fail(messageOf(thrown));
    }
  }

  const options = { intAsBigInt: true, merge: true, prettyErrors: false, resolveKnownTags: false, schema: "core" };
  const documents = withinStack(() => parseAllDocuments(text, options).map(toData));
  return documents.length > 1 ? documents : (documents[0] ?? null);
}

/** A code such as 007 keeps its zeros, as text. */
function numberOf({ value, source = "" }: Scalar): unknown {
  if (/^[+-]?0\d/.test(source)) return source;
  const digits = typeof value === "bigint" ? String(value) : jsonNumberText(source);
  return digits === undefined ? value : exactNumber(digits);
}

export function writeYaml(data: unknown): string {
  // Quoting what YAML 1.1 would misread, such as `no`, makes the text safe for older readers too.
  const options = { customTags: [EXACT_NUMBER], compat: "yaml-1.1", aliasDuplicateObjects: false, lineWidth: 0 };
  return yaml().stringify(data, options);
}
