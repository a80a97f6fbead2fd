import { failed } from "../results.js";
import type { Failed, GecodeRow, GeneralRow, Rows, Suite } from "../results.js";
import { fieldLayout } from "./field.js";

const count = (value: number): string => Math.round(value).toLocaleString("en-US");
const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
const kilobytes = (bytes: number): string => (bytes / 1e3).toFixed(1);
export const factor = (value: number): string =>
  value >= 100 ? count(value) : value.toPrecision(value < 1 ? 2 : 3);

/** `width` cells for an outcome, which hold its error if it failed. */
function cells<T extends object>(
  outcome: T | Failed,
  width: number,
  print: (measured: T) => string[],
): string[] {
  return failed(outcome) ? [outcome.error, ...Array(width - 1).fill("")] : print(outcome);
}

/** Time here over Gecode's. A model that did not finish here counts as infinitely slow. */
export function ratio({ here, gecode }: GecodeRow): number {
  return failed(here) ? Infinity : here.ms / gecode.ms;
}

function summary(label: string, rows: GecodeRow[]): string[] {
  if (rows.length === 0) return [];
  const ratios = rows.map(ratio);
  const logarithms = ratios.reduce((total, value) => total + Math.log(value), 0);
  const mean = Math.exp(logarithms / ratios.length);
  return [`- ${label}: geometric mean ${factor(mean)}, worst ${factor(Math.max(...ratios))}`];
}

function summaries(rows: GecodeRow[]): string[] {
  const of = (group: GecodeRow["group"]): GecodeRow[] => rows.filter((row) => row.group === group);
  const plain = [...of("absent"), ...of("aside")].filter(({ instance }) => !instance.automaton);
  return [
    ...summary("native", of("native")),
    ...summary("absent", of("absent")),
    ...(of("aside").length > 0
      ? summary("absent, with the decompositions in place of those two automata", plain)
      : []),
  ];
}

function speedUp({ specialised, general }: GeneralRow): string {
  if (failed(specialised)) return "";
  if (!failed(general)) return factor(general.ms / specialised.ms);
  return general.limitMs ? `over ${factor(general.limitMs / specialised.ms)}` : "";
}

interface Layout<Row> {
  head: string[];
  row(row: Row): string[];
  notes?(rows: Row[]): string[];
}

export const layouts: { [S in Suite]: Layout<Rows[S]> } = {
  field: fieldLayout,
  gecode: {
    head: [
      "model",
      "size",
      "group",
      "Gecode ms",
      "Gecode nodes",
      "adlc ms",
      "adlc nodes",
      "strength",
      "GC",
      "ratio",
    ],
    row: (row) => [
      row.instance.model + (row.instance.automaton ? " (automaton)" : ""),
      count(row.instance.size),
      row.group,
      count(row.gecode.ms),
      count(row.gecode.nodes),
      ...cells(row.here, 5, ({ ms, nodes, strength, gcShare }) => [
        count(ms),
        count(nodes),
        strength,
        `${(100 * gcShare).toFixed(1)}%`,
        factor(ratio(row)),
      ]),
    ],
    notes: summaries,
  },
  general: {
    head: ["model", "specialised ms", "nodes", "general ms", "nodes", "speed-up"],
    row: (row) => [
      row.name,
      ...[row.specialised, row.general].flatMap((side) =>
        cells(side, 2, ({ ms, nodes }) => [count(ms), count(nodes)]),
      ),
      speedUp(row),
    ],
  },
  post: {
    head: ["constraint", "size", "ms", "peak MB of the process"],
    row: ({ name, size, result }) => [
      name,
      count(size),
      ...cells(result, 2, ({ ms, peakBytes }) => [count(ms), megabytes(peakBytes)]),
    ],
  },
  growth: {
    head: [
      "shape",
      "constraint",
      "cost",
      "n",
      "ms at n",
      "MB at n",
      "ms at 10n",
      "MB at 10n",
      "time ×",
      "memory ×",
    ],
    row: ({ shape, name, cost, size, small, large }) => [
      shape,
      name,
      cost,
      count(size),
      ...[small, large].flatMap((side) =>
        cells(side, 2, ({ ms, keptBytes }) => [count(ms), megabytes(keptBytes)]),
      ),
      ...(["ms", "keptBytes"] as const).map((key) =>
        failed(small) || failed(large) ? "" : factor(large[key] / small[key]),
      ),
    ],
  },
  startup: { head: ["process", "ms"], row: ({ name, ms }) => [name, count(ms)] },
  bundle: {
    head: ["bundle", "minified kB", "gzipped kB"],
    row: ({ name, bytes, gzippedBytes }) => [name, kilobytes(bytes), kilobytes(gzippedBytes)],
  },
};

export function tableLine(values: string[]): string {
  return `| ${values.join(" | ")} |`;
}

export function table<S extends Suite>(suite: S, rows: Rows[S][]): string {
  const { head, row, notes } = layouts[suite];
  const body = rows.map(row);
  const alignments = head.map((_, i) => (body.some((line) => /^\d/.test(line[i])) ? "--:" : "---"));
  const lines = [head, alignments, ...body].map(tableLine);
  return [...lines, ...(notes ? ["", ...notes(rows)] : [])].join("\n");
}
