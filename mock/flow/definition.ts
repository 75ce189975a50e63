import { isMap as isYamlMap, isScalar, LineCounter, parseDocument, visit, type Node } from "yaml";
import { isGiven, isMap, mapValues, scalarText, withoutNulls, type DataMap } from "../../src/data";
import { toText, withPlainLineEnds } from "../../src/text/decoder";

export interface Transitions {
  next?: string;
  error?: string;
  return?: string;
  actions: Record<string, string>;
}

export interface State {
  name: string;
  component: string;
  properties: DataMap;
  transitions: Transitions;
}

export interface Problem {
  line: number;
  message: string;
}

/** What is wrong with a flow, each with its line. */
export class FlowError extends Error {
  override readonly name = "FlowError";

  constructor(readonly problems: Problem[]) {
    super(problems.map(({ line, message }) => `line ${line}: ${message}`).join("\n"));
  }
}

type Path = string[];

/** A YAML dialog flow, read but not yet checked against any components. */
export class FlowDefinition {
  readonly problems: Problem[] = [];
  /** Each variable's type. */
  readonly variables: Record<string, string>;
  readonly states: State[];
  readonly defaults: Transitions;
  private readonly lines = new LineCounter();
  private readonly root: Node | null;

  constructor(yaml: string | Uint8Array) {
    const document = parseDocument(withPlainLineEnds(toText(yaml)), {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
    });
    const faults = document.errors.map(({ message, pos }) => ({
      line: this.lines.linePos(pos[0]).line,
      message: `the YAML is faulty: ${message}`,
    }));
    visit(document, {
      Alias: (_, alias, ancestors) => {
        const target = alias.resolve(document);
        if (!target || ancestors.includes(target))
          faults.push({
            line: this.lines.linePos(alias.range?.[0] ?? 0).line,
            message: `the anchor of *${alias.source} is not set before it`,
          });
      },
    });
    if (faults.length > 0) throw new FlowError(faults);
    this.root = document.contents;

    const flow = this.section(
      document.toJS(),
      [],
      ["metadata", "main", "name", "context", "defaultTransitions", "states"],
    );
    const context = this.section(flow.context, ["context"], ["variables"]);
    this.variables = this.texts(context.variables, ["context", "variables"]);
    this.defaults = this.transitions(flow.defaultTransitions, ["defaultTransitions"], ["error", "actions"]);
    // An object would put states that are named by numbers first.
    const order = isYamlMap(document.get("states"))
      ? Object.keys(this.section(flow.states, ["states"])).sort(
          (a, b) => this.lineOf(["states", a]) - this.lineOf(["states", b]),
        )
      : [];
    this.states = order.map((name) => this.state(name, (flow.states as DataMap)[name]));
    if (this.states.length === 0) this.report(["states"], "the flow has no states");
  }

  /** The line of the deepest key on a path that is there. */
  lineOf(path: Path): number {
    let node: unknown = this.root;
    let offset = 0;
    for (const step of path) {
      const pair = isYamlMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : undefined;
      node = pair?.value;
      offset = (pair?.key as Node | undefined)?.range?.[0] ?? offset;
    }
    return this.lines.linePos(offset).line;
  }

  report(path: Path, message: string): void {
    this.problems.push({ line: this.lineOf(path), message });
  }

  private state(name: string, given: unknown): State {
    const path = ["states", name];
    const state = this.section(given, path, ["component", "properties", "transitions"]);
    return {
      name,
      component: scalarText(state.component) ?? "",
      // ODA's templates list every property, and leave the unused ones blank.
      properties: withoutNulls(this.section(state.properties, [...path, "properties"])),
      transitions: this.transitions(
        state.transitions,
        [...path, "transitions"],
        ["next", "actions", "return", "error"],
      ),
    };
  }

  private transitions(given: unknown, path: Path, keys: string[]): Transitions {
    const { actions, ...targets } = this.section(given, path, keys);
    return { ...this.texts(targets, path), actions: this.texts(actions, [...path, "actions"]) };
  }

  private texts(given: unknown, path: Path): Record<string, string> {
    return mapValues(withoutNulls(this.section(given, path)), (value, key) => {
      const text = scalarText(value);
      if (text === undefined) this.report([...path, key], `${key} must be text`);
      return text ?? "";
    });
  }

  private section(given: unknown, path: Path, keys?: string[]): DataMap {
    if (!isMap(given)) {
      if (isGiven(given)) this.report(path, `${path[path.length - 1] ?? "the flow"} must be a map`);
      return {};
    }
    for (const key of Object.keys(given).filter((each) => keys && !keys.includes(each))) {
      this.report([...path, key], `the runner does not know the key ${key} here; it knows ${keys?.join(", ")}`);
    }
    return given;
  }
}
