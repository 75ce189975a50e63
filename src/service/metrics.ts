import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Outcome } from "../dialog/turn";

let processMetrics: Registry | undefined;

/** The process's own figures are gathered once, however many services it holds. */
function ofProcess(): Registry {
  if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
  return processMetrics;
}

/** Labels take only a registered component's name, an action and a code, so no caller can add to them. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly calls = new Counter({
    name: "oda_xml_calls_total",
    help: "Component calls, by component, action and error code.",
    labelNames: ["component", "action", "code"],
    registers: [this.registry],
  });
  private readonly seconds = new Histogram({
    name: "oda_xml_call_seconds",
    help: "How long component calls took.",
    labelNames: ["component"],
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30],
    registers: [this.registry],
  });
  readonly refusals = new Counter({
    name: "oda_xml_refusals_total",
    help: "Requests that got an error status.",
    labelNames: ["status"],
    registers: [this.registry],
  });
  readonly inFlight = new Gauge({
    name: "oda_xml_calls_in_flight",
    help: "Calls being received or run.",
    registers: [this.registry],
  });
  private readonly all = Registry.merge([this.registry, ofProcess()]);

  countCall(component: string, { action = "none", code }: Outcome, seconds: number): void {
    this.calls.inc({ component, action, code: code ?? "none" });
    this.seconds.observe({ component }, seconds);
  }

  async text(): Promise<{ contentType: string; text: string }> {
    return { contentType: this.all.contentType, text: await this.all.metrics() };
  }
}
