export { xmlToJson } from "./src/xml/read";
export { jsonToXml } from "./src/xml/write/write";
