include "adl/catalog.mzn";
include "adl/indices.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  adl_bin_packing(capacity, bin, weight);

predicate fzn_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight
) =
  adl_bin_packing_capa([b | b in index_set(capacity)], capacity, bin, weight);

predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight
) =
  adl_bin_packing_load([b | b in index_set(load)], load, bin, weight);

predicate fzn_knapsack(
  array[int] of int: weight, array[int] of int: profit, array[int] of var int: xs,
  var int: total_weight, var int: total_profit
) =
  adl_knapsack(xs, weight, profit, total_weight, total_profit);

predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource,
  var int: capacity
) =
  adl_cumulative(start, duration, [], resource, capacity);

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  adl_disjunctive(start, duration);

% In the catalog a task of no length fits anywhere, even inside another.
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  adl_disjunctive(start, duration) /\
  forall(i, j in index_set(start) where i < j /\ min(lb(duration[i]), lb(duration[j])) <= 0)(
    start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i]
  );

predicate fzn_cumulative_opt(
  array[int] of var opt int: start, array[int] of var int: duration,
  array[int] of var int: resource, var int: capacity
) =
  adl_cumulative_optional(
    [deopt(s) | s in start], duration, [], resource, [occurs(s) | s in start], capacity
  );

predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  adl_disjunctive_optional([deopt(s) | s in start], duration, [occurs(s) | s in start]);

predicate fzn_disjunctive_strict_opt(
  array[int] of var opt int: start, array[int] of var int: duration
) =
  fzn_disjunctive_opt(start, duration) /\
  forall(i, j in index_set(start) where i < j /\ min(lb(duration[i]), lb(duration[j])) <= 0)(
    absent(start[i]) \/ absent(start[j]) \/
    deopt(start[i]) + duration[i] <= deopt(start[j]) \/
    deopt(start[j]) + duration[j] <= deopt(start[i])
  );

predicate fzn_alternative(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  (absent(span_start) -> span_duration = 0) /\
  adl_alternative(
    deopt(span_start), span_duration, occurs(span_start),
    [deopt(s) | s in start], duration, [occurs(s) | s in start]
  );

% The catalog's boxes have no negative size, and a flat one fits anywhere. Pairs of which that is
% not all that MiniZinc means are spelt out.
predicate adl_boxes_apart(
  array[int, int] of var int: origin, array[int, int] of var int: size, bool: strict
) =
  let {
    set of int: B = index_set_1of2(origin);
    set of int: D = index_set_2of2(origin);
    array[B] of bool: proper = array1d(B, [forall(d in D)(lb(size[b, d]) >= 0) | b in B]);
    array[B] of bool: covered =
      array1d(B, [forall(d in D)(lb(size[b, d]) >= bool2int(strict)) | b in B]);
  } in
  if card(D) = 0 then card(B) <= 1
  else
    adl_diffn(
      [card(D) | b in B where proper[b]],
      [origin[b, d] | b in B where proper[b], d in D],
      [size[b, d] | b in B where proper[b], d in D],
      []
    ) /\
    forall(a, b in B where a < b /\ not (covered[a] /\ covered[b]))(
      exists(d in D)(
        origin[a, d] + size[a, d] <= origin[b, d] \/ origin[b, d] + size[b, d] <= origin[a, d] \/
        if strict then false else size[a, d] = 0 \/ size[b, d] = 0 endif
      )
    )
  endif;

function array[int, int] of var int: adl_pairs(array[int] of var int: x, array[int] of var int: y) =
  array2d(1..length(x), 1..2, [[x[i], y[i]][d] | i in index_set(x), d in 1..2]);

predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  adl_boxes_apart(adl_pairs(x, y), adl_pairs(dx, dy), true);

predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  adl_boxes_apart(adl_pairs(x, y), adl_pairs(dx, dy), false);

predicate fzn_diffn_k(array[int, int] of var int: box_posn, array[int, int] of var int: box_size) =
  adl_boxes_apart(box_posn, box_size, true);

predicate fzn_diffn_nonstrict_k(
  array[int, int] of var int: box_posn, array[int, int] of var int: box_size
) =
  adl_boxes_apart(box_posn, box_size, false);
