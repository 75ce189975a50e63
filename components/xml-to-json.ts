import { defineComponent } from "../src/dialog/define";
import { input, options } from "../src/dialog/properties";
import { xmlToJson } from "../src/xml/read";

export const XmlToJson = defineComponent({
  name: "XmlToJson",
  about: "Reads XML into data.",
  properties: {
    xmlString: input("The XML."),
    parserOptions: options("Read options."),
  },
  keepTurn: false,
  run: ({ xmlString, parserOptions }, turn) => xmlToJson(xmlString, turn.loggingRepairs(parserOptions)),
});
