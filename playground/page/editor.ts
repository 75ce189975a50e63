import { find, make, stamp } from "./dom";
import { post, type Failure } from "./service";

const ROW_HEIGHT = 20;
const ABOUT_THE_INPUT = ["MALFORMED_XML", "MALFORMED_JSON", "TOO_LARGE"];

/** A text area with line numbers, which takes a dropped file and marks the place of a fault. */
export class Editor {
  private readonly area: HTMLTextAreaElement;
  private readonly gutter: HTMLElement;
  private readonly marker: HTMLElement;
  private readonly problem: HTMLElement;
  private fault = { line: 1, offset: 0 };

  constructor(
    private readonly card: HTMLElement,
    private readonly onChange: () => void,
  ) {
    stamp("#editor-template", card);
    this.area = find("textarea", card);
    this.gutter = find(".gutter", card);
    this.marker = find(".marker", card);
    this.problem = find(".problem", card);
    this.title = "XML";
    this.area.addEventListener("input", () => this.changed());
    this.area.addEventListener("scroll", () => this.follow());
    find("button", this.problem).addEventListener("click", () => this.goToFault());
    this.takeFiles();
  }

  set title(title: string) {
    find("h2", this.card).textContent = this.area.ariaLabel = title;
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.changed();
  }

  show(failure: Failure | undefined): void {
    const place = ABOUT_THE_INPUT.includes(failure?.code ?? "")
      ? /\(line (\d+), column (\d+)\)$/m.exec(failure?.message ?? "")
      : null;
    this.problem.hidden = !failure;
    this.marker.hidden = find("button", this.problem).hidden = !place;
    this.area.ariaInvalid = String(Boolean(place));
    find("pre", this.problem).textContent = failure?.message ?? "";
    if (!place) return;

    const [line, column] = [Number(place[1]), Number(place[2])];
    const lines = this.text.split("\n", line);
    const faulty = lines.pop() ?? "";
    this.fault = { line, offset: lines.reduce((sum, each) => sum + each.length + 1, column - 1) };
    this.marker.replaceChildren(faulty.slice(0, column - 1), make("mark", "", faulty[column - 1] ?? " "));
    this.follow();
  }

  private changed(): void {
    this.gutter.textContent = this.text
      .split("\n")
      .map((_, index) => index + 1)
      .join("\n");
    this.onChange();
  }

  private follow(): void {
    const { scrollLeft, scrollTop } = this.area;
    this.gutter.scrollTop = scrollTop;
    this.marker.style.translate = `${-scrollLeft}px ${(this.fault.line - 1) * ROW_HEIGHT - scrollTop}px`;
  }

  private goToFault(): void {
    const { area, fault } = this;
    area.focus();
    area.setSelectionRange(fault.offset, fault.offset + 1);
    area.scrollTo(
      find("mark", this.marker).offsetLeft - area.clientWidth / 2,
      fault.line * ROW_HEIGHT - area.clientHeight / 2,
    );
  }

  private takeFiles(): void {
    const picker = find<HTMLInputElement>("input[type=file]", this.card);
    const frame = find(".editor", this.card);
    const open = (file: File | undefined): void => {
      if (!file) return;
      // The server decodes it, since a browser would turn bytes that do not fit into U+FFFD.
      post<{ text: string }>("/playground/text", file).then(
        ({ text }) => (this.text = text),
        ({ message }: Error) => this.show({ code: "", message: `${file.name}: ${message}` }),
      );
      picker.value = "";
    };
    find(".open", this.card).addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => open(picker.files?.[0]));
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      this.card.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        frame.classList.toggle("dropping", type === "dragover");
        if (type === "drop") open(event.dataTransfer.files[0]);
      });
    }
  }
}
