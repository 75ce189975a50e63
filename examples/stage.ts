import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { startBipSimulator, type BipSimulator } from "../mock/bip/simulator";
import type { Environment } from "../src/service/settings";
import { OrderTotal } from "./own-component/order-total";
import { startShop } from "./shop";

export interface Example {
  name: string;
  flow: string;
  conversation: string;
}

/** What the examples run against: the simulator, the shop, and the settings that lead to them. */
export interface Stage {
  simulator: BipSimulator;
  components: object[];
  /** The connections as the embedded container gets them. */
  customParameters: Record<string, string>;
  /** The same as a hosted service gets them. */
  environment: Environment;
  stop(): Promise<void>;
}

/** Flows and pages are not compiled, so the built copy of this file looks for them outside dist. */
export const PACKAGE_ROOT = dirname(__dirname).replace(/[\\/]dist$/, "");
const FOLDER = join(PACKAGE_ROOT, "examples");
const FIRST = "invoices";

export function readExamples(): Example[] {
  const names = readdirSync(FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);
  const read = (name: string, file: string): string =>
    readFileSync(join(FOLDER, name, file), "utf8").replace(/\r\n/g, "\n");
  return [FIRST, ...names.filter((name) => name !== FIRST)].map((name) => ({
    name,
    flow: read(name, "flow.yaml"),
    conversation: read(name, "conversation.txt"),
  }));
}

export async function startStage(): Promise<Stage> {
  const [simulator, shop] = await Promise.all([startBipSimulator(), startShop()]);
  const { url, username, password } = simulator;
  return {
    simulator,
    components: [OrderTotal],
    customParameters: { erpUrl: url, erpUsername: username, erpPassword: password, shopUrl: shop.url },
    environment: {
      ODA_XML_CONNECTION_ERP_URL: url,
      ODA_XML_CONNECTION_ERP_USERNAME: username,
      ODA_XML_CONNECTION_ERP_PASSWORD: password,
      ODA_XML_CONNECTION_SHOP_URL: shop.url,
      ODA_XML_LOG_LEVEL: "silent",
    },
    stop: async () => void (await Promise.all([simulator.stop(), shop.stop()])),
  };
}
