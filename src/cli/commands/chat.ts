import type { Command } from "commander";
import { createInterface } from "node:readline";
import { buttonsOf } from "../../../mock/protocol";
import { renderMessage } from "../../../mock/render";
import { withDialog, withDialogFlags, type DialogFlags } from "../dialog-flags";
import { readInput } from "../input";
import { print, tell } from "../output";

export function addChat(program: Command): void {
  const command = program
    .command("chat")
    .description("talk to a YAML dialog flow")
    .argument("<flow>", "the flow's file");
  withDialogFlags(command)
    .addHelpText(
      "after",
      `
Type a button's label to press it, /variables to see the variables, and Ctrl+D to leave.

Examples:
  oda-xml chat examples/invoices/flow.yaml --simulator
  oda-xml chat flow.yaml --service http://127.0.0.1:3000`,
    )
    .action(chat);
}

async function chat(file: string, flags: DialogFlags): Promise<void> {
  const { loadFlow } = await import("../../../mock/flow/flow.js");
  const yaml = await readInput(file);
  await withDialog(flags, async (options) => {
    const flow = await loadFlow(yaml, options);
    const isTerminal = process.stdin.isTTY;
    const lines = createInterface({ input: process.stdin, output: isTerminal ? process.stdout : undefined });
    let isOpen = true;
    lines.once("close", () => (isOpen = false));
    if (isTerminal) tell("Say anything to begin. Ctrl+D leaves.");
    let labels: string[] = [];
    try {
      lines.prompt();
      for await (const line of lines) {
        const text = line.trim();
        if (!isTerminal) await print(`> ${text}`);
        if (text === "/variables") await print(JSON.stringify(flow.variables.all(), null, 2));
        else if (text) {
          const label = labels.find((each) =>
            [each, `[${each}]`].some((form) => form.toLowerCase() === text.toLowerCase()),
          );
          const messages = await (label === undefined ? flow.say(text) : flow.press(label));
          labels = messages.flatMap(buttonsOf).flatMap((button) => (button.type === "postback" && button.label) || []);
          await print(messages.map(renderMessage).join("\n"));
        }
        if (isOpen) lines.prompt();
      }
    } finally {
      lines.close();
    }
  });
}
