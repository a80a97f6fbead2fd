/** What the page and the worker say to each other. Every text is plain, never markup. */
import type { Progress } from "../../runtime/index.js";

/** All that a link holds. */
export interface Sketch {
  readonly source: string;
  readonly query: string;
  /** The variable to minimise, or "". */
  readonly objective: string;
}

/** A value that the user has struck out. */
export type Strike = readonly [variable: string, value: number];

export interface Mark {
  readonly from: number;
  readonly to: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface Compiled {
  readonly name: string;
  /** Labelled lines, a group for each rule. */
  readonly shapes: readonly (readonly (readonly [label: string, text: string])[])[];
  readonly module: string;
}

export interface Cell {
  readonly value: number;
  readonly state: "open" | "fixed" | "struck" | "pruned";
  readonly reason?: string;
  /** The variables that the reason speaks of. */
  readonly blames?: readonly string[];
}

export interface Row {
  readonly name: string;
  readonly cells: readonly Cell[];
  /** In place of cells, for a set or a wide domain. */
  readonly text?: string;
}

export interface Pruning {
  readonly rows: readonly Row[];
  readonly failed: boolean;
}

export type Values = readonly (readonly [name: string, value: string])[];

export interface Report {
  readonly progress: Progress;
  readonly values?: Values;
}
