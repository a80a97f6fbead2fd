include "adl/catalog.mzn";

predicate fzn_all_different_int(array[int] of var int: xs) = adl_alldifferent(xs);

predicate fzn_alldifferent_except_0(array[int] of var int: vs) = adl_alldifferent_except_0(vs);

predicate fzn_all_equal_int(array[int] of var int: xs) = adl_all_equal(xs);

predicate fzn_nvalue(var int: n, array[int] of var int: xs) = adl_nvalue(n, xs);

predicate fzn_among(var int: n, array[int] of var int: xs, set of int: values) =
  if card(values) = 0 then n = 0
  elseif values = min(values)..max(values) then adl_among_interval(n, xs, min(values), max(values))
  else adl_among(n, xs, [value | value in values]) endif;

predicate fzn_at_least_int(int: n, array[int] of var int: xs, int: value) =
  adl_atleast(max(0, n), xs, value);

predicate fzn_at_most_int(int: n, array[int] of var int: xs, int: value) =
  if n < 0 then false else adl_atmost(n, xs, value) endif;

predicate fzn_exactly_int(int: n, array[int] of var int: xs, int: value) =
  if n < 0 then false else adl_exactly(n, xs, value) endif;

% MiniZinc's names compare `n` with the count, and `relation` compares the count with `n`.
predicate adl_compare_count(array[int] of var int: xs, var int: value, string: relation, var int: n) =
  if is_fixed(value) then adl_count(fix(value), xs, relation, n)
  elseif relation = "=" then adl_among_var(n, xs, [value])
  else
    let { var 0..length(xs): total } in
    adl_among_var(total, xs, [value]) /\ adl_sum_ctr([total], relation, n)
  endif;

predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n) =
  adl_compare_count(xs, value, "=", n);

predicate fzn_count_neq(array[int] of var int: xs, var int: value, var int: n) =
  adl_compare_count(xs, value, "!=", n);

predicate fzn_count_geq(array[int] of var int: xs, var int: value, var int: n) =
  adl_compare_count(xs, value, "<=", n);

predicate fzn_count_gt(array[int] of var int: xs, var int: value, var int: n) =
  adl_compare_count(xs, value, "<", n);

predicate fzn_count_leq(array[int] of var int: xs, var int: value, var int: n) =
  adl_compare_count(xs, value, ">=", n);

predicate fzn_count_lt(array[int] of var int: xs, var int: value, var int: n) =
  adl_compare_count(xs, value, ">", n);

% MiniZinc lets `cover` repeat a value. Its closed forms call these two.
predicate fzn_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
) =
  if card(array2set(cover)) = length(cover) then adl_global_cardinality(xs, cover, count)
  else
    forall(i in index_set(cover))(adl_count(cover[i], xs, "=", count[i])) /\
    sum(count) <= length(xs)
  endif;

predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) =
  let {
    set of int: I = index_set(cover);
    bool: repeats = card(array2set(cover)) < length(cover);
    array[I] of int: low = array1d(I, [max(0, lower_bound[i]) | i in I]);
    array[I] of int: up = array1d(I, [min(length(xs), upper_bound[i]) | i in I]);
  } in
  if exists(i in I)(low[i] > up[i]) then false
  elseif repeats then forall(i in I)(adl_among_low_up(low[i], up[i], xs, [cover[i]]))
  else adl_global_cardinality_low_up(xs, cover, low, up) endif;
