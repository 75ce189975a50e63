import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { resolve } from "node:path";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseAllDocuments } from "yaml";
import { componentRequest } from "../../mock/protocol";
import { createFunctionHandler, startService } from "../../src/service";
import { scratch } from "../support/command.mjs";
import { failure } from "../support/failure.mjs";

const manifests = (file) =>
  parseAllDocuments(readFileSync(`deploy/kubernetes/${file}`, "utf8")).map((document) => document.toJS());

test("the manifests' secret starts a service once it is filled in, and their probes pass", async () => {
  const [{ metadata, stringData }] = manifests("secret.yaml");
  const [deployment, , autoscaler] = manifests("service.yaml");
  const [container] = deployment.spec.template.spec.containers;
  expect([container.envFrom[0].secretRef.name, autoscaler.spec.scaleTargetRef.name]).toEqual([
    metadata.name,
    deployment.metadata.name,
  ]);

  const local = { HOST: "127.0.0.1", PORT: "0", ODA_XML_LOG_LEVEL: "silent" };
  await expect(startService({ environment: { ...stringData, ...local } })).rejects.toThrow(/ODA_XML_PASSWORD/);
  const filled = Object.fromEntries(Object.entries(stringData).map(([name, value]) => [name, value || "filled"]));
  const service = await startService({ environment: { ...filled, ...local } });
  onTestFinished(() => void service.stop());
  for (const probe of [container.readinessProbe, container.livenessProbe])
    expect((await fetch(service.url + probe.httpGet.path)).status).toBe(200);
});

test("a function refuses to start without a login", () =>
  expect(failure(() => createFunctionHandler({ environment: {} })).code).toBe("BAD_OPTION"));

test.skipIf(process.platform === "win32")("the OCI entry point answers through the real FDK", async () => {
  const path = scratch({ "func.js": readFileSync("deploy/oci/func.js") });
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/oda-xml-components"));
  symlinkSync(resolve("node_modules/@fnproject"), path("node_modules/@fnproject"));
  const env = {
    FN_FORMAT: "http-stream",
    FN_LISTENER: `unix:${path("fn.sock")}`,
    ODA_XML_USERNAME: "oda",
    ODA_XML_PASSWORD: "pw",
  };
  const child = spawn(process.execPath, ["func.js"], { cwd: path(), env, stdio: "ignore" });
  onTestFinished(() => void child.kill());
  await vi.waitUntil(() => existsSync(path("fn.sock")), 20_000);

  async function call(method, route, body = "", login = "oda:pw") {
    const headers = {
      "Fn-Call-Id": "c1",
      "Fn-Http-Method": method,
      "Fn-Http-Request-Url": `/v1${route}`,
      "Fn-Http-H-Authorization": `Basic ${btoa(login)}`,
    };
    const [response] = await once(
      request({ socketPath: path("fn.sock"), method: "POST", path: "/call", headers }).end(body),
      "response",
    );
    return { status: Number(response.headers["fn-http-status"]), body: await json(response) };
  }

  const text = "漢".repeat(100_000);
  const body = JSON.stringify(
    componentRequest(
      { variables: {} },
      { xmlString: `<a>${text}</a>`, responseVariableName: "out" },
      { type: "text", text: "" },
    ),
  );
  expect((await call("POST", "/components/XmlToJson", body)).body.context.variables.out.value).toEqual({ a: text });
  expect((await call("GET", "/components")).body.components).toHaveLength(9);
  const refused = [
    await call("GET", "/components", "", "oda:no"),
    await call("POST", "/components/XmlToJson", "{"),
    await call("POST", "/components/None", body),
  ];
  expect(refused.map(({ status }) => status)).toEqual([401, 400, 404]);
});
