import { isGiven, isMap, kindOf, listOf, scalarText, type DataMap } from "../../src/data";
import type { Message, UserMessage } from "../protocol";
import type { Variables } from "../variables";
import { TemplateError } from "./expression";

/** What running a state came to. */
export interface Step {
  messages?: Message[];
  action?: string;
  /** The next input comes back to this state. */
  waits?: boolean;
  /** False waits for the user before the next state. */
  keepTurn?: boolean;
}

interface BuiltInState {
  required: string[];
  optional?: string[];
  /** Whether its actions are named by its values. */
  hasOwnActions?: boolean;
  /** `answer` is the user's input, if the state was waiting for it. */
  run(properties: DataMap, variables: Variables, answer: UserMessage | undefined): Step;
}

function textOf(value: unknown): string {
  const text = scalarText(value);
  if (text === undefined) throw new TemplateError(`text is needed, but the value is ${kindOf(value)}`);
  return text;
}

const say = (text: unknown): Message[] => [{ type: "text", text: textOf(text) }];
const entries = (value: unknown): unknown[] =>
  typeof value === "string" ? value.split(",").map((entry) => entry.trim()) : [...listOf(value)];
const answerText = (answer?: UserMessage): string | undefined =>
  answer?.type === "text" ? answer.text : scalarText(answer?.postback);
const isSet = (variables: Variables, name: unknown): boolean =>
  name !== undefined && isGiven(variables.get(textOf(name)));

export const BUILT_INS: Record<string, BuiltInState> = {
  "System.Output": {
    required: ["text"],
    optional: ["keepTurn"],
    run: ({ text, keepTurn }) => ({ messages: say(text), keepTurn: scalarText(keepTurn)?.toLowerCase() === "true" }),
  },

  "System.Text": {
    required: ["prompt", "variable"],
    run({ prompt, variable }, variables, answer) {
      const text = answerText(answer);
      if (text !== undefined) variables.set(textOf(variable), text);
      return isSet(variables, variable) ? {} : { messages: say(prompt), waits: true };
    },
  },

  "System.List": {
    required: ["prompt", "options"],
    optional: ["variable"],
    hasOwnActions: true,
    run({ prompt, options, variable }, variables, answer) {
      if (isSet(variables, variable)) return { action: scalarText(variables.get(textOf(variable))) };
      const choices = entries(options).map((option) =>
        isMap(option)
          ? { label: textOf(option.label), value: textOf(option.value) }
          : { label: textOf(option), value: textOf(option) },
      );
      const text = answerText(answer)?.trim().toLowerCase();
      const choice = choices.find(({ label, value }) =>
        [label.toLowerCase(), value.toLowerCase()].includes(text ?? ""),
      );
      if (choice && variable !== undefined) variables.set(textOf(variable), choice.value);
      if (choice) return { action: choice.value };
      const actions = choices.map(({ label, value }) => ({ type: "postback", label, postback: value }));
      return { messages: [{ ...say(prompt)[0], actions }], waits: true };
    },
  },

  "System.SetVariable": {
    required: ["variable"],
    optional: ["value"],
    run({ variable, value }, variables) {
      variables.set(textOf(variable), value ?? null);
      return {};
    },
  },

  "System.ResetVariables": {
    required: ["variableList"],
    run({ variableList }, variables) {
      for (const name of entries(variableList)) variables.set(textOf(name), null);
      return {};
    },
  },

  "System.Switch": {
    required: ["values"],
    optional: ["variable", "source"],
    hasOwnActions: true,
    run({ values, variable, source }, variables) {
      const value = scalarText(source ?? variables.get(textOf(variable)));
      return {
        action:
          entries(values)
            .map(textOf)
            .find((each) => each === value) ?? "NONE",
      };
    },
  },
};

/** The actions that a state with these properties can end in, or nothing if an expression decides. */
export function ownActions({ values, options }: DataMap): string[] | undefined {
  const listed = values ?? options;
  if (JSON.stringify(listed ?? "").includes("${")) return undefined;
  const names = entries(listed).map((entry) => scalarText(isMap(entry) ? entry.value : entry) ?? "");
  return values === undefined ? names : [...names, "NONE"];
}
