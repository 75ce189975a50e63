import type { Message } from "../protocol";
import { renderMessage } from "../render";
import type { Flow } from "./flow";

/** Sends one line of a script: `[label]` presses a button, and anything else is typed. */
function sendLine(flow: Flow, line: string): Promise<Message[]> {
  const label = /^\[(.+)\]$/.exec(line)?.[1];
  return label === undefined ? flow.say(line) : flow.press(label);
}

/**
 * Plays the lines of a script that start with "> ", and gives the conversation that came of it, in the same form.
 * So a script that holds the expected answers too is its own expected result.
 */
export async function playScript(flow: Flow, script: string): Promise<string> {
  const turns: string[] = [];
  for (const [, line] of script.matchAll(/^\ufeff?> (.*)$/gm)) {
    const messages = await sendLine(flow, line.trim());
    turns.push([`> ${line.trim()}`, ...messages.map(renderMessage)].join("\n"));
  }
  return `${turns.join("\n\n")}\n`;
}
