/** What the suites measure. */
import type { Instance } from "./builder.js";
import type { Group } from "./models.js";

export type Strength = "fast" | "full";

/** A run that gave no measurement, and why. */
export interface Failed {
  error: string;
  /** The time that it had, if it ran out of that. */
  limitMs?: number;
}

export interface Solved {
  answer: number | undefined;
  nodes: number;
  ms: number;
}

export interface SolvedHere extends Solved {
  strength: Strength;
  /** Of the search time, from 0 to 1. */
  gcShare: number;
}

export interface Propagated {
  ms: number;
  /** The peak resident size of the whole process. */
  peakBytes: number;
  /** What the model keeps alive. */
  keptBytes: number;
}

export interface GecodeRow {
  instance: Instance;
  group: Group | "aside";
  gecode: Solved;
  here: SolvedHere | Failed;
}

export interface GeneralRow {
  name: string;
  specialised: SolvedHere | Failed;
  general: SolvedHere | Failed;
}

export interface PostRow {
  name: string;
  size: number;
  result: Propagated | Failed;
}

export interface GrowthRow {
  name: string;
  shape: string;
  cost: string;
  size: number;
  small: Propagated | Failed;
  large: Propagated | Failed;
}

export interface Optimised {
  /** Infinite without a solution. */
  cost: number;
  proved: boolean;
  ms: number;
}

export interface FieldRow {
  name: string;
  best?: number;
  here: Optimised | Failed;
  oneWorker?: Optimised | Failed;
  eightWorkers?: Optimised | Failed;
  webAssembly?: Optimised | Failed;
}

export interface Rows {
  field: FieldRow;
  gecode: GecodeRow;
  general: GeneralRow;
  post: PostRow;
  growth: GrowthRow;
  startup: { name: string; ms: number };
  bundle: { name: string; bytes: number; gzippedBytes: number };
}

export type Suite = keyof Rows;

export function failed(outcome: object): outcome is Failed {
  return "error" in outcome;
}
