import { describe, expect, test } from "vitest";
import { jsonToXml, parseJson, xmlToJson } from "../../main";
import { failure } from "../support/failure.mjs";

const line = (data, options) => jsonToXml(data, { headless: true, renderOpts: { pretty: false }, ...options });

describe("lists", () => {
  test.each([
    [[{ a: 1 }, { b: 2 }, { a: 3 }], {}, "<root><a>1</a><b>2</b><a>3</a></root>"],
    [
      [
        { a: 1, b: 2 },
        { a: 3, b: 4 },
      ],
      {},
      "<root><item><a>1</a><b>2</b></item><item><a>3</a><b>4</b></item></root>",
    ],
    [["xy", 2], {}, "<root><item>xy</item><item>2</item></root>"],
    [[], {}, "<root/>"],
    [{ r: [{ a: 1 }, { b: 2 }] }, {}, "<r><a>1</a><b>2</b></r>"],
    [{ r: [{ a: 1, b: 2 }] }, {}, "<root><r><a>1</a><b>2</b></r></root>"],
    [{ m: { row: [[1, 2], [3]] } }, { itemName: "c" }, "<m><row><c>1</c><c>2</c></row><row><c>3</c></row></m>"],
    [[{ "@id": 1 }, { "@id": 2 }], { shape: "simple" }, '<root><item id="1"/><item id="2"/></root>'],
    [{ a: 1 }, { shape: "parker" }, "<root><a>1</a></root>"],
  ])("%j", (data, options, xml) => expect(line(data, options)).toBe(xml));
});

test("values keep their digits", () => {
  expect(line({ r: { a: parseJson("1.10e400"), b: 2n ** 70n, d: new Date(0) } })).toBe(
    "<r><a>1.10e400</a><b>1180591620717411303424</b><d>1970-01-01T00:00:00.000Z</d></r>",
  );
});

test("nulls: nil declares its prefix, and reads back", () => {
  const data = { r: { a: null, b: [null, "1"] } };
  expect(
    xmlToJson(line(data, { shape: "simple", nulls: "nil" }), {
      shape: "simple",
      nil: true,
      mode: "exact",
      stripNamespaces: true,
    }),
  ).toEqual(data);
});

test("a character outside the declared encoding is a reference, in CDATA too", () => {
  const xml = jsonToXml({ a: { $: { k: "€é" }, _: "<🙂\r" } }, { cdata: true, xmldec: { encoding: "ISO-8859-1" } });
  expect(xml).toContain('k="&#x20AC;é"');
  expect(xmlToJson(Buffer.from(xml, "latin1"), { mode: "exact" })).toEqual({ a: { $: { k: "€é" }, _: "<🙂\r" } });
});

test("mixed content is not indented outside xml2js's shape", () => {
  expect(jsonToXml(["d", ["p", "a ", ["b", ["i", "c"]]]], { shape: "jsonml", headless: true })).toBe(
    "<d>\n  <p>a <b><i>c</i></b></p>\n</d>",
  );
  expect(jsonToXml({ p: { b: "c", _: "a" } }, { shape: "simple", headless: true })).toBe("<p><b>c</b>a</p>");
});

test("compact writes what stands around the root", () => {
  const xml = '<?xml version="1.0"?><!DOCTYPE a><!--x--><a><![CDATA[<]]></a><?go on?>';
  expect(jsonToXml(xmlToJson(xml, { shape: "compact" }), { shape: "compact", renderOpts: null })).toBe(xml);
});

test("a namespace that the data declares too is written once", () => {
  expect(line({ r: { $: { xmlns: "u" } } }, { namespaces: { "": "u" } })).toBe('<r xmlns="u"/>');
});

const element = (...elements) => ({ elements: [{ type: "element", name: "a", elements }] });

test.each([
  [{ r: { row: ["ok", "\u0001"] } }, {}, /^r\.row\[1\] holds the character U\+0001/],
  [{ r: { $: { k: "\ud800" } } }, {}, /^r\.k holds/],
  [{ r: [{ x: { "a><b": 1 } }] }, {}, /^r\.x\[0\]\.a><b cannot be written/],
  [{ r: { "": 1 } }, {}, /not an XML name/],
  [{ r: { $: { k: {} } } }, {}, /is a map/],
  [{ r: { $: "k" } }, {}, /attributes/],
  [{ r: { m: new Map([[1, 2]]) } }, {}, /r\.m is a Map/],
  [{ r: { $: { "a b": 1, a_b: 2 } } }, { invalidNames: "rename" }, /repeats the attribute a_b/],
  [{ r: { $: { xmlns: "a" } } }, { namespaces: { "": "b" } }, /repeats/],
  [{ 漢: 1 }, { xmldec: { encoding: "us-ascii" } }, /us-ascii lacks/],
  [element({ type: "comment", comment: "--><b/><!--" }), { shape: "ordered" }, /comment/],
  [element({ type: "instruction", name: "p", instruction: "?><b/>" }), { shape: "ordered" }, /instruction/],
  [{ elements: [{ type: "doctype", doctype: "a><!-- x --" }, ...element().elements] }, { shape: "ordered" }, /doctype/],
  [{ elements: [...element().elements, ...element().elements] }, { shape: "ordered" }, /second root/],
  [{ elements: [] }, { shape: "ordered" }, /no root/],
  [{ _declaration: { _attributes: { version: '1.0"?><b' } }, a: {} }, { shape: "compact" }, /declaration/],
  [{ a: 1 }, { shape: "jsonml" }, /starts with its name/],
])("%j is not writable", (data, options, reason) => {
  expect(failure(() => jsonToXml(data, options))).toMatchObject({
    code: "NOT_WRITABLE",
    reason: expect.stringMatching(reason),
  });
});

test.each([
  { renderOpts: { indent: "--" } },
  { renderOpts: { prety: true } },
  { doctype: { sysID: '"><x' } },
  { xmldec: { encoding: "nonesuch" } },
  { namespaces: { "a b": "u" } },
  { itemName: "1" },
  { shape: "ordered", rootName: "r" },
  { shape: "ordered", renderOpts: { pretty: true } },
  { shape: "jsonml", nulls: "omit" },
])("%j is a bad option", (options) => expect(failure(() => jsonToXml({ a: 1 }, options)).code).toBe("BAD_OPTION"));

test("endless or oversized data is too large", () => {
  const circle = {};
  circle.self = circle;
  expect(failure(() => jsonToXml(circle)).code).toBe("TOO_LARGE");
  expect(failure(() => jsonToXml(circle, { maxDepth: 1e6, renderOpts: null })).code).toBe("TOO_LARGE");
  expect(failure(() => jsonToXml({ a: "x".repeat(100) }, { maxBytes: 100 })).code).toBe("TOO_LARGE");
});

test("renaming keeps a colon only after a prefix", () => {
  expect(line({ r: { "10:30": 1, "Total:": 2, "p:a b": 3 } }, { invalidNames: "rename" })).toBe(
    "<r><_10_30>1</_10_30><Total_>2</Total_><p:a_b>3</p:a_b></r>",
  );
});
