import { describe, expect, test } from "vitest";
import xml2js from "xml2js";
import { parseDocument, xmlToJson } from "../../main";
import { failure } from "../support/failure.mjs";

const simple = (xml, options) => xmlToJson(xml, { shape: "simple", ...options });
const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

describe("shapes", () => {
  const XML = '<r xmlns="urn:r" v="1">\n  <p>a <b>c</b></p>\n  <s> </s>\n  <e/>\n</r>';

  test.each([
    ["simple", { r: { "@xmlns": "urn:r", "@v": "1", p: { b: "c", _: "a " }, s: " ", e: "" } }],
    [
      "compact",
      {
        r: { _attributes: { xmlns: "urn:r", v: "1" }, p: { _text: "a ", b: { _text: "c" } }, s: { _text: " " }, e: {} },
      },
    ],
    ["badgerfish", { r: { "@xmlns": { $: "urn:r" }, "@v": "1", p: { b: { $: "c" }, $: "a " }, s: { $: " " }, e: {} } }],
    ["parker", { p: { b: "c", _: "a " }, s: " ", e: null }],
    ["jsonml", ["r", { xmlns: "urn:r", v: "1" }, ["p", "a ", ["b", "c"]], ["s", " "], ["e"]]],
  ])("%s", (shape, value) => expect(xmlToJson(XML, { shape })).toEqual(value));

  test("jsonml keeps a space between inline elements", () => {
    expect(xmlToJson("<p><b>a</b> <i>b</i></p>", { shape: "jsonml" })).toEqual(["p", ["b", "a"], " ", ["i", "b"]]);
  });

  test.each(["xml2js", "simple", "compact", "badgerfish", "parker", "ordered", "jsonml"])(
    "%s takes __proto__ and constructor for names",
    (shape) => {
      const json = JSON.stringify(
        xmlToJson(
          '<r><__proto__ __proto__="x"><a>1</a></__proto__><__proto__>2</__proto__><constructor>3</constructor></r>',
          { shape },
        ),
      );
      expect(json).toMatch(/"__proto__".*"1".*"2".*"constructor".*"3"/);
      expect({}.a).toBeUndefined();
    },
  );

  test("keys that collide make a list, and nothing is lost", () => {
    expect(simple('<r id="1"><id>2</id></r>', { attrPrefix: "" })).toEqual({ r: { id: ["1", "2"] } });
    expect(xmlToJson("<r>t<_>u</_></r>", { explicitArray: false })).toEqual({ r: { _: ["t", "u"] } });
  });
});

describe("arrays", () => {
  test.each([
    ["xml2js", { r: { l: [{ i: [] }, { i: ["1"] }] } }],
    ["compact", { r: { l: [{ i: [] }, { i: [{ _text: "1" }] }] } }],
    ["badgerfish", { r: { l: [{ i: [] }, { i: [{ $: "1" }] }] } }],
    ["parker", { l: [{ i: [] }, { i: ["1"] }] }],
  ])("works in %s", (shape, value) =>
    expect(xmlToJson("<r><l>\n</l><l><i>1</i></l></r>", { shape, arrays: ["l/i"] })).toEqual(value),
  );

  test("a path may start at the root, hold * and use the result's names", () => {
    const xml = "<p:r><a><b>1</b></a><b>2</b></p:r>";
    expect(simple(xml, { stripNamespaces: true, arrays: ["/r/b"] })).toEqual({ r: { a: { b: "1" }, b: ["2"] } });
    expect(simple(xml, { arrays: ["a/*"] })).toEqual({ "p:r": { a: { b: ["1"] }, b: "2" } });
  });
});

describe("types", () => {
  test.each([
    ["0", 0],
    ["-1.50", -1.5],
    [".75", 0.75],
    ["123456789012345", 123456789012345],
    ["false", false],
    ...["007", "+44", "1e3", "0x1F", "1234567890123456", "0.1234567890123456", "1.", " 5", "True", "NaN"].map(
      (text) => [text, text],
    ),
  ])("true reads %j as %j", (text, a) => expect(simple(`<a>${text}</a>`, { types: true })).toEqual({ a }));

  test("the path that names most decides, and an empty element stays empty", () => {
    const types = { "r/*": "number", zip: "string", "r/zip": "string", "@on": "boolean" };
    expect(simple('<r on="1"><n> 007 </n><zip>01</zip><e/></r>', { types })).toEqual({
      r: { "@on": true, n: 7, zip: "01", e: "" },
    });
  });

  test.each(["9007199254740993", "1,5", "1e999", "<b>1</b>"])("%s is no number", (content) => {
    expect(failure(() => simple(`<r><n>${content}</n></r>`, { types: { n: "number" } }))).toMatchObject({
      code: "BAD_VALUE",
      reason: expect.stringContaining("/r/n"),
    });
  });

  test("works in the shapes that keep order", () => {
    expect(xmlToJson('<a k="1">2</a>', { shape: "jsonml", types: true })).toEqual(["a", { k: 1 }, 2]);
    expect(xmlToJson("<a>2</a>", { shape: "ordered", types: true }).elements[0].elements).toEqual([
      { type: "text", text: 2 },
    ]);
  });

  test("text in several pieces is judged as a whole", () => {
    expect(simple("<a>1<!-- c -->2</a>", { types: true })).toEqual({ a: 12 });
    expect(failure(() => xmlToJson("<a>1<!-- c -->2</a>", { shape: "compact", types: { a: "number" } })).code).toBe(
      "BAD_VALUE",
    );
    expect(xmlToJson("<a>No. <b/>5</a>", { shape: "jsonml", types: true })).toEqual(["a", "No. ", ["b"], "5"]);
  });
});

test("attributes that would collide keep their prefixes", () => {
  expect(simple('<p:a xmlns:p="u" p:k="1" k="2" p:j="3"/>', { stripNamespaces: true })).toEqual({
    a: { "@p:k": "1", "@k": "2", "@j": "3" },
  });
});

test("nil goes by the namespace, not by the prefix", () => {
  const xml = `<r ${XSI} xmlns:xsi="urn:other"><a i:nil="1"/><b xsi:nil="true"/><c i:nil="false"/></r>`;
  expect(simple(xml, { nil: true, stripNamespaces: true })).toEqual({
    r: { a: null, b: { "@nil": "true" }, c: { "@nil": "false" } },
  });
});

test("raw content is kept to the letter, and is still checked", () => {
  const content = "<h k='1'>5<h/></h><!-- c --><![CDATA[<]]>&#65;";
  expect(simple(`<r><h>${content}</h><h>5</h><h/></r>`, { raw: ["h"], types: true })).toEqual({
    r: { h: [content, "5", ""] },
  });
  expect(failure(() => simple("<r><h><b></h></r>", { raw: ["h"] })).code).toBe("MALFORMED_XML");
});

describe("xml2js's own options", () => {
  test("strict: false gives xml2js's result", async () => {
    const html = "junk<html><p class=x>a & b<br>c</p></html>";
    expect(xmlToJson(html, { strict: false })).toEqual(await xml2js.parseStringPromise(html, { strict: false }));
  });

  test("functions get what xml2js gives them", async () => {
    const options = () => ({
      tagNameProcessors: [(name) => name.toUpperCase()],
      valueProcessors: [(value, name) => `${name}=${value}`],
      attrValueProcessors: [(value, name) => `${name}:${value}`],
      emptyTag: () => ({ none: true }),
      validator: (path, earlier, value) => (path === "/R/A" ? [earlier?.length ?? 0, value] : value),
    });
    const xml = '<r k="v"><a>1</a><a>2</a><e/></r>';
    expect(xmlToJson(xml, options())).toEqual(await xml2js.parseStringPromise(xml, options()));
  });

  test("one map may serve both directions", () =>
    expect(xmlToJson("<a/>", { headless: true, rootName: "x" })).toEqual({ a: "" }));
});

test.each([
  [{ stripNamespace: true }, /nearest known name is stripNamespaces/],
  [{ trim: "yes" }, /trim must be true or false/],
  [{ shape: "flat" }, /shape must be "xml2js", .* or "jsonml"/],
  [{ shape: "jsonml", arrays: ["a"] }, /no meaning in the shape jsonml/],
  [{ shape: "ordered", nil: true }, /no meaning/],
  [{ shape: "simple", mergeAttrs: true }, /no meaning/],
  [{ shape: "simple", headless: true }, /no option "headless"/],
  [{ attrPrefix: "_" }, /no meaning in the shape xml2js/],
  [{ mapping: { path: "a" }, types: true }, /beside a mapping/],
  [{ arrays: ["a//b"] }, /not a path/],
  [{ arrays: ["a/@id"] }, /is an attribute/],
  [{ types: { constructor: "date" } }, /types must be/],
  [{ strict: false, raw: ["a"] }, /cannot go with/],
  [{ valueProcessors: ["eval"] }, /valueProcessors must be/],
  [{ encoding: "klingon" }, /encoding must be/],
  [{ ignoreAttrs: true, types: { "a/@k": "number" } }, /no attributes/],
  [{ shape: "parker", types: { "@k": "number" } }, /no attributes/],
  ["simple", /must be a map/],
])("%j is a bad option", (options, message) => {
  expect(failure(() => xmlToJson("<a/>", options))).toMatchObject({
    code: "BAD_OPTION",
    message: expect.stringMatching(message),
  });
});

test("parseDocument gives a DOM, with this package's errors", () => {
  const document = parseDocument(
    '<!DOCTYPE a PUBLIC "p" "s"><a xmlns="urn:a" xml:lang="de">x<![CDATA[y]]><!--c--><u:b/></a>',
  );
  const root = document.documentElement;
  expect([
    document.doctype.publicId,
    document.doctype.systemId,
    root.namespaceURI,
    root.firstChild.data,
    root.lastChild.nodeName,
  ]).toEqual(["p", "s", "urn:a", "xy", "u:b"]);
  expect(root.getAttributeNS("http://www.w3.org/XML/1998/namespace", "lang")).toBe("de");
  expect(failure(() => parseDocument("<a>"))).toMatchObject({ code: "MALFORMED_XML", line: 1 });
  expect(failure(() => parseDocument("<a/>", { shape: "simple" })).code).toBe("BAD_OPTION");
});

test.each([
  { mergeAttrs: true, explicitArray: false },
  { shape: "simple", attrPrefix: "" },
])("with %j, an attribute has a child's path", (options) => {
  expect(xmlToJson('<r id="1" k="2"/>', { ...options, types: { "r/id": "number" }, arrays: ["r/k"] })).toEqual({
    r: { id: 1, k: ["2"] },
  });
});
