import type { DataMap } from "../data";
import { loginHeader } from "../http/headers";
import type { Credentials } from "../http/target";
import { MIB } from "../limits";
import { badProperty, parameterTexts } from "../options";
import { fragment } from "../soap/envelope";
import type { Exchange } from "../soap/exchange";
import type { Endpoint } from "./dialects";

export interface ReportRequest {
  reportPath: string;
  format: string;
  parameters?: DataMap;
  template?: string;
  locale?: string;
}

export const LOGIN_REFUSED =
  /AccessDeniedException|Failed to log in|invalid username or password|InvalidSecurity|FailedAuthentication/i;

const WHOLE_OUTPUT = -1;

// The keys below stand in the order that the service's schema demands.

export function runReportMessage(endpoint: Endpoint, credentials: Credentials, request: ReportRequest): Exchange {
  const item = Object.entries(request.parameters ?? {}).map(([name, value]) => parameterOf(name, value));
  const reportRequest = {
    attributeFormat: request.format,
    ...(request.locale && { attributeLocale: request.locale }),
    ...(request.template && { attributeTemplate: request.template }),
    ...(item.length > 0 && {
      parameterNameValues: endpoint.dialect.wrapsParameters ? { listOfParamNameValues: { item } } : { item },
    }),
    reportAbsolutePath: request.reportPath,
    sizeOfDataChunkDownload: WHOLE_OUTPUT,
  };
  return { ...messageOf(endpoint, credentials, "runReport", { reportRequest }), streamed: "reportBytes" };
}

export function chunkMessage(endpoint: Endpoint, credentials: Credentials, fileID: string, beginIdx: number): Exchange {
  return {
    ...messageOf(endpoint, credentials, "downloadReportDataChunk", { fileID, beginIdx, size: MIB }),
    streamed: "reportDataChunk",
  };
}

function parameterOf(name: string, value: unknown): DataMap {
  const texts = parameterTexts(value, `${name} in parameters`);
  return { ...(texts.length > 1 && { multiValuesAllowed: true }), name, values: { item: texts } };
}

function messageOf(
  { url, dialect }: Endpoint,
  credentials: Credentials,
  operation: string,
  content: DataMap,
): Exchange {
  const { username, password = "" } = credentials;
  if (dialect.hasLoginInBody && username === undefined) {
    throw badProperty(
      `${dialect.service} needs a username and password`,
      "A token works with ExternalReportWSSService only.",
    );
  }
  const login = dialect.hasLoginInBody && { userID: username, password };
  return {
    url,
    version: dialect.version,
    action: dialect.actionOf(operation),
    headers: login ? {} : loginHeader(credentials),
    body: fragment({ [operation]: { "@xmlns": dialect.namespace, ...content, ...login } }),
    isRepeatable: true,
    final: LOGIN_REFUSED,
  };
}
