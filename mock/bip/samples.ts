import type { SimulatedReport, SimulatedRow } from "./reports";

const SUPPLIERS = ["Northwind Paper", "Müller & Söhne", "Northwind Paper", "Harbour Freight"];

/** Made-up invoices. Their numbers have leading zeros, and most have no note, as in real reports. */
const INVOICES = Array.from({ length: 24 }, (_, index): SimulatedRow => {
  const supplier = SUPPLIERS[index % SUPPLIERS.length];
  return {
    INVOICE_NUM: String(410 + index * 7).padStart(6, "0"),
    SUPPLIER: supplier,
    AMOUNT: (((index * 7919 + 4750) % 90000) / 20).toFixed(2),
    CURRENCY: supplier.startsWith("M") ? "EUR" : "USD",
    DUE_DATE: new Date(Date.UTC(2027, 0, 4 + index * 3)).toISOString().slice(0, 10),
    STATUS: index % 3 === 0 ? "Paid" : "Open",
    NOTE: index % 8 === 5 ? "Price under review" : null,
  };
});

const line = (ITEM: string, QUANTITY: number, PRICE: string): SimulatedRow => ({ ITEM, QUANTITY, PRICE });

export const SAMPLE_REPORTS: Record<string, SimulatedReport> = {
  "/Custom/Invoices.xdo": { parameters: { P_SUPPLIER: "SUPPLIER", P_STATUS: "STATUS" }, groups: { G_1: INVOICES } },
  "/Custom/Orders.xdo": {
    parameters: { P_ORDER: "ORDER_NUM" },
    groups: {
      G_ORDER: [
        {
          ORDER_NUM: "PO-1001",
          SUPPLIER: "Northwind Paper",
          G_LINE: [line("Copy paper", 40, "4.2"), line("Envelope", 500, ".08")],
        },
        { ORDER_NUM: "PO-1002", SUPPLIER: "Harbour Freight", G_LINE: [line("Pallet", 6, "19")] },
      ],
    },
  },
  "/Custom/Import Summary.xdo": {
    hasWrappers: true,
    groups: {
      G_1: [{ LOADED: 118, REJECTED: 2 }],
      G_2: [
        { LINE: 17, REASON: "Unknown supplier" },
        { LINE: 64, REASON: "Period is closed" },
      ],
      G_3: [],
    },
  },
};
