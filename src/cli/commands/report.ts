import { Option, type Command } from "commander";
import { renderTable } from "../../../mock/render";
import { runReport, type ReportOptions } from "../../bip/run-report";
import { textOf } from "../../dialog/table";
import { OdaXmlError } from "../../errors";
import { writeCsv } from "../../formats/csv/write";
import { print, reportFailure, tell } from "../output";
import { addPair, asLists, type Pairs } from "../pairs";
import { askPassword } from "../password";

interface Flags {
  url?: string;
  connection?: string;
  user?: string;
  parameter?: Pairs;
  rowGroup?: string;
  columns?: string;
  maxRows?: number;
  types?: boolean;
  timeout?: number;
  format: "xml" | "csv";
  to: "table" | "json" | "csv";
  check?: boolean;
}

const STAGES = ["address", "login", "path", "report"];

export function addReport(program: Command): void {
  program
    .command("report")
    .description("run a BI Publisher report")
    .argument("<path>", "the report's path in the catalog")
    .option("--url <url>", "the server's address")
    .option("--connection <name>", "use ODA_XML_CONNECTION_<NAME>_URL and its login")
    .option("-u, --user <name>", "the user; the password comes from BIP_PASSWORD or a prompt")
    .option("-p, --parameter <name=value>", "a report parameter; repeat a name for a list", addPair)
    .option("--row-group <name>", "the element that is a row")
    .option("--columns <names>", "the columns to keep, separated by commas")
    .option("--max-rows <count>", "the most rows to keep (default: 200)", Number)
    .option("--types", "make numeric columns numbers")
    .option("--timeout <seconds>", "the deadline (default: 25)", Number)
    .addOption(new Option("--format <format>", "what to ask the server for").choices(["xml", "csv"]).default("xml"))
    .addOption(new Option("--to <format>", "what to print").choices(["table", "json", "csv"]).default("table"))
    .option("--check", "say whether the address, the login and the path are right")
    .addHelpText(
      "after",
      `
Without --user, a bearer token is taken from BIP_TOKEN.

Examples:
  oda-xml report /Custom/Invoices.xdo --url https://erp.example.com -u integration --check
  oda-xml report /Custom/Invoices.xdo --connection erp -p P_STATUS=Open --to csv`,
    )
    .action(report);
}

async function report(reportPath: string, flags: Flags): Promise<void> {
  const { url, connection, user: username, rowGroup, maxRows, types, format, to } = flags;
  const password = username && (process.env.BIP_PASSWORD || (await askPassword(username)));
  const token = username || connection ? undefined : process.env.BIP_TOKEN || undefined;
  const columns = flags.columns?.split(",").map((name) => name.trim());
  const parameters = asLists(flags.parameter);
  const options = {
    url,
    connection,
    username,
    password,
    token,
    reportPath,
    parameters,
    format,
    timeoutSeconds: flags.timeout,
  };
  if (flags.check) return check(options);

  const result = await runReport({ ...options, rowGroup, columns, maxRows, types });
  if (to === "json") await print(JSON.stringify(result, null, 2));
  else if (to === "csv") await print(writeCsv(result.rows, ",", result.columns));
  else if (result.rowCount > 0)
    await print(
      renderTable(
        result.columns,
        result.rows.map((row) => result.columns.map((name) => textOf(row[name]))),
      ),
    );
  const lists = to === "json" ? [] : Object.keys(result.rows[0] ?? {}).filter((name) => !result.columns.includes(name));
  if (lists.length > 0) tell(`Not shown: ${lists.join(", ")}. Use --row-group, or --to json.`);
  if (result.truncated)
    tell(`These are the first ${result.rowCount} of ${result.totalCount} rows. Raise --max-rows for more.`);
  if (result.totalCount === 0) tell("The report has no rows.");
}

/** Runs the report once, since a second try with a wrong password may lock the account. */
async function check(options: ReportOptions & Pick<Flags, "format">): Promise<void> {
  const outcome = await runReport({ ...options, maxRows: 0 }).catch((thrown: unknown) => {
    if (thrown instanceof OdaXmlError && thrown.code !== "BAD_PROPERTY") return thrown;
    throw thrown;
  });
  const failed = outcome instanceof OdaXmlError ? STAGES.indexOf(stageOf(outcome)) : STAGES.length;
  await print(
    STAGES.map(
      (stage, index) => `${stage.padEnd(8)} ${index < failed ? "ok" : index === failed ? "FAILED" : "not reached"}`,
    ).join("\n"),
  );
  if (!(outcome instanceof OdaXmlError)) return print(`The report has ${outcome.totalCount} rows.`);
  reportFailure(outcome);
}

function stageOf({ code, fault, reason }: OdaXmlError): string {
  if (code === "AUTH_FAILED") return /permission/.test(fault?.reason ?? "") ? "path" : "login";
  if (code === "NOT_FOUND") return fault ? "path" : "address";
  // A fault that says nothing of reports comes from some other service.
  return /generateReport|oracle\.xdo|ORA-\d/.test(fault?.reason ?? "") ||
    code === "TOO_LARGE" ||
    reason.startsWith("the report's")
    ? "report"
    : "address";
}
