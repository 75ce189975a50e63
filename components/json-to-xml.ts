import { defineComponent } from "../src/dialog/define";
import { dataInput, options } from "../src/dialog/properties";
import { parseJson } from "../src/formats/json";
import { jsonToXml } from "../src/xml/write/write";

export const JsonToXml = defineComponent({
  name: "JsonToXml",
  about: "Writes data as XML. A number in JSON text keeps every digit.",
  properties: {
    jsonString: dataInput("The data."),
    builderOptions: options("Write options."),
  },
  keepTurn: false,
  run({ jsonString, builderOptions }) {
    const limit = { maxDepth: builderOptions?.maxDepth as number | undefined };
    return jsonToXml(typeof jsonString === "string" ? parseJson(jsonString, limit) : jsonString, builderOptions);
  },
});
