// What travels between a digital assistant and a component service, as far as the mocks use it.

export interface Scope {
  scope?: string;
  variables: Record<string, { type: string; entity: boolean; value: unknown }>;
  parent?: Scope;
}

export interface Button {
  type: string;
  label?: string;
  postback?: unknown;
}

export interface Field {
  label?: string | null;
  value?: unknown;
}

/** A message of the bot, in ODA's conversation message model. */
export interface Message {
  type: string;
  text?: string;
  headerText?: string;
  footerText?: string;
  headings?: { label: string }[];
  rows?: { fields: Field[] }[];
  forms?: { title?: string; fields: Field[] }[];
  cards?: { title: string; description?: string; actions?: Button[] }[];
  actions?: Button[];
  globalActions?: Button[];
}

export type UserMessage = { type: "text"; text: string } | { type: "postback"; postback: unknown };

export interface ComponentResponse {
  context: Scope;
  action?: string;
  keepTurn: boolean;
  transition: boolean;
  messages?: { messagePayload: Message }[];
}

export function componentRequest(
  context: Scope,
  properties: object,
  messagePayload: UserMessage,
  state?: string,
): object {
  const channelConversation = { botId: "mock", sessionId: "1", type: "websdk", userId: "1", channelId: "1" };
  return {
    botId: "mock",
    platformVersion: "1.1",
    state,
    properties,
    context,
    message: {
      id: "1",
      tenantId: "mock",
      createdOn: new Date().toISOString(),
      retryCount: 0,
      channelConversation,
      messagePayload,
    },
  };
}

/** What a response means for the dialog. */
export interface ComponentStep {
  /** There is none if the component named none, or waits. */
  action?: string;
  /** True if the component made no transition, so that the next input comes back to it. */
  waits: boolean;
  keepTurn: boolean;
  messages: Message[];
}

export function stepOf({ action, transition, keepTurn, messages }: ComponentResponse): ComponentStep {
  return {
    action,
    waits: !transition,
    keepTurn,
    messages: (messages ?? []).map(({ messagePayload }) => messagePayload),
  };
}

export function buttonsOf({ actions = [], globalActions = [], cards = [] }: Message): Button[] {
  return [...cards.flatMap((card) => card.actions ?? []), ...actions, ...globalActions];
}

/** What pressing the latest button with this label sends. */
export function pressed(label: string, messages: Message[]): UserMessage {
  const buttons = messages.flatMap(buttonsOf).filter(({ type }) => type === "postback");
  const button = buttons.reverse().find((each) => each.label === label);
  if (button) return { type: "postback", postback: button.postback };
  throw new Error(
    `There is no button "${label}". The buttons so far: ${[...new Set(buttons.map((each) => each.label))].join(", ") || "none"}.`,
  );
}
