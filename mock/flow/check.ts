import { components as ownComponents } from "../../main";
import { mapScalars, own } from "../../src/data";
import { suggest } from "../../src/options";
import type { Metadata } from "../../src/service/shell";
import { SCOPES } from "../variables";
import { BUILT_INS, ownActions } from "./built-ins";
import type { FlowDefinition, State, Transitions } from "./definition";
import { parseTemplate, TemplateError, type Expression } from "./expression";

interface Signature {
  properties: string[];
  /** Each entry lists properties of which one must be given. */
  required: string[][];
  /** Nothing, if any action may come. */
  actions?: string[];
}

const VARIABLE_TYPES = ["string", "boolean", "int", "long", "float", "double", "map", "list"];

/** Reports to the flow whatever would fail in it, or would have to be guessed. */
export function checkFlow(flow: FlowDefinition, metadata: Metadata): void {
  for (const [name, type] of Object.entries(flow.variables)) {
    if (!VARIABLE_TYPES.includes(type))
      flow.report(
        ["context", "variables", name],
        `the runner does not know the type ${type}; it knows ${VARIABLE_TYPES.join(", ")}`,
      );
  }
  checkTargets(flow, flow.defaults, ["defaultTransitions"]);
  for (const state of flow.states) {
    const path = ["states", state.name];
    const signature = signatureOf(state, metadata);
    checkTargets(flow, state.transitions, [...path, "transitions"]);
    if (signature) checkState(flow, state, signature);
    else flow.report([...path, "component"], unknownComponent(state, metadata));
  }
}

function unknownComponent({ name, component }: State, metadata: Metadata): string {
  if (!component) return `the state ${name} has no component`;
  if (component.startsWith("System."))
    return `the runner does not know ${component}; it knows ${Object.keys(BUILT_INS).join(", ")}`;
  return `there is no component ${component}. ${suggest(
    component,
    metadata.components.map((each) => each.name),
  )}`;
}

function signatureOf({ component, properties }: State, metadata: Metadata): Signature | undefined {
  const builtIn = own(BUILT_INS, component);
  if (builtIn) {
    const required = [
      ...builtIn.required.map((name) => [name]),
      ...(component === "System.Switch" ? [["variable", "source"]] : []),
    ];
    return {
      properties: [...builtIn.required, ...(builtIn.optional ?? [])],
      required,
      actions: builtIn.hasOwnActions ? ownActions(properties) : [],
    };
  }
  const found = metadata.components.find(({ name }) => name === component);
  if (!found) return undefined;
  const declared = Object.entries(found.properties ?? {});
  // Metadata cannot say "one of these two", but the pack's own declarations can.
  const ours = ownComponents.find((each) => each.metadata().name === component)?.properties ?? {};
  const inputs = Object.keys(ours)
    .filter((name) => ours[name].isInput)
    .map((name) => [name, "inputVariableName"]);
  const required = [
    ...declared.filter(([, property]) => property.required).map(([name]) => [name]),
    ...inputs,
    ...(ours.connection ? [["url", "connection"]] : []),
  ];
  return { properties: declared.map(([name]) => name), required, actions: found.supportedActions ?? [] };
}

function checkState(
  flow: FlowDefinition,
  { name, component, properties, transitions }: State,
  signature: Signature,
): void {
  const path = ["states", name];
  for (const names of signature.required.filter((each) => each.every((key) => own(properties, key) === undefined))) {
    flow.report(path, `the state ${name} lacks the required property ${names.join(" or ")}`);
  }
  for (const [key, value] of Object.entries(properties)) {
    const at = [...path, "properties", key];
    if (!signature.properties.includes(key)) {
      const isBuiltIn = component.startsWith("System.");
      flow.report(
        at,
        isBuiltIn
          ? `the runner does not know the property ${key} of ${component}`
          : `${component} has no property ${key}. ${suggest(key, signature.properties) ?? ""}`,
      );
    }
    const type =
      key === "variable" && /^System\.(?:Text|List)$/.test(component) ? own(flow.variables, String(value)) : undefined;
    if (type && type !== "string")
      flow.report(at, `the runner asks only for a string, and does not know how ODA reads an answer as ${type}`);
    const namesVariables =
      /^variable(?:List)?$|VariableName$/.test(key) && typeof value === "string" && !value.includes("${");
    for (const variable of namesVariables ? value.split(",") : []) checkDeclared(flow, variable.trim(), at);
    mapScalars(value, (text) => typeof text === "string" && checkTemplate(flow, text, at));
  }
  for (const action of Object.keys(transitions.actions).filter((each) => signature.actions?.includes(each) === false)) {
    flow.report(
      [...path, "transitions", "actions", action],
      `${component} has no action ${action} here; it has ${signature.actions?.join(", ") || "none"}`,
    );
  }
}

function checkTargets(flow: FlowDefinition, { next, error, actions }: Transitions, path: string[]): void {
  const names = flow.states.map(({ name }) => name);
  const targets: [string[], string | undefined][] = [
    [["next"], next],
    [["error"], error],
    ...Object.entries(actions).map(([action, target]): [string[], string] => [["actions", action], target]),
  ];
  for (const [key, target] of targets) {
    if (target !== undefined && !names.includes(target))
      flow.report([...path, ...key], `there is no state ${target}. ${suggest(target, names) ?? ""}`);
  }
}

function checkTemplate(flow: FlowDefinition, text: string, path: string[]): void {
  try {
    for (const part of parseTemplate(text))
      if (typeof part !== "string") rootsOf(part.expression).forEach((name) => checkDeclared(flow, name, path));
  } catch (thrown) {
    if (!(thrown instanceof TemplateError)) throw thrown;
    flow.report(path, thrown.message);
  }
}

function rootsOf(expression: Expression): string[] {
  if (expression.kind === "member" && expression.of.kind === "variable" && expression.of.name === "system") {
    const part = expression.key.kind === "literal" ? expression.key.value : "[…]";
    if (part !== "config") throw new TemplateError(`the runner does not know system.${part}; it knows system.config`);
  }
  if (expression.kind === "variable") return [expression.name];
  return expression.kind === "literal"
    ? []
    : Object.values(expression).flatMap((part) => (typeof part === "object" ? rootsOf(part) : []));
}

function checkDeclared(flow: FlowDefinition, name: string, path: string[]): void {
  if (name === "" || own(flow.variables, name) !== undefined || [...SCOPES, "system"].includes(name.split(".")[0]))
    return;
  flow.report(path, `the variable ${name} is not declared under context.variables`);
}
