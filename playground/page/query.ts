import { find } from "./dom";
import { Editor } from "./editor";
import { latestOnly, runComponent, type Answer } from "./service";
import { StatePanel, variableTypeOf } from "./state";

/** The tab that tries an XPath. */
export class QueryTab {
  private readonly update = latestOnly(
    find("#query"),
    () => runComponent("XmlQuery", this.editor.text, this.properties),
    (answer) => this.show(answer),
  );
  private readonly editor: Editor = new Editor(find("#query-input"), this.update);
  private readonly state = new StatePanel(find("#query-state"));
  private offered = "";

  constructor() {
    find("#query-options").addEventListener("input", this.update);
  }

  /** Follows the Convert tab's XML, until this one is edited. */
  offer(xml: string): void {
    if (this.editor.text !== this.offered) return;
    this.editor.text = xml;
    this.offered = this.editor.text;
  }

  private get properties(): Record<string, string | boolean> {
    // A semicolon inside quotes belongs to its XPath.
    const entries = find<HTMLInputElement>("#fields").value.match(/(?:"[^"]*"|'[^']*'|[^;])+/g) ?? [];
    const fields = entries
      .map((entry) => entry.trim())
      .filter(Boolean)
      .map((entry) => /^([\p{L}\w -]+?)\s*=\s*(.*)$/u.exec(entry)?.slice(1) ?? [entry, entry]);
    return {
      xpath: find<HTMLInputElement>("#xpath").value,
      ...(fields.length > 0 && { fields: JSON.stringify(Object.fromEntries(fields)) }),
      ...(find<HTMLInputElement>("#first").checked && { first: true }),
    };
  }

  private show(answer: Answer): void {
    this.editor.show(answer.failure);
    find("#matches").classList.toggle("stale", answer.failure !== undefined);
    find("#match-count").textContent = "";
    if (answer.failure) return;

    const { result } = answer;
    const { properties } = this;
    const count = properties.first ? Number(result !== null) : (result as unknown[]).length;
    find("#match-count").textContent =
      count === 0 ? "No match: the action is empty." : count === 1 ? "1 match" : `${count} matches`;
    find("#matches").textContent = JSON.stringify(result, null, 2);
    this.state.show({
      name: "queryXml",
      component: "XmlQuery",
      properties,
      resultType: variableTypeOf(result),
      canBeEmpty: true,
    });
  }
}
