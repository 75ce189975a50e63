import { defineComponent } from "../src/dialog/define";
import { dataInput } from "../src/dialog/properties";
import { CONVERT_OPTIONS, convertData } from "../src/formats/convert";

export const ConvertData = defineComponent({
  name: "ConvertData",
  about: "Converts between JSON, YAML, TOML, CSV and XML.",
  properties: {
    inputString: dataInput("The text to convert. With `from: json` it may be data, such as a report's rows."),
    ...CONVERT_OPTIONS,
  },
  run: ({ inputString, from, to, options }, turn) => {
    const input = from === "json" && typeof inputString !== "string" ? JSON.stringify(inputString) : inputString;
    return convertData(input as string, { from, to, options: turn.loggingRepairs(options) });
  },
});
