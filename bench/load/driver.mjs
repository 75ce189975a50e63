import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { componentRequest } from "../../dist/mock/protocol.js";
import { CLI, startNode } from "../../scripts/child.mjs";

const MOST_CALLS = 100_000;

/** The service as in production, with its login and its log, but on loopback. */
export const startOurs = (env) =>
  startNode([CLI, "serve"], { env: { HOST: "127.0.0.1", ODA_XML_USERNAME: "oda", ODA_XML_PASSWORD: "bench", ...env } });

/** Calls a component over several connections, until the time or the count is used up. Nothing is retried. */
export async function drive(url, component, properties, { connections = 16, seconds = 60, calls = MOST_CALLS }) {
  const names = { responseVariableName: "out", errorCodeVariableName: "code" };
  const body = Buffer.from(
    JSON.stringify(componentRequest({ variables: {} }, { ...names, ...properties }, { type: "text", text: "" })),
  );
  const agent = new Agent({ keepAlive: true });
  const options = { method: "POST", agent, auth: "oda:bench", headers: { "content-type": "application/json" } };
  const [outcomes, latencies] = [{}, []];
  const start = performance.now();

  async function callOnce() {
    const [response] = await once(
      request(`${url}/components/${component}`, { ...options, signal: AbortSignal.timeout(30_000) }).end(body),
      "response",
    );
    const reply = await text(response);
    if (response.statusCode !== 200) return `status ${response.statusCode}`;
    const { action, context } = JSON.parse(reply);
    return action === "failure" ? `failure ${context.variables.code.value}` : action;
  }

  let begun = 0;
  async function work() {
    while (begun++ < calls && performance.now() - start < seconds * 1000) {
      const sent = performance.now();
      const outcome = await callOnce().catch(({ code }) => `lost ${code}`);
      latencies.push(performance.now() - sent);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  }

  await Promise.all(Array.from({ length: connections }, work));
  agent.destroy();
  latencies.sort((a, b) => a - b);
  const count = latencies.length;
  return {
    count,
    outcomes,
    rate: (count / (performance.now() - start)) * 1000,
    p99: latencies[Math.floor(count * 0.99)],
    slowest: latencies.at(-1),
  };
}
