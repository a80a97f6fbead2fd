import type { Cell, Pruning, Strike } from "../protocol.js";
import { element, make } from "./dom.js";

function showReason(text = "", blames: readonly string[] = []): void {
  element("#reason").textContent = text;
  for (const row of element<HTMLTableElement>("#grid").rows)
    row.cells[0].classList.toggle("blamed", blames.includes(row.cells[0].textContent ?? ""));
}

function button(
  name: string,
  { value, state, reason, blames }: Cell,
  toggle: (strike: Strike) => void,
): HTMLElement {
  const made = make("button", `${value}`);
  made.className = state;
  made.ariaLabel = `${name} = ${value}, ${state}`;
  if (state === "pruned")
    for (const event of ["pointerenter", "focus"])
      made.addEventListener(event, () => showReason(reason, blames));
  else made.addEventListener("click", () => toggle([name, value]));
  return make("td", made);
}

export function showDomains({ rows, failed }: Pruning, toggle: (strike: Strike) => void): void {
  const lines = rows.map(({ name, cells, text }) => {
    const line = make("tr", make("th", name), ...cells.map((cell) => button(name, cell, toggle)));
    if (text) line.append(Object.assign(make("td", text), { colSpan: 40 }));
    return line;
  });
  element("#grid").replaceChildren(...lines);
  showReason(failed ? "No solution is left." : "");
}
