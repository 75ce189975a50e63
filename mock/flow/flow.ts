import { mapScalars, mapValues, own, type DataMap } from "../../src/data";
import { messageOf } from "../../src/errors";
import { backendOf, type Backend, type BackendOptions } from "../backends";
import { componentRequest, pressed, stepOf, type Message, type UserMessage } from "../protocol";
import { Variables, type VariableOptions } from "../variables";
import { BUILT_INS, type Step } from "./built-ins";
import { checkFlow } from "./check";
import { FlowDefinition, FlowError, type State } from "./definition";
import { fill, MissingValue } from "./evaluate";
import { TemplateError } from "./expression";

export type FlowOptions = VariableOptions & BackendOptions;

const MOST_STATES_A_TURN = 1000;

/** Reads a YAML dialog flow and checks it against the components. A `FlowError` lists every problem. */
export async function loadFlow(yaml: string | Uint8Array, options: FlowOptions = {}): Promise<Flow> {
  const definition = new FlowDefinition(yaml);
  const backend = backendOf(options);
  checkFlow(definition, await backend.metadata());
  if (definition.problems.length > 0) throw new FlowError(definition.problems.sort((a, b) => a.line - b.line));
  return new Flow(definition, backend, options);
}

/** One conversation with a flow. Each input gives the messages that the bot sends before it waits again. */
export class Flow {
  readonly variables: Variables;
  readonly messages: Message[] = [];
  /** Nothing between conversations. */
  private current?: State;
  private isWaiting = false;

  constructor(
    private readonly definition: FlowDefinition,
    private readonly backend: Backend,
    private readonly options: VariableOptions,
  ) {
    this.variables = new Variables(options);
  }

  /** The state that the next input goes to. After a `return` there is none, and an input starts the flow anew. */
  get state(): string | undefined {
    return this.current?.name;
  }

  say(text: string): Promise<Message[]> {
    return this.send({ type: "text", text });
  }

  async press(label: string): Promise<Message[]> {
    return this.send(pressed(label, this.messages));
  }

  async send(input: UserMessage): Promise<Message[]> {
    const firstMessage = this.messages.length;
    let state: State | undefined = this.current ?? this.begin();
    for (let count = 0; state; count++) {
      if (count === MOST_STATES_A_TURN)
        throw this.failure(state, `the flow ran ${count} states without waiting for the user`);
      const { messages = [], waits = false, keepTurn = true, action, errorState } = await this.attempt(state, input);
      this.messages.push(...messages);
      this.isWaiting = waits;
      this.current = waits ? state : (errorState ?? this.after(state, action));
      state = waits || !keepTurn ? undefined : this.current;
    }
    return this.messages.slice(firstMessage);
  }

  /** The variables of the last conversation stay until the next begins, so that a test can look at them. */
  private begin(): State {
    for (const [name, type] of Object.entries(this.definition.variables))
      this.variables.set(name, own(this.options.variables ?? {}, name) ?? null, type);
    return this.definition.states[0];
  }

  private async attempt(state: State, input: UserMessage): Promise<Step & { errorState?: State }> {
    try {
      return await this.run(state, input);
    } catch (thrown) {
      if (thrown instanceof FlowError) throw thrown;
      const errorState = this.named(state.transitions.error ?? this.definition.defaults.error);
      if (errorState && errorState !== state) return { errorState };
      throw this.failure(state, messageOf(thrown));
    }
  }

  private async run(state: State, input: UserMessage): Promise<Step> {
    const builtIn = own(BUILT_INS, state.component);
    const properties = this.propertiesOf(state, builtIn !== undefined);
    if (builtIn) return builtIn.run(properties, this.variables, this.isWaiting ? input : undefined);

    const response = await this.backend.invoke(
      state.component,
      componentRequest(this.variables.context, properties, input, state.name),
    );
    this.variables.context = response.context;
    return stepOf(response);
  }

  private propertiesOf(state: State, isBuiltIn: boolean): DataMap {
    return mapValues(state.properties, (given, key) =>
      mapScalars(given, (value) => {
        try {
          return typeof value === "string"
            ? fill(value, this.variables, state.component === "System.SetVariable")
            : value;
        } catch (thrown) {
          // ODA may hand a component an expression that it could not resolve, as it is.
          if (thrown instanceof MissingValue && !isBuiltIn && /^\$\{[^}]*\}$/.test(value as string)) return value;
          throw thrown instanceof TemplateError ? this.failure(state, thrown.message, ["properties", key]) : thrown;
        }
      }),
    );
  }

  /** A mapped action comes first, then `next` or `return`, and then the state that stands below. */
  private after(state: State, action = ""): State | undefined {
    const { states, defaults } = this.definition;
    const { actions, next, return: ending } = state.transitions;
    const target = own(actions, action) ?? own(defaults.actions, action) ?? next;
    if (target !== undefined) return this.named(target);
    return ending === undefined ? states[states.indexOf(state) + 1] : undefined;
  }

  private named(name: string | undefined): State | undefined {
    return this.definition.states.find((state) => state.name === name);
  }

  private failure({ name }: State, message: string, path: string[] = []): FlowError {
    return new FlowError([
      { line: this.definition.lineOf(["states", name, ...path]), message: `in the state ${name}, ${message}` },
    ]);
  }
}
