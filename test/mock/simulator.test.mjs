import { expect, onTestFinished, test } from "vitest";
import { runReport } from "../../main";
import { startBipSimulator } from "../../mock";
import { envelope, SOAP_11, SOAP_12 } from "../support/server.mjs";

const V2 = "http://xmlns.oracle.com/oxp/service/v2";
const PATH = "<reportAbsolutePath>/Custom/Invoices.xdo</reportAbsolutePath>";
const LOGIN = "<userID>demo</userID><password>demo-password</password>";

async function start(options) {
  const simulator = await startBipSimulator(options);
  onTestFinished(() => simulator.stop());
  return simulator;
}

test.each([
  ["a sound request", {}, 200, /reportBytes/],
  ["the other SOAP version", { soap: SOAP_12 }, 500, /envelope must be in the namespace/],
  ["the other content type", { type: "application/soap+xml" }, 415, /^$/],
  ["another service's namespace", { namespace: `${V2}x` }, 500, /must be in the namespace/],
  [
    "elements out of order",
    { request: `${PATH}<attributeFormat>xml</attributeFormat>` },
    500,
    /attributeFormat.* out of order/,
  ],
  [
    "parameters without their wrapper",
    { request: `<parameterNameValues><item/></parameterNameValues>${PATH}` },
    500,
    /item.* unknown/,
  ],
  ["no login", { login: "" }, 500, /AccessDeniedException/],
])(
  "answers %s",
  async (_, { soap = SOAP_11, type = "text/xml", namespace = V2, request = PATH, login = LOGIN }, status, text) => {
    const body = envelope(
      `<runReport xmlns="${namespace}"><reportRequest>${request}</reportRequest>${login}</runReport>`,
      soap,
    );
    const response = await fetch(`${(await start()).url}/xmlpserver/services/v2/ReportService`, {
      method: "POST",
      headers: { "content-type": type },
      body,
    });
    expect([response.status, await response.text()]).toEqual([status, expect.stringMatching(text)]);
  },
);

test("serves a user's own report, and samples with nested and sibling groups", async () => {
  const reports = {
    "/Mine.xdo": {
      parameters: { P_ID: "ID" },
      groups: {
        G_1: [
          { ID: 1, A: "x" },
          { ID: 2, A: "y" },
        ],
      },
    },
  };
  const { url, token } = await start({ reports });
  const run = (reportPath, more) => runReport({ url, token, reportPath, ...more });
  expect((await run("/Mine.xdo", { parameters: { P_ID: 2 } })).rows).toEqual([{ ID: "2", A: "y" }]);
  expect((await run("/Custom/Orders.xdo")).rows.map(({ G_LINE }) => G_LINE.length)).toEqual([2, 1]);
  expect(await run("/Custom/Import Summary.xdo", { rowGroup: "G_2" })).toMatchObject({
    totalCount: 2,
    groups: ["G_1", "G_2", "G_3"],
  });
});
