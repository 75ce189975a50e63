import { ChatTab } from "./chat";
import { ConvertTab } from "./convert";
import { find } from "./dom";
import { QueryTab } from "./query";

const convert = new ConvertTab();
const query = new QueryTab();
new ChatTab();

const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

function select(chosen: HTMLElement): void {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== chosen;
  }
  if (chosen.id === "tab-query") query.offer(convert.xml);
}

tabs.forEach((tab, index) => {
  tab.addEventListener("click", () => select(tab));
  tab.addEventListener("keydown", ({ key }) => {
    const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
    const next = tabs[(index + step + tabs.length) % tabs.length];
    next.focus();
    if (next !== tab) select(next);
  });
});
select(tabs[0]);
