export type { Mishap } from "./bip/mishaps";
export type { SimulatedReport, SimulatedRow } from "./bip/reports";
export { startBipSimulator, type BipSimulator, type SimulatorOptions } from "./bip/simulator";
export { MockConversation, type ComponentTurn } from "./conversation";
export { FlowError } from "./flow/definition";
export { loadFlow, type Flow, type FlowOptions } from "./flow/flow";
export { playScript } from "./flow/script";
export type { Message } from "./protocol";
export { renderMessage } from "./render";
