import { convertData, jsonToXml, queryXml, xmlToJson } from "../dist/main.js";
import { demand, printTable, race, repeat, report, times } from "./common.mjs";

const root = (content, attributes = "") => `<r${attributes}>${content}</r>`;
const reading = (xml, options) => () => xmlToJson(xml, options);
const writing = (xml) => {
  const data = xmlToJson(xml);
  return () => jsonToXml(data);
};
const names = (count) => root(repeat(count, (n) => `<n${n}>v</n${n}>`));
const attributes = (count) =>
  root(
    "",
    repeat(count, (n) => ` a${n}="v"`, ""),
  );
const repairing = { mode: "repair", onRepair() {} };
const mapping = { path: "G_1", list: true, fields: { AMOUNT: { type: "number" }, SUPPLIER: {} } };

const KINDS = {
  Rows: (count) => reading(report(count)),
  "Distinct names": (count) => reading(names(count)),
  "Attributes of one element": (count) => reading(attributes(count)),
  "Namespace declarations, exact": (count) =>
    reading(
      root(
        "",
        repeat(count, (n) => ` xmlns:p${n}="u${n}" p${n}:a="v"`, ""),
      ),
      { mode: "exact" },
    ),
  "References in one text": (count) =>
    reading(root("&lt;&#233;&e;".repeat(count)).replace("<r", '<!DOCTYPE r [<!ENTITY e "x">]><r')),
  "Repairs on one line": (count) => reading(root("<a k=v>R&D < </b></a>".repeat(count)), repairing),
  "Repairs, one a line": (count) => reading(root("&\u0001\n".repeat(count)), repairing),
  "Rows through a mapping": (count) => reading(report(count), { mapping }),
  "Rows written": (count) => writing(report(count)),
  "Names written": (count) => writing(names(count)),
  "Attributes written": (count) => writing(attributes(count)),
  "Rows queried":
    (count, xml = report(count / 5)) =>
    () =>
      queryXml(xml, "//G_1", { fields: { amount: "AMOUNT" } }),
  "CSV rows":
    (count, csv = `a,b\n${"1,x\n".repeat(count)}`) =>
    () =>
      convertData(csv, { from: "csv" }),
};

function growthOf(make) {
  const small = make(5000);
  // Ten small runs against one large, so that both meet the garbage collector alike.
  const [tenSmall, large] = race([() => Array.from({ length: 10 }, small), make(50_000)], { rounds: 7 });
  return (10 * large) / tenSmall;
}

const rows = Object.entries(KINDS).map(([kind, make]) => {
  const ratio = growthOf(make);
  demand(ratio < 20, `${kind}: about ten times the time`);
  return [kind, times(ratio)];
});
const parsing = (json) => () => JSON.parse(json);
rows.push([
  "For scale: distinct keys in JSON.parse",
  times(growthOf((count) => parsing(JSON.stringify(xmlToJson(names(count)))))),
]);
printTable("Ten times as many", ["Of what", "Time"], rows);
