import type { Message, UserMessage } from "../../mock/protocol";
import { bubbleOf, plainBubble } from "./bubbles";
import { find, make } from "./dom";
import { post } from "./service";

interface Example {
  name: string;
  flow: string;
  conversation: string;
}

interface Turn {
  messages: Message[];
  variables: object;
  state?: string;
}

/** The tab that talks to an example flow. */
export class ChatTab {
  private readonly log = find("#log");
  private readonly choice = find<HTMLSelectElement>("#example");
  private readonly utterance = find<HTMLInputElement>("#utterance");
  private examples: Example[] = [];
  private inputs: UserMessage[] = [];
  /** Turns wait for each other, as each builds on the last. */
  private queue: Promise<void>;

  constructor() {
    this.queue = this.load();
    this.choice.addEventListener("input", () => this.enqueue(() => this.restart()));
    find("#restart").addEventListener("click", () => this.enqueue(() => this.restart()));
    find("#say").addEventListener("submit", (event) => {
      event.preventDefault();
      const text = this.utterance.value.trim();
      this.utterance.value = "";
      if (text) this.enqueue(() => this.send(text, { type: "text", text }));
    });
  }

  private enqueue(step: () => Promise<void> | void): void {
    this.queue = this.queue.then(step).catch(({ message }: Error) => this.add(plainBubble("failure", message)));
  }

  private async load(): Promise<void> {
    this.examples = (await (await fetch("/playground/examples")).json()) as Example[];
    this.choice.replaceChildren(...this.examples.map(({ name }) => make("option", "", name)));
    this.restart();
  }

  private restart(): void {
    const { flow, conversation } = this.examples[this.choice.selectedIndex];
    const opening = [...conversation.matchAll(/^> ([^[].*)$/gm)].slice(0, 2).map(([, line]) => `“${line}”`);
    this.inputs = [];
    this.log.replaceChildren();
    find("#flow").textContent = flow;
    find("#chat-hint").textContent = `Try ${opening.join(", then ")}`;
    this.showState({ variables: {} });
  }

  private async send(shown: string, input: UserMessage): Promise<void> {
    this.add(plainBubble("user", shown));
    const turn = await post<Turn>("/playground/chat", { example: this.choice.value, inputs: [...this.inputs, input] });
    this.inputs.push(input);
    for (const message of turn.messages) {
      this.add(
        bubbleOf(message, ({ label = "", postback }) => {
          this.utterance.focus();
          this.enqueue(() => this.send(label, { type: "postback", postback }));
        }),
      );
    }
    this.showState(turn);
  }

  private add(bubble: HTMLElement): void {
    this.log.append(bubble);
    this.log.scrollTop = this.log.scrollHeight;
  }

  private showState({ variables, state }: Omit<Turn, "messages">): void {
    find("#variables").textContent = JSON.stringify(variables, null, 2);
    find("#chat-state").textContent = state ? `Waiting in ${state}` : "The next message starts the flow.";
  }
}
