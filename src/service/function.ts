import { badOption } from "../options";
import { ServiceCore, type ServiceOptions, type Trace } from "./core";
import { refusal, type Answer } from "./refusal";

/** The part of the Fn FDK's context that an API gateway fills. */
export interface FunctionContext {
  callID?: string;
  responseContentType?: string;
  httpGateway: {
    method: string | null;
    requestURL: string | null;
    statusCode?: number;
    getHeader(name: string): string | null;
    setResponseHeader(name: string, value: string): void;
  };
}

/** The service as an OCI Functions handler, for `fdk.handle`. It needs a login, since a gateway is never on loopback. */
export function createFunctionHandler(
  options: ServiceOptions = {},
): (input: unknown, context: FunctionContext) => Promise<unknown> {
  const core = new ServiceCore(options);
  if (!core.settings.login) throw badOption("a function needs ODA_XML_USERNAME and ODA_XML_PASSWORD");

  async function answer(input: unknown, gateway: FunctionContext["httpGateway"], trace: Trace): Promise<Answer> {
    // The gateway puts a prefix of its own before the routes.
    const path = (gateway.requestURL ?? "").split("?")[0].replace(/\/$/, "");
    const name = /\/components\/([^/]+)$/.exec(path)?.[1];
    if (gateway.method === "GET" && path.endsWith("/healthz")) return { status: 200, body: { status: "ok" } };
    if (!core.isLoggedIn(gateway.getHeader("Authorization") ?? undefined)) return refusal(401, trace.requestId);
    if (gateway.method === "GET" && path.endsWith("/components")) return { status: 200, body: core.shell.metadata };
    return gateway.method === "POST" && name ? core.invoke(name, parsed(input), trace) : refusal(404, trace.requestId);
  }

  return async (input, context) => {
    const startedAt = performance.now();
    const gateway = context.httpGateway;
    const trace = core.startTrace(context.callID);
    const { status, headers, body } = await answer(input, gateway, trace);
    gateway.statusCode = status;
    context.responseContentType = "application/json";
    for (const [name, value] of Object.entries({ ...headers, "x-request-id": trace.requestId }))
      gateway.setResponseHeader(name, value);
    core.finish(trace, gateway.method ?? "", status, startedAt);
    return body;
  };
}

/** Nothing, for a body that is not JSON, which is then refused like any other that is not a request. */
function parsed(input: unknown): unknown {
  try {
    return Buffer.isBuffer(input) ? JSON.parse(input.toString()) : input;
  } catch {
    return undefined;
  }
}
