/** Each model's time over Gecode's, as bars from 1 on a logarithmic axis. */
import { range } from "../builder.js";
import type { GecodeRow } from "../results.js";
import { factor, ratio } from "./tables.js";

const WIDTH = 720;
const LEFT = 190;
const RIGHT = WIDTH - 60;
const TOP = 56;
const LINE = 20;
const FASTER = "#2a78b5";
const SLOWER = "#d1611f";
const TITLE = "Time of adlc divided by time of Gecode (left of 1: adlc is faster)";
const HEADINGS = { native: "Gecode has a propagator", absent: "Gecode needs a decomposition" };

function text(x: number, y: number, anchor: string, content: string, weight = "normal"): string {
  const position = `x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}"`;
  return `<text ${position} font-weight="${weight}">${content}</text>`;
}

export function plot(rows: GecodeRow[]): string {
  const exponents = rows
    .filter(({ group }) => group !== "aside")
    .map((row) => Math.log10(ratio(row)))
    .filter(Number.isFinite);
  const low = Math.floor(Math.min(-1, ...exponents));
  const high = Math.ceil(Math.max(0.1, ...exponents));
  const xOf = (value: number): number =>
    LEFT + ((Math.log10(value) - low) / (high - low)) * (RIGHT - LEFT);

  function bar(row: GecodeRow, y: number): string[] {
    const value = ratio(row);
    const name = text(LEFT - 50, y, "end", row.instance.model);
    if (value === Infinity) return [name, text(xOf(1) + 5, y, "start", "did not finish")];
    const [from, to] = [xOf(Math.min(value, 1)), xOf(Math.max(value, 1))];
    const box = `x="${from.toFixed(1)}" y="${y - 11}" width="${(to - from).toFixed(1)}" height="14"`;
    const label =
      value < 1 ? text(from - 5, y, "end", factor(value)) : text(to + 5, y, "start", factor(value));
    return [name, `<rect ${box} fill="${value < 1 ? FASTER : SLOWER}"/>`, label];
  }

  const marks: string[] = [];
  let y = TOP;
  for (const [group, heading] of Object.entries(HEADINGS)) {
    marks.push(text(10, (y += LINE), "start", heading, "bold"));
    const members = rows.filter((row) => row.group === group).sort((a, b) => ratio(a) - ratio(b));
    for (const row of members) marks.push(...bar(row, (y += LINE)));
    y += LINE / 2;
  }
  const grid = range(high - low + 1, low).flatMap((exponent) => {
    const x = xOf(10 ** exponent);
    const stroke = exponent === 0 ? "#333" : "#ddd";
    const line = `<path d="M${x.toFixed(1)} ${TOP}V${y}" stroke="${stroke}"/>`;
    return [line, text(x, TOP - 6, "middle", `${Number(`1e${exponent}`)}`)];
  });
  const size = `width="${WIDTH}" height="${y + 10}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">`,
    `<title>${TITLE}</title><rect ${size} fill="white"/>`,
    text(WIDTH / 2, 22, "middle", TITLE, "bold"),
    ...grid,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
