/** The plot of a running search, and its best solution. */
import { describeProgress, type Progress } from "../../../runtime/model/results.js";
import type { Report, Values } from "../protocol.js";
import { element, make } from "./dom.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [50, 598, 8, 178];

let history: Progress[] = [];

function plot(): void {
  const lines = {
    "#cost-line": history.map(({ objective }) => objective),
    "#bound-line": history.map(({ bound }) => bound),
  };
  const all = Object.values(lines)
    .flat()
    .filter((y): y is number => Number.isFinite(y));
  element("#plot").toggleAttribute("hidden", all.length === 0);
  const [low, high] = [
    all.reduce((a, b) => Math.min(a, b), Infinity),
    all.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const end = history.at(-1)?.milliseconds || 1;
  for (const [selector, ys] of Object.entries(lines)) {
    const points = ys.flatMap((y, i) =>
      y !== undefined && Number.isFinite(y)
        ? `${LEFT + ((RIGHT - LEFT) * history[i].milliseconds) / end},${BOTTOM - ((BOTTOM - TOP) * (y - low)) / (high - low || 1)}`
        : [],
    );
    element(selector).setAttribute("points", points.join(" "));
  }
  element("#plot-top").textContent = `${high}`;
  element("#plot-bottom").textContent = `${low}`;
  element("#plot-end").textContent = `${(end / 1000).toFixed(1)} s`;
}

/** Variables that differ only in a final number, such as A1 and A2, share a row. */
function showSolution(values: Values): void {
  const rows = new Map<string, HTMLElement>();
  for (const [name, value] of values) {
    const stem = name.replace(/\d+$/, "");
    const row = rows.get(stem) ?? make("tr", make("th", stem));
    const cell = make("td", value);
    cell.title = name;
    if (stem !== name && Number(value) > 0)
      cell.style.background = `hsl(${(Number(value) * 137) % 360} 70% 88%)`;
    row.append(cell);
    rows.set(stem, row);
  }
  element("#solution").replaceChildren(...rows.values());
}

export function clearSearch(text = ""): void {
  history = [];
  element("#progress").textContent = text;
  plot();
  showSolution([]);
}

export function showReport({ progress, values }: Report, verdict = ""): void {
  history.push(progress);
  element("#progress").textContent = `${verdict} ${describeProgress(progress)}`.trim();
  plot();
  showSolution(values ?? []);
}
