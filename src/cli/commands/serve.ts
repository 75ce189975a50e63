import type { Command } from "commander";
import type { Listening } from "../../service/listen";
import { SETTINGS } from "../../service/settings";
import { loadComponents } from "../input";
import { print } from "../output";

export function addServe(program: Command): void {
  const settings = Object.entries(SETTINGS).map(([name, about]) => `  ${name.padEnd(22)} ${about.replace(/`/g, "")}`);
  program
    .command("serve")
    .description("run the component service")
    .option("--components <file>", "a module that exports components of your own")
    .addHelpText(
      "after",
      `
Settings:
${settings.join("\n")}
  ODA_XML_CONNECTION_<NAME>_URL, _USERNAME, _PASSWORD and _TOKEN make a connection.

Example:
  ODA_XML_ALLOWED_HOSTS=erp.example.com PORT=8080 oda-xml serve`,
    )
    .action(async (flags: { components?: string }) => {
      const { startService } = await import("../../service/start.js");
      stopOnSignal(await startService({ components: await loadComponents(flags.components) }));
    });
}

export function addPlayground(program: Command): void {
  program
    .command("playground")
    .description("run the service, the simulator and a page that writes dialog states, on loopback")
    .addHelpText("after", "\nExample:\n  PORT=8080 oda-xml playground")
    .action(async () => {
      const { startPlayground } = await import("../../../playground/server.js");
      const playground = await startPlayground(process.env.PORT);
      stopOnSignal(playground);
      await print(
        `The playground is at ${playground.url}/playground\nThe BI Publisher simulator is at ${playground.simulatorUrl}, as the connection erp.`,
      );
    });
}

/** A repeated signal changes nothing, since npm passes on the one that the terminal has already sent. */
function stopOnSignal({ stop }: Listening): void {
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void stop().then(() => process.exit(0)));
}
