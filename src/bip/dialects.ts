import type { SoapVersion } from "../soap/envelope";

/** One of BI Publisher's three report services. */
export interface Dialect {
  service: string;
  version: SoapVersion;
  namespace: string;
  actionOf(operation: string): string;
  /** Whether the login stands in the body, and not in a header. */
  hasLoginInBody: boolean;
  /** Whether parameters stand inside `listOfParamNameValues`. */
  wrapsParameters: boolean;
}

const PUBLIC = "http://xmlns.oracle.com/oxp/service/PublicReportService";
const V2 = "http://xmlns.oracle.com/oxp/service/v2";

const DIALECTS: readonly Dialect[] = [
  {
    service: "ExternalReportWSSService",
    version: "1.2",
    namespace: PUBLIC,
    actionOf: (operation) => `${PUBLIC}/ExternalReportWSSService/${operation}Request`,
    hasLoginInBody: false,
    wrapsParameters: false,
  },
  {
    service: "v2/ReportService",
    version: "1.1",
    namespace: V2,
    actionOf: (operation) => `${V2}/ReportService/${operation}Request`,
    hasLoginInBody: true,
    wrapsParameters: true,
  },
  {
    service: "PublicReportService",
    version: "1.1",
    namespace: PUBLIC,
    actionOf: (operation) => operation,
    hasLoginInBody: true,
    wrapsParameters: false,
  },
];

export interface Endpoint {
  url: URL;
  dialect: Dialect;
}

/** The end of an address picks the dialect. A bare origin, or one with only /xmlpserver, means the first. */
export function endpointOf(address: URL): Endpoint {
  const url = new URL(address.href);
  const path = url.pathname.replace(/\/+$/, "");
  const dialect = DIALECTS.find(({ service }) => path.endsWith(`/${service}`)) ?? DIALECTS[0];
  url.pathname = path === "" || path === "/xmlpserver" ? `/xmlpserver/services/${dialect.service}` : path;
  url.search = url.search
    .slice(1)
    .split("&")
    .filter((part) => !/^wsdl(?:=|$)/i.test(part))
    .join("&");
  return { url, dialect };
}
