import type { constraints } from "adl-compiler/catalog";
import type * as runtime from "adl-compiler/runtime";
import type { PeerModel, PeerSums, PeerTerm } from "./peer.js";

/** The runtime's functions, and the catalog by its ADL names. */
export type Library = typeof runtime & typeof constraints;

/** What to minimise, if anything, and the values that the checker wants. */
export interface Goal<Term> {
  readonly minimize?: Term;
  readonly read: readonly (Term | number)[];
}

/** A model for each solver, as a user would write it, and a checker that shares nothing with either. */
export interface Problem<Data> {
  here(m: runtime.Model, c: Library, data: Data): Goal<runtime.Expression>;
  peer(m: PeerModel, L: PeerSums, data: Data): Goal<PeerTerm>;
  /** Throws if the values break a rule. */
  cost(data: Data, values: number[]): number;
}
