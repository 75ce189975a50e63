import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { runReport } from "../../main";
import { startBipSimulator } from "../../mock";
import { rejection } from "../support/failure.mjs";
import { envelope, fault, reportReply, serve } from "../support/server.mjs";

let simulator;
beforeAll(async () => (simulator = await startBipSimulator({ password: "p&ss<wörd" })));
afterEach(() => Object.assign(simulator.recover(), { chunkBytes: undefined }).requests.splice(0));
afterAll(() => simulator.stop());

const run = (options) =>
  runReport({
    url: simulator.url,
    username: "demo",
    password: "p&ss<wörd",
    reportPath: "/Custom/Invoices.xdo",
    ...options,
  });

describe.each(["", "/xmlpserver/services/v2/ReportService?WSDL", "/xmlpserver/services/PublicReportService/"])(
  "at %j",
  (path) => {
    const runThere = (options) => run({ url: simulator.url + path, ...options });

    test("parameters filter the rows", async () => {
      const parameters = { P_SUPPLIER: ["Müller & Söhne", "Harbour Freight"], p_status: "Paid" };
      const report = await runThere({ parameters, template: "Main", locale: "de-DE", maxRows: 1 });
      expect(report).toMatchObject({
        rowCount: 1,
        totalCount: 4,
        truncated: true,
        parameters: { P_STATUS: "Paid" },
        groups: ["G_1"],
      });
      expect(report.rows).toEqual([
        {
          INVOICE_NUM: "000431",
          SUPPLIER: "Harbour Freight",
          AMOUNT: "1425.35",
          CURRENCY: "USD",
          DUE_DATE: "2027-01-13",
          STATUS: "Paid",
          NOTE: "",
        },
      ]);
    });

    test.each(["xml", "CSV", "pdf"])("%s in chunks equals the whole", async (format) => {
      const whole = await runThere({ format });
      simulator.chunkBytes = 61;
      expect(await runThere({ format })).toEqual(whole);
      expect(simulator.requests.length).toBeGreaterThan(2);
    });

    test("a wrong login is tried once", async () => {
      expect((await rejection(runThere({ password: "wrong" }))).code).toBe("AUTH_FAILED");
      expect(simulator.requests).toHaveLength(1);
    });

    test("a missing report is NOT_FOUND", async () =>
      expect((await rejection(runThere({ reportPath: "/None.xdo" }))).code).toBe("NOT_FOUND"));
  },
);

test("a token works where a header is read, and is refused elsewhere", async () => {
  const login = { username: undefined, password: undefined, token: simulator.token };
  expect((await run(login)).totalCount).toBe(24);
  expect((await rejection(run({ ...login, url: `${simulator.url}/xmlpserver/services/v2/ReportService` }))).code).toBe(
    "BAD_PROPERTY",
  );
});

test("CSV and XML give the same rows", async () =>
  expect((await run({ format: "csv", types: true })).rows).toEqual((await run({ types: true })).rows));

test("two passing failures are retried, and a third is not", async () => {
  simulator.fail("reset").fail({ status: 502 });
  expect((await run()).totalCount).toBe(24);
  simulator.fail({ status: 504 }, 3);
  expect((await rejection(run())).code).toBe("HTTP_ERROR");
  expect(simulator.requests).toHaveLength(6);
});

test.each([
  ["stall", "TIMEOUT"],
  ["trickle", "TIMEOUT"],
  ["cut", "BAD_RESPONSE"],
  ["garbage", "BAD_RESPONSE"],
  ["page", "BAD_RESPONSE"],
  ["oversized", "TOO_LARGE"],
  [{ fault: "ORA-01722: invalid number" }, "SOAP_FAULT"],
  [{ fault: "User does not have permission to run the report" }, "AUTH_FAILED"],
])("%j is %s", async (mishap, code) => {
  simulator.fail(mishap);
  expect((await rejection(run({ timeoutSeconds: code === "TIMEOUT" ? 0.3 : 50 }))).code).toBe(code);
  expect(simulator.requests).toHaveLength(1);
});

test("a login in the body follows no redirect to another origin", async () => {
  const other = await serve(() => "");
  const { url } = await serve(() => ({ status: 307, headers: { location: other.url } }));
  expect((await rejection(run({ url: `${url}/v2/ReportService` }))).code).toBe("BAD_RESPONSE");
  expect(other.requests).toEqual([]);
});

describe("chunks", () => {
  const chunk = (text, offset) =>
    envelope(
      `<downloadReportDataChunkResponse><downloadReportDataChunkReturn><reportDataChunk>${btoa(text)}</reportDataChunk><reportDataOffset>${offset}</reportDataOffset></downloadReportDataChunkReturn></downloadReportDataChunkResponse>`,
    );
  const inTurn = (...replies) => serve((_request, _response, count) => replies[count - 1]);
  const first = reportReply("<D><G><A>", "<reportFileID>f</reportFileID>");

  test("go on from the bytes that the first reply brought", async () => {
    const { url, requests } = await inTurn(first, chunk("1</A></G>", 18), chunk("</D>", 18), chunk("", -1));
    expect((await run({ url })).rows).toEqual([{ A: "1" }]);
    expect(requests.slice(1).map(({ body }) => /<beginIdx>(\d+)/.exec(body)[1])).toEqual(["9", "18", "22"]);
  });

  test.each([chunk("", 9), chunk("1", 99), chunk("1</A>", -1)])(
    "that stand still, skip or end early are refused",
    async (reply) => {
      expect((await rejection(run({ url: (await inTurn(first, reply)).url }))).code).toBe("BAD_RESPONSE");
    },
  );
});

test("a login fault is not retried, even under a status that would be", async () => {
  const { url, requests } = await serve(() => ({ status: 503, body: fault("Failed to log into BI Publisher") }));
  expect([(await rejection(run({ url }))).code, requests.length]).toEqual(["AUTH_FAILED", 1]);
});
