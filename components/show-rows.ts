import { defineComponent } from "../src/dialog/define";
import { SHOW_PROPERTIES, showRows } from "../src/dialog/show-rows";

export const ShowRows = defineComponent({
  name: "ShowRows",
  about:
    "Shows rows in the chat, page by page. While pages remain it waits; the last page, or any other input, ends in `success`.",
  properties: SHOW_PROPERTIES,
  resultProperty: null,
  run: showRows,
  isEmpty: (showing) => showing === "empty",
  waits: (showing) => showing === "waiting",
});
