/**
 * Small models of each mapped global, with indices that do not start at 1, repeats and empty arrays.
 * A pair is a model and what it means, where the standard library refuses it or departs from its
 * own documentation.
 */
export type Case = string | readonly [model: string, meaning: string];

const x = (indices: string, domain: string, name = "x") =>
  `array[${indices}] of var ${domain}: ${name};`;
const on = (declarations: string, call: string, meaning?: string): Case =>
  meaning === undefined
    ? `${declarations} constraint ${call};`
    : [`${declarations} constraint ${call};`, `${declarations} constraint ${meaning};`];

const X = x("0..3", "-1..2");
const SHORT = x("3..5", "0..2");
const NONE = `${x("1..0", "1..3")} var bool: other;`;
const B = "var bool: b;";
const TASKS = `${x("0..2", "0..2", "s")} ${x("0..2", "0..2", "d")}`;
const OPTIONAL = `${x("0..2", "opt 1..3", "s")} ${x("0..1", "0..2", "e")}
  array[0..2] of var int: d = array1d(0..2, [e[0], e[1], 1]);`;
const BOXES = `${x("2..4", "0..1")} ${x("2..4", "0..1", "y")} var -1..1: u; var 0..2: v;
  array[2..4] of var int: dx = array1d(2..4, [u, 1, 2]);
  array[2..4] of var int: dy = array1d(2..4, [1, v, 1]);`;
const SOLIDS = `${x("0..1, 1..3", "0..1")} var 0..2: v;
  array[0..1, 1..3] of var int: size = array2d(0..1, 1..3, [v, 1, 2, 2, 1, 1]);`;
const DFA = "3, 2, [|2, 1 | 3, 1 | 0, 1|]";
const NO_THREE_ONES =
  "forall(i in 0..1)(x[i] + x[i + 1] + x[i + 2] > 3) /\\ forall(v in x)(v in 1..2)";
const ROWS = "[|0, 1, 2 | 2, 2, 0 | 0, 1, 2 | 5, 0, 0|]";

const counts = (name: string): Case[] => [
  on(`${SHORT} var 0..3: n;`, `${name}(x, 1, n)`),
  on(`${SHORT} var 0..3: n; var 1..3: v;`, `${name}(x, v, n)`),
];
const row = (name: string): Case[] => [on(X, `${name}(x)`), on(NONE, `${name}(x)`, "true")];
const lexicographic = (name: string, domain: string): Case[] =>
  ["5..6", "5..7", "5..8"].map((indices) =>
    on(`${x("0..2", domain)} ${x(indices, domain, "y")}`, `${name}(x, y)`),
  );

export const GLOBALS: Record<string, readonly Case[]> = {
  all_different_int: [...row("all_different"), on(X, "all_different([x[0], 1, x[2], x[0]])")],
  alldifferent_except_0: row("alldifferent_except_0"),
  all_equal_int: row("all_equal"),
  nvalue: [
    on(`${X} var 0..5: n;`, "nvalue(n, x)"),
    on(`${NONE} var 0..1: n;`, "nvalue(n, x)", "n = 0"),
  ],
  among: ["0..1", "{}", "{-1, 2, 7}"].map((set) => on(`${X} var -1..5: n;`, `among(n, x, ${set})`)),
  at_least_int: [on(X, "at_least(2, x, 1) /\\ at_least(-1, x, 0)")],
  at_most_int: [on(X, "at_most(1, x, 1)"), on(X, "at_most(-1, x, 0)")],
  exactly_int: [on(X, "exactly(2, x, -1)"), on(X, "exactly(-1, x, 0)")],
  count_eq: [...counts("count_eq"), on(`${NONE} var 0..1: n;`, "count_eq(x, 1, n)")],
  count_neq: counts("count_neq"),
  count_geq: [...counts("count_geq"), on(X, "count(v in x)(v = 1) <= 1")],
  count_gt: counts("count_gt"),
  count_leq: counts("count_leq"),
  count_lt: counts("count_lt"),
  global_cardinality: [
    on(`${X} ${x("1..2", "-1..2", "n")}`, "global_cardinality(x, [2, -1], n)"),
    on(`${X} ${x("1..3", "0..4", "n")}`, "global_cardinality(x, [1, 0, 1], n)"),
    on(`${X} ${x("1..2", "0..4", "n")}`, "global_cardinality_closed(x, [2, 0], n)"),
    on(`${NONE} ${x("1..2", "0..1", "n")}`, "global_cardinality(x, [2, 0], n)"),
  ],
  global_cardinality_low_up: [
    on(X, "global_cardinality(x, [2, -1], [-1, 1], [1, 9])"),
    on(X, "global_cardinality(x, [1, 0, 1], [1, 0, 0], [3, 1, 2])"),
    on(X, "global_cardinality(x, [1], [2], [1])"),
    on(X, "global_cardinality_closed(x, [1, 2], [1, 0], [3, 3])"),
    on(X, "alldifferent_except(x, {0, 2})"),
  ],

  increasing_int: row("increasing"),
  decreasing_int: row("decreasing"),
  strictly_increasing_int: row("strictly_increasing"),
  strictly_decreasing_int: row("strictly_decreasing"),
  sort: [on(`${SHORT} ${x("0..2", "0..3", "y")}`, "sort(x, y)"), on(NONE, "sort(x, x)", "true")],
  lex_less_int: lexicographic("lex_less", "-1..0"),
  lex_lesseq_int: lexicographic("lex_lesseq", "-1..0"),
  lex_less_bool: lexicographic("lex_less", "bool"),
  lex_lesseq_bool: lexicographic("lex_lesseq", "bool"),
  lex_chain_less_int: [on(x("0..1, 2..4", "0..2"), "lex_chain_less(x)")],
  lex_chain_lesseq_int: [
    on(x("0..1, 2..4", "0..2"), "lex_chain_lesseq(x)"),
    on(x("0..2, 2..4", "0..1"), "lex2(x)"),
  ],
  value_precede_int: [
    on(X, "value_precede(2, -1, x)"),
    on(X, "value_precede(1, 1, x)"),
    on(NONE, "value_precede(1, 2, x)", "true"),
  ],
  value_precede_chain_int: [
    on(X, "value_precede_chain([2, -1, 1], x)"),
    on(X, "value_precede_chain([1, 2, 1], x)", "forall(v in x)(v < 1)"),
    on(X, "value_precede_chain([], x)", "true"),
  ],
  seq_precede_chain_int: [
    on(x("0..2", "-1..4"), "seq_precede_chain(x)"),
    on(NONE, "seq_precede_chain(x)", "true"),
  ],

  sliding_sum: ["0, 2, 2", "1, 0, 2", "3, 4, 9", "0, 0, 0"].map((it) =>
    on(X, `sliding_sum(${it}, x)`),
  ),
  sliding_among_int: [
    on(
      `include "fzn_sliding_among_int.mzn"; ${X}`,
      "fzn_sliding_among_int(1, 2, 3, x, {-1, 2})",
      "forall(i in 0..1)(sum(j in i..i + 2)(x[j] in {-1, 2}) in 1..2)",
    ),
  ],
  regular: [
    on(x("0..3", "0..3"), `regular(x, ${DFA}, 1, {1, 3})`),
    on(NONE, `regular(x, ${DFA}, 1, {1})`, "true"),
    on(NONE, `regular(x, ${DFA}, 1, {2})`, "false"),
    on(x("1..4", "1..3"), 'regular(x, "1* (2 | 3) 3")'),
  ],
  regular_reif: [
    on(`${x("0..3", "1..3")} ${B}`, `b <-> regular(x, ${DFA}, 1, 1..3)`, `b <-> ${NO_THREE_ONES}`),
  ],
  regular_set: [on(X, "regular(x, 2, -1..0, array2d(1..2, -1..0, [2, 1, 0, 1]), 1, {1})")],
  regular_nfa: [
    on(x("0..3", "1..3"), "regular_nfa(x, 3, 2, [|{1, 2}, {1} | {3}, {3} | {}, {}|], 1, {3})"),
  ],
  cost_regular: [
    on(
      `${x("0..3", "0..3")} var -9..6: c;`,
      `cost_regular(x, ${DFA}, 1, 1..2, [|1, -2 | 4, 0 | 9, 3|], c)`,
    ),
  ],

  table_int: [
    on(x("1..3", "0..2"), `table(x, ${ROWS})`),
    on(SHORT, `table(x, array2d(0..3, 3..5, ${ROWS}))`),
    on(SHORT, "table(x, array2d(1..0, 3..5, []))", "false"),
  ],
  table_int_reif: [on(`${x("1..3", "0..2")} ${B}`, `b <-> table(x, ${ROWS})`)],
  table_bool: [on(x("1..2", "bool"), "table(x, [|true, false | true, true|])")],
  table_bool_reif: [
    on(`${x("1..2", "bool")} ${B}`, "b <-> table(x, [|true, false | true, true|])", "b <-> x[1]"),
  ],

  circuit: [
    on(x("1..4", "0..5"), "circuit(x)"),
    on(x("-1..2", "-2..3"), "circuit(x)"),
    on(x("1..1", "1..2"), "circuit(x)"),
    on(NONE, "circuit(x)", "true"),
  ],
  circuit_reif: [
    on(
      `${x("0..2", "0..3")} ${B}`,
      "b <-> circuit(x)",
      "b <-> (array1d(x) = [1, 2, 0] \\/ array1d(x) = [2, 0, 1])",
    ),
  ],
  subcircuit: [
    on(x("1..4", "0..5"), "subcircuit(x)"),
    on(x("-1..2", "-2..3"), "subcircuit(x)"),
    on(NONE, "subcircuit(x)", "true"),
  ],
  subcircuit_reif: [
    on(
      `${x("0..2", "0..3")} ${B}`,
      "b <-> subcircuit(x)",
      "b <-> (all_different(x) /\\ max(x) = 2)",
    ),
  ],
  inverse: [
    on(`${x("0..2", "3..8")} ${x("5..7", "-1..3", "y")}`, "inverse(x, y)"),
    on(`${x("1..2", "1..3")} ${x("1..3", "1..2", "y")}`, "inverse(x, y)"),
    on(NONE, "inverse(x, x)", "true"),
  ],
  symmetric_all_different: [on(x("0..3", "-1..4"), "symmetric_all_different(x)")],

  roots: ["1..2", "0..1"].map((indices) =>
    on(`${x(indices, "0..2")} var set of ${indices}: s; var set of 1..3: t;`, "roots(x, s, t)"),
  ),
  inverse_set: ["1..2", "0..1"].map((indices) =>
    on(`${x(indices, "set of 0..3")} ${x("1..3", "set of 0..2", "y")}`, "inverse_set(x, y)"),
  ),
  link_set_to_booleans: [
    on(`${x("-1..2", "bool")} var set of 0..2: s;`, "link_set_to_booleans(s, x)"),
  ],

  bin_packing: [on(X, "bin_packing(4, x, array1d(0..3, [3, 0, 2, 2]))")],
  bin_packing_capa: [
    on(X, "bin_packing_capa(array1d(0..2, [3, 0, 5]), x, array1d(0..3, [3, 0, 2, 2]))"),
  ],
  bin_packing_load: [
    on(`${X} ${x("0..1", "-1..5", "n")}`, "bin_packing_load(n, x, array1d(0..3, [3, 0, 2, 2]))"),
  ],
  knapsack: [
    on(
      `${x("1..3", "-1..2")} var -2..6: w; var 2..20: p;`,
      "knapsack([2, 0, 3], [1, 4, 0], x, w, p)",
    ),
  ],
  cumulative: [
    on(TASKS, "cumulative(s, d, array1d(0..2, [1, 2, 1]), 2)"),
    on(
      `${x("1..3", "0..2", "s")} var 0..2: r; var -1..3: c;`,
      "cumulative(s, [2, 0, 1], [1, 5, r], c)",
    ),
  ],
  disjunctive: [on(TASKS, "disjunctive(s, d)")],
  disjunctive_strict: [on(TASKS, "disjunctive_strict(s, d)")],
  cumulative_opt: [on(`${OPTIONAL} var 1..3: c;`, "cumulative(s, d, array1d(0..2, [1, 2, 1]), c)")],
  disjunctive_opt: [on(OPTIONAL, "disjunctive(s, d)")],
  disjunctive_strict_opt: [on(OPTIONAL, "disjunctive_strict(s, d)")],
  alternative: [on(`${OPTIONAL} var opt 1..2: t; var 0..2: l;`, "alternative(t, l, s, d)")],
  diffn: [on(BOXES, "diffn(x, y, dx, dy)"), on(NONE, "diffn(x, x, x, x)", "true")],
  diffn_nonstrict: [on(BOXES, "diffn_nonstrict(x, y, dx, dy)")],
  diffn_k: [on(SOLIDS, "diffn_k(x, size)")],
  diffn_nonstrict_k: [on(SOLIDS, "diffn_nonstrict_k(x, size)")],
};
