import express, { type NextFunction, type Request, type Response } from "express";
import { join } from "node:path";
import { PACKAGE_ROOT, readExamples, startStage, type Stage } from "../examples/stage";
import { loadFlow } from "../mock/flow/flow";
import type { Message, UserMessage } from "../mock/protocol";
import { messageOf } from "../src/errors";
import { createService } from "../src/service/app";
import { listen, type Listening } from "../src/service/listen";
import { BODY_LIMIT } from "../src/service/refusal";
import { readSettings } from "../src/service/settings";
import { toText } from "../src/text/decoder";
import { xmlCharset } from "../src/xml/encoding";

const PUBLIC = join(PACKAGE_ROOT, "playground", "public");
const MOST_TURNS = 200;
const HEADERS = {
  "content-security-policy":
    "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

/** Starts the service, the examples' servers and the page. It takes no connection from the environment. */
export async function startPlayground(givenPort?: string): Promise<Listening & { simulatorUrl: string }> {
  const { port } = readSettings({ PORT: givenPort });
  const stage = await startStage();
  let url = "";

  const app = express().disable("x-powered-by").use(ownPageOnly);
  app.get("/", (_, response) => response.redirect("/playground"));
  app.get("/playground", (_, response) => response.sendFile("index.html", { root: PUBLIC }));
  app.get("/playground/style.css", (_, response) => response.sendFile("style.css", { root: PUBLIC }));
  app.get("/playground/page.js", (_, response) =>
    response.sendFile("page.js", { root: join(PACKAGE_ROOT, "dist", "playground") }),
  );
  app.get("/playground/examples", (_, response) => void response.json(readExamples()));
  app.post("/playground/text", express.raw({ limit: BODY_LIMIT }), (request, response) => {
    response.json({ text: toText(request.body as Buffer, xmlCharset({})) });
  });
  app.post(
    "/playground/chat",
    express.json(),
    async (request, response) => void response.json(await chat(request.body as Chat, url, stage)),
  );
  app.use(createService({ environment: stage.environment, components: stage.components }));
  app.use(
    (thrown: unknown, _request: Request, response: Response, _next: NextFunction) =>
      void response.status(400).json({ error: messageOf(thrown) }),
  );

  const server = await listen(app, { port }).catch(async (thrown: unknown) => {
    await stage.stop();
    throw thrown;
  });
  url = server.url;
  return { url, simulatorUrl: stage.simulator.url, stop: () => server.stop().then(() => stage.stop()) };
}

/** There is no login, so another site must not get in: not by a request across origins, nor by pointing its name here. */
function ownPageOnly(request: Request, response: Response, next: NextFunction): void {
  const { host = "", origin = `http://${host}` } = request.headers;
  const isOwnName = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/.test(host);
  const isLink = request.method === "GET" && request.get("sec-fetch-dest") === "document";
  const isOwnPage =
    origin === `http://${host}` &&
    (isLink || ["same-origin", "none"].includes(request.get("sec-fetch-site") ?? "none"));
  response.set(HEADERS);
  if (isOwnName && isOwnPage) next();
  else response.status(403).json({ error: "The playground answers its own page only." });
}

interface Chat {
  example: string;
  inputs: UserMessage[];
}

/** Plays a conversation from its start, so that the server keeps nothing between turns. */
async function chat(
  { example, inputs }: Chat,
  url: string,
  { customParameters }: Stage,
): Promise<{ messages: Message[]; variables: object; state?: string }> {
  const found = readExamples().find(({ name }) => name === example);
  if (!found) throw new Error("There is no such example.");
  if (inputs.length > MOST_TURNS) throw new Error("This conversation is too long. Start again.");
  const flow = await loadFlow(found.flow, { service: { url }, customParameters });
  let messages: Message[] = [];
  for (const input of inputs) messages = await flow.send(input);
  return { messages, variables: flow.variables.all(), state: flow.state };
}
