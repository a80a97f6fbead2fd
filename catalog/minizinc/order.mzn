include "adl/catalog.mzn";
include "adl/indices.mzn";

predicate fzn_increasing_int(array[int] of var int: xs) = adl_increasing(xs);

predicate fzn_decreasing_int(array[int] of var int: xs) = adl_decreasing(xs);

predicate fzn_strictly_increasing_int(array[int] of var int: xs) = adl_strictly_increasing(xs);

predicate fzn_strictly_decreasing_int(array[int] of var int: xs) = adl_strictly_decreasing(xs);

predicate fzn_sort(array[int] of var int: xs, array[int] of var int: ys) = adl_sort(xs, ys);

% Where the common part is equal, the lengths decide, and `ties` says how.
predicate adl_lex_prefix(array[int] of var int: xs, array[int] of var int: ys, bool: ties) =
  let {
    int: size = min(length(xs), length(ys));
    array[int] of var int: x = [array1d(xs)[i] | i in 1..size];
    array[int] of var int: y = [array1d(ys)[i] | i in 1..size];
  } in
  if ties then adl_lex_lesseq(x, y) else adl_lex_less(x, y) endif;

predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) =
  adl_lex_prefix(xs, ys, length(xs) < length(ys));

predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  adl_lex_prefix(xs, ys, length(xs) < length(ys));

predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) =
  adl_lex_prefix(xs, ys, length(xs) <= length(ys));

predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  adl_lex_prefix(xs, ys, length(xs) <= length(ys));

% The chain is of the columns.
predicate fzn_lex_chain_less_int(array[int, int] of var int: xs) =
  let { set of int: R = index_set_1of2(xs); set of int: C = index_set_2of2(xs) } in
  adl_lex_chain_less(adl_sizes(card(C), card(R)), [xs[r, c] | c in C, r in R]);

predicate fzn_lex_chain_lesseq_int(array[int, int] of var int: xs) =
  let { set of int: R = index_set_1of2(xs); set of int: C = index_set_2of2(xs) } in
  adl_lex_chain_lesseq(adl_sizes(card(C), card(R)), [xs[r, c] | c in C, r in R]);

% No value can come before itself.
predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) =
  if before = after then forall(x in xs)(x != after)
  else adl_int_value_precede(before, after, xs) endif;

predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  if card(array2set(order)) = length(order) then adl_int_value_precede_chain(order, xs)
  else
    forall(i in index_set(order) where i + 1 in index_set(order))(
      fzn_value_precede_int(order[i], order[i + 1], xs)
    )
  endif;

% A value beyond the length could not have all the others before it.
predicate fzn_seq_precede_chain_int(array[int] of var int: xs) =
  forall(x in xs)(x <= length(xs)) /\
  adl_int_value_precede_chain(adl_keys(min(length(xs), max([0] ++ [ub(x) | x in xs]))), xs);
