import { expect, test } from "vitest";
import { jsonToXml, parseJson, xmlToJson } from "../../main";
import { failure } from "../support/failure.mjs";

const mapping = {
  path: "invoice",
  fields: {
    id: { path: "@id", pattern: "^\\d{4}$", required: true },
    due: { type: "date" },
    paid: { path: "state/@paid", type: "boolean", default: false },
    currency: { path: "total/@currency", enum: ["EUR", "USD"] },
    total: { type: "number" },
    tags: { path: "tags/tag", list: true },
    buyer: { fields: { name: "name", note: { cdata: true } } },
  },
};
const DATA = {
  id: "0042",
  due: "2028-02-29",
  paid: true,
  currency: "EUR",
  total: 9.5,
  tags: ["a", "b"],
  buyer: { name: "A & B", note: "<i>" },
};
const XML =
  '<invoice id="0042"><due>2028-02-29</due><state paid="true"/><total currency="EUR">9.5</total><tags><tag>a</tag><tag>b</tag></tags>' +
  "<buyer><name>A &amp; B</name><note><![CDATA[<i>]]></note></buyer></invoice>";
const write = (data, options) => jsonToXml(data, { mapping, headless: true, renderOpts: null, ...options });

test("one mapping works in both directions", () => {
  expect(write(DATA)).toBe(XML);
  expect(xmlToJson(XML, { mapping })).toEqual(DATA);
  expect(xmlToJson(jsonToXml(DATA, { mapping }), { mapping })).toEqual(DATA);
});

test("an absent field is left out, or has its default, and an absent list is empty", () => {
  expect(xmlToJson('<invoice id="0001"><total/></invoice>', { mapping })).toEqual({
    id: "0001",
    paid: false,
    tags: [],
  });
});

test("its element is found inside an envelope, and nil is null", () => {
  const xml = '<s:Body><n:invoice id="0001"><n:total xsi:nil="true"/></n:invoice></s:Body>';
  expect(xmlToJson(xml, { mapping, stripNamespaces: true, nil: true })).toMatchObject({ id: "0001", total: null });
});

test("reading names every violation in one error", () => {
  const xml =
    '<invoice><due>2027-02-29</due><total currency="GBP">n/a</total><buyer><name>a</name><name>b</name><note><b/></note></buyer></invoice>';
  const { code, reason } = failure(() => xmlToJson(xml, { mapping }));
  expect(code).toBe("BAD_VALUE");
  expect(reason.match(/invoice\.[\w.]+/g)).toEqual(
    ["id", "due", "currency", "total", "buyer.name", "buyer.note"].map((name) => `invoice.${name}`),
  );
});

test("so does writing", () => {
  const { code, reason } = failure(() => write({ id: "42", total: "many", tags: "a", buyer: [] }));
  expect(code).toBe("BAD_VALUE");
  expect(reason.match(/invoice\.\w+/g)).toEqual(["invoice.id", "invoice.total", "invoice.tags", "invoice.buyer"]);
});

test("a number is written with every digit, and never read rounded", () => {
  const xml = write(parseJson('{"id": "0001", "total": 9007199254740993.10}'));
  expect(xml).toContain("<total>9007199254740993.10</total>");
  expect(failure(() => xmlToJson(xml, { mapping })).code).toBe("BAD_VALUE");
});

test("a list at the top goes inside rootName", () => {
  const list = { path: "n", list: true, type: "number" };
  expect(write([1, 2], { mapping: list, rootName: "all" })).toBe("<all><n>1</n><n>2</n></all>");
  expect(xmlToJson("<all><n>1</n><n>2</n></all>", { mapping: list })).toEqual([1, 2]);
});

test("a document without the mapping's element is refused", () =>
  expect(failure(() => xmlToJson("<other/>", { mapping })).code).toBe("BAD_VALUE"));

test.each([
  [{}, /needs a path/],
  [{ path: "a", fields: { b: { requierd: true } } }, /in mapping\.b, .*\n.*required/],
  [{ path: "a", fields: { b: { pattern: "(" } } }, /pattern/],
  [{ path: "a", fields: { b: { path: "@b", list: true } } }, /cannot be a list/],
  [{ path: "a", type: "number", fields: {} }, /no meaning/],
])("%j is a bad mapping", (given, message) => {
  expect(failure(() => xmlToJson("<a/>", { mapping: given }))).toMatchObject({
    code: "BAD_OPTION",
    message: expect.stringMatching(message),
  });
});

test("fields with one path share their elements, and must agree", () => {
  const shared = {
    path: "r",
    fields: { a: "x", b: "x", ids: { path: "l/@id", list: true }, ns: { path: "l/@n", list: true } },
  };
  expect(write({ a: "1", b: "1", ids: [1, 2], ns: [3, 4] }, { mapping: shared })).toBe(
    '<r><x>1</x><l id="1" n="3"/><l id="2" n="4"/></r>',
  );
  expect(failure(() => write({ a: "1", b: "2" }, { mapping: shared })).code).toBe("BAD_VALUE");
});

test("a null follows the option nulls", () => {
  const written = ["empty", "omit", "nil"].map((nulls) =>
    write({ a: null }, { mapping: { path: "r", fields: { a: "a" } }, nulls }),
  );
  expect(written).toEqual(["<r><a/></r>", "<r/>", expect.stringContaining('xsi:nil="true"')]);
});
