import { XMLBuilder, XMLParser } from "fast-xml-parser";
import * as txml from "txml";
import xmlJs from "xml-js";
import xml2js from "xml2js";
import { jsonToXml, xmlToJson } from "../dist/main.js";

function readWithXml2js(xml) {
  let result;
  xml2js.parseString(xml, (error, value) => (result = error ?? value));
  return result;
}

const fastParser = new XMLParser({ ignoreAttributes: false, parseTagValue: false });

/** Each writes from its own shape. JSON is the limit: it reads and writes the same data, with no XML. */
export const PEERS = {
  ours: { read: (xml) => xmlToJson(xml), write: (data) => jsonToXml(data) },
  xml2js: { read: readWithXml2js, write: (data) => new xml2js.Builder().buildObject(data) },
  "fast-xml-parser": {
    read: (xml) => fastParser.parse(xml),
    write: (data) => new XMLBuilder({ ignoreAttributes: false, format: true }).build(data),
  },
  "xml-js": {
    read: (xml) => xmlJs.xml2js(xml, { compact: true }),
    write: (data) => xmlJs.js2xml(data, { compact: true, spaces: 2 }),
  },
  txml: {
    read: (xml) => txml.simplify(txml.parse(xml)),
    dataOf: (xml) => txml.parse(xml),
    write: (nodes) => txml.stringify(nodes),
  },
  JSON: {
    inputOf: (xml) => JSON.stringify(xmlToJson(xml)),
    read: (json) => JSON.parse(json),
    write: (data) => JSON.stringify(data),
  },
};

/** A peer's two jobs on a document. Taking the byte length makes the engine join a string's pieces, as any use would. */
export function jobsOf({ inputOf = (xml) => xml, read, dataOf = read, write }, xml) {
  const input = Buffer.from(inputOf(xml)).toString();
  const data = dataOf(input);
  return { read: () => read(input), write: () => Buffer.byteLength(write(data)) };
}
