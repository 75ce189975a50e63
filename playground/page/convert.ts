import { button, copy, find, make } from "./dom";
import { Editor } from "./editor";
import { expressionFor, listPathFor, type Steps } from "./paths";
import { SAMPLE_XML } from "./sample";
import { latestOnly, runComponent, type Answer } from "./service";
import { StatePanel, variableTypeOf } from "./state";
import { Tree } from "./tree";

type Options = Record<string, unknown>;

const SEQUENTIAL = ["ordered", "jsonml"];

/** The tab that converts in either direction. */
export class ConvertTab {
  private readonly update = latestOnly(
    find("#convert"),
    () => this.ask(),
    (answer) => this.show(answer),
  );
  private readonly editor = new Editor(find("#convert-input"), this.update);
  private readonly state = new StatePanel(find("#convert-state"), () => this.showExpression());
  private readonly tree = new Tree(find("#tree"), {
    pick: (steps, value) => {
      this.picked = { steps, value };
      this.showExpression();
    },
    listAt: (steps) => {
      const path = listPathFor(steps, this.options);
      return path === undefined ? undefined : { path, isMarked: this.lists.has(path) };
    },
    toggleList: (path) => this.toggleList(path),
  });
  private readonly lists = new Set<string>();
  private options: Options = {};
  private picked?: { steps: Steps; value: unknown };
  private resultText = "";
  /** What the editor held in the other direction. */
  private setAside = "";

  constructor() {
    find("#convert-options").addEventListener("input", this.update);
    find("#direction").addEventListener("input", () => this.turnAround());
    find("#copy-result").addEventListener("click", () => copy(this.resultText));
    find("#copy-expression").addEventListener("click", () => copy(find("#expression").textContent));
    this.editor.text = SAMPLE_XML;
  }

  /** The XML in the tab: the input, or else the result. */
  get xml(): string {
    return this.isReading ? this.editor.text : this.resultText;
  }

  private get isReading(): boolean {
    return find<HTMLSelectElement>("#direction").value === "read";
  }

  private turnAround(): void {
    const { isReading } = this;
    // The XML that was pasted comes back as it was; the first JSON to edit is what it gave.
    [this.setAside, this.editor.text] = [
      this.editor.text,
      isReading ? this.setAside : this.resultText || this.setAside,
    ];
    this.editor.title = isReading ? "XML" : "JSON";
    find("#result-title").textContent = isReading ? "JSON" : "XML";
    find("#result-hint").textContent = isReading ? "Pick a value to get its expression." : "";
    for (const id of ["#read-checks", "#tree", "#lists", "#expression-bar"]) find(id).hidden = !isReading;
    for (const id of ["#write-checks", "#xml-result"]) find(id).hidden = isReading;
  }

  private toggleList(path: string): void {
    if (!this.lists.delete(path)) this.lists.add(path);
    const chip = (each: string): HTMLElement =>
      make(
        "li",
        "",
        Object.assign(
          button("", () => this.toggleList(each), `${each} ×`),
          { ariaLabel: `Unmark ${each}` },
        ),
      );
    find("#lists").replaceChildren(...[...this.lists].map(chip));
    this.update();
  }

  private readOptions(): Options {
    const shape = find<HTMLSelectElement>("#shape").value;
    const isKeyed = !SEQUENTIAL.includes(shape);
    find<HTMLInputElement>("[name=nil]").disabled = !isKeyed;
    const checks = find(this.isReading ? "#read-checks" : "#write-checks").querySelectorAll<HTMLInputElement>(
      "input:checked:enabled",
    );
    const more = JSON.parse(find<HTMLInputElement>("#more-options").value.trim() || "{}") as Options;
    if (variableTypeOf(more) !== "map") throw new Error("it is not a map");
    return {
      ...(!more.mapping && { shape }),
      ...Object.fromEntries([...checks].map(({ name, value }) => [name, JSON.parse(value) as unknown])),
      ...(this.isReading && isKeyed && !more.mapping && this.lists.size > 0 && { arrays: [...this.lists] }),
      ...more,
    };
  }

  private async ask(): Promise<Answer> {
    try {
      this.options = this.readOptions();
    } catch (thrown) {
      return { failure: { code: "", message: `"More options" must be a JSON map: ${(thrown as Error).message}` } };
    }
    return runComponent(this.isReading ? "XmlToJson" : "JsonToXml", this.editor.text, this.properties);
  }

  private get properties(): Record<string, string> {
    return { [this.isReading ? "parserOptions" : "builderOptions"]: JSON.stringify(this.options) };
  }

  private show(answer: Answer): void {
    const { isReading, properties } = this;
    this.editor.show(answer.failure);
    for (const id of ["#tree", "#xml-result"]) find(id).classList.toggle("stale", answer.failure !== undefined);
    this.picked = undefined;
    this.showExpression();
    if (answer.failure) return;

    this.resultText = isReading ? JSON.stringify(answer.result, null, 2) : (answer.result as string);
    if (isReading) this.tree.draw(answer.result);
    else find("#xml-result").textContent = this.resultText;
    const names = isReading
      ? { name: "readXml", component: "XmlToJson" }
      : { name: "writeXml", component: "JsonToXml" };
    this.state.show({ ...names, properties, resultType: variableTypeOf(answer.result) });
  }

  private showExpression(): void {
    const { picked } = this;
    find("#expression").textContent = picked
      ? expressionFor(this.state.resultVariable, picked.steps, picked.value)
      : "";
    find<HTMLButtonElement>("#copy-expression").disabled = !picked;
  }
}
