// In your own package, import from "oda-xml-components".
import { defineComponent, property, xmlToJson } from "../../main";

const ORDER = {
  path: "order",
  fields: {
    lines: {
      path: "line",
      list: true,
      fields: {
        quantity: { path: "@quantity", type: "number", required: true },
        cents: { path: "@cents", type: "number", required: true },
      },
    },
  },
} as const;

export const OrderTotal = defineComponent({
  name: "OrderTotal",
  about: "Adds up an order's lines.",
  properties: { orderXml: property.input("The order.") },
  run({ orderXml }) {
    const { lines } = xmlToJson(orderXml, { mapping: ORDER });
    const cents = lines.reduce((sum, line) => sum + line.quantity * line.cents, 0);
    return { lineCount: lines.length, total: (cents / 100).toFixed(2) };
  },
});
