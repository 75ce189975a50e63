import { hasOwn } from "../data";

function replaceAll(this: string, sought: string | RegExp, replacement: string): string {
  const pattern = sought instanceof RegExp ? sought : new RegExp(String(sought).replace(/[^\w\s]/g, "\\$&"), "g");
  return this.replace(pattern, replacement);
}

/** Adds the two standard functions that smol-toml calls and Node 14 lacks. On a later Node it does nothing. */
export function fillGapsOfNode14(): void {
  for (const [owner, name, value] of [
    [Object, "hasOwn", hasOwn],
    [String.prototype, "replaceAll", replaceAll],
  ] as const) {
    if (!(name in owner)) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}
