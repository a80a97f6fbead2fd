/** The words of the language. The catalog writes them in capitals. */

const extremes = ["min", "max", "range"] as const;

export const countParameters = [
  "narc",
  "narc_no_loop",
  "nvertex",
  "nsource",
  "nsink",
  "nsink_nsource",
  "ncc",
  "nscc",
  "ntree",
  "distance",
  ...extremes.flatMap(
    (extreme) => [`${extreme}_ncc`, `${extreme}_nscc`, `${extreme}_drg`] as const,
  ),
  "min_id",
  "max_id",
  "min_od",
  "max_od",
] as const;

export const measuredParameters = [
  "sum",
  "prod",
  "range",
  "sum_weight_arc",
  "order",
  "path_from_to",
];

export const generators = [
  "self",
  "loop",
  "void",
  "path",
  "path_1",
  "path_n",
  "chain",
  "circuit",
  "cycle",
  "clique",
  "grid",
  "product",
  "symmetric_product",
] as const;

export const graphClasses = [
  "one_succ",
  "symmetric",
  "bipartite",
  "acyclic",
  "no_loop",
  "equivalence",
  "consecutive_loops_are_connected",
] as const;

export const setGenerators = ["succ", "pred", "cc", "all_vertices", "path_length"] as const;

/** Besides the aggregates. */
export const functions = ["abs", "sign", "size", "card", "truth", "if", "count", "slice"];

export const constants = ["true", "false", "minint", "maxint"];

export function oneOf<Word extends string>(words: readonly Word[], name: string): Word | undefined {
  return words.find((word) => word === name);
}
