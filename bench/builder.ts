/** What a benchmark model is written against, so that one text runs on both solvers. */

export type Variable = object;
export type Int = Variable | number;
export type Line = readonly Int[];

export interface Node {
  index: number;
  succ: Int;
}

export interface Stretch {
  val: number;
  lmin: number;
  lmax: number;
}

/** Each constraint has its ADL name, and is posted by the call. */
export interface Builder {
  intVar(min: number, max: number): Variable;
  intVarOf(values: readonly number[]): Variable;
  linear(coefficients: readonly number[], vars: Line, op: "=" | "<=", rhs: Int): void;
  alldifferent(vars: Line): void;
  alldifferent_cst(items: { var: Int; cst: number }[]): void;
  among_seq(low: number, up: number, window: number, vars: Line, values: number[]): void;
  balance(gap: Int, vars: Line): void;
  bin_packing(capacity: number, items: { bin: Int; weight: number }[]): void;
  change(count: Int, vars: Line, op: "!="): void;
  circuit(nodes: Node[]): void;
  common(first: number, second: number, xs: Line, ys: Line): void;
  cumulative(
    tasks: { origin: Int; duration: number; end: Int; height: number }[],
    limit: number,
  ): void;
  cycle(count: number, nodes: Node[]): void;
  element_var(index: Int, table: number[], value: Int): void;
  exactly(count: number, vars: Line, value: number): void;
  global_cardinality(vars: Line, values: { val: number; noccurrence: Int }[]): void;
  inverse(nodes: (Node & { pred: Int })[]): void;
  lex_lesseq(xs: Line, ys: Line): void;
  maximum(max: Int, vars: Line): void;
  nvalue(count: Int, vars: Line): void;
  smooth(count: Int, tolerance: number, vars: Line): void;
  soft_alldifferent_ctr(cost: Int, vars: Line): void;
  stretch_path(vars: Line, rules: Stretch[]): void;
  tree(count: number, nodes: Node[]): void;
  used_by(stock: Line, used: Line): void;
}

/** Count every solution or, given `minimize`, prove the optimum. */
export interface Goal {
  vars: Variable[];
  order: "input" | "first-fail";
  minimize?: Variable;
}

export interface Instance {
  model: string;
  size: number;
  seed: number;
  /** The propagation level at which Gecode is fastest. */
  level: "val" | "bounds" | "domain";
  answer: number;
  /** Gecode counts neighbours by an automaton made for the instance, and not by a sum. */
  automaton?: boolean;
  /** Shown for comparison, and left out of the main means. */
  aside?: boolean;
}

export function range(count: number, from = 0): number[] {
  return Array.from({ length: count }, (_, i) => i + from);
}

export function variables(m: Builder, count: number, min: number, max: number): Variable[] {
  return range(count).map(() => m.intVar(min, max));
}

export function nodes(successors: Line): Node[] {
  return successors.map((succ, i) => ({ index: i + 1, succ }));
}
