include "adl/catalog.mzn";
include "adl/indices.mzn";

predicate fzn_sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  if window_size > length(xs) then true
  elseif window_size = 0 \/ low > up then low <= 0 /\ 0 <= up
  else adl_sliding_sum(low, up, window_size, xs) endif;

predicate fzn_sliding_among_int(
  int: low, int: up, int: window_size, array[int] of var int: xs, set of int: values
) =
  if window_size > length(xs) then true
  elseif window_size = 0 \/ max(0, low) > up then low <= 0 /\ 0 <= up
  else adl_among_seq(max(0, low), up, window_size, xs, [value | value in values]) endif;

% `next` has the states that each state may go to on each symbol. State 0 is failure.
predicate adl_automaton(
  array[int] of var int: xs, array[int, int] of set of int: next, int: start, set of int: accepting
) =
  let { set of int: Q = index_set_1of2(next); set of int: S = index_set_2of2(next) } in
  adl_regular(
    xs,
    [],
    [q | q in Q, s in S, r in next[q, s] diff {0}],
    [s | q in Q, s in S, r in next[q, s] diff {0}],
    [r | q in Q, s in S, r in next[q, s] diff {0}],
    start,
    [q | q in accepting]
  );

function array[int, int] of set of int: adl_singletons(array[int, int] of int: d) =
  array2d(index_set_1of2(d), index_set_2of2(d), [{q} | q in d]);

predicate fzn_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  adl_automaton(xs, adl_singletons(d), q0, F);

predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  var bool: b
) =
  b <-> adl_automaton(xs, adl_singletons(d), q0, F);

predicate fzn_regular_set(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0,
  set of int: F
) =
  adl_automaton(xs, adl_singletons(d), q0, F);

% The older name of the last, which MiniZinc expects in the same file.
predicate fzn_regular(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0,
  set of int: F
) =
  fzn_regular_set(xs, Q, S, d, q0, F);

predicate fzn_regular_nfa(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0,
  set of int: F
) =
  adl_automaton(xs, d, q0, F);

predicate fzn_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) =
  adl_cost_regular(
    xs,
    [],
    [],
    [q | q in 1..Q, s in 1..S where d[q, s] > 0],
    [s | q in 1..Q, s in 1..S where d[q, s] > 0],
    [d[q, s] | q in 1..Q, s in 1..S where d[q, s] > 0],
    [cost[q, s] | q in 1..Q, s in 1..S where d[q, s] > 0],
    q0,
    [q | q in F],
    total_cost
  );
