% Gecode's own propagators are called by their FlatZinc names, so that no library decomposes them
% unnoticed.
annotation val;
predicate all_different_int(array[int] of var int: x);
predicate all_different_offset(array[int] of int: c, array[int] of var int: x);
predicate gecode_global_cardinality_closed(
  array[int] of var int: x, array[int] of int: v, array[int] of var int: k);
predicate inverse_offsets(array[int] of var int: f, int: a, array[int] of var int: g, int: b);
predicate gecode_circuit(int: offset, array[int] of var int: x);
predicate nvalue(var int: n, array[int] of var int: x);
predicate cumulatives(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: h, var int: limit);
predicate gecode_among_seq_int(array[int] of var int: x, set of int: s, int: q, int: l, int: u);
predicate gecode_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: w, int: first);
predicate array_int_lq(array[int] of var int: x, array[int] of var int: y);
predicate count(array[int] of var int: x, var int: v, var int: k);
predicate gecode_regular(
  array[int] of var int: x, int: q, int: s, array[int] of int: d, int: q0, set of int: f);

predicate packing(int: cap, array[int] of var int: bin, array[int] of int: w) =
  let { array[1..ub_array(bin)] of var 0..cap: load } in gecode_bin_packing_load(load, bin, w, 1);

% How often each of 1..top occurs.
function array[int] of var int: tally(array[int] of var int: x, int: top) =
  let {
    array[1..top] of var 0..length(x): k;
    constraint gecode_global_cardinality_closed(x, [v | v in 1..top], k) :: val
  } in k;

% Decompositions of what Gecode lacks.

predicate change(var int: k, array[int] of var int: x) =
  k = sum(i in 2..length(x))(x[i-1] != x[i]);

predicate smooth(var int: k, int: t, array[int] of var int: x) =
  k = sum(i in 2..length(x))(abs(x[i-1] - x[i]) > t);

predicate clashes(var int: k, array[int] of var int: x) =
  sum(i, j in index_set(x) where i < j)(x[i] = x[j]) <= k;

predicate balance(var int: b, array[int] of var int: x) =
  let { array[int] of var int: k = tally(x, ub_array(x)) }
  in b = max(k) - min(o in k)(o + length(x) * (o = 0));

predicate common(int: a, int: b, array[int] of var int: x, array[int] of var int: y) =
  let {
    int: top = max(ub_array(x), ub_array(y));
    array[int] of var bool: in_x = [exists(u in x)(u = v) | v in 1..top];
    array[int] of var bool: in_y = [exists(u in y)(u = v) | v in 1..top]
  } in a = sum(u in x)(in_y[u]) /\ b = sum(u in y)(in_x[u]);

predicate used_by(array[int] of var int: x, array[int] of var int: y) =
  let {
    int: top = ub_array(x);
    array[int] of var int: a = tally(x, top);
    array[int] of var int: b = tally(y, top)
  } in forall(v in 1..top)(a[v] >= b[v]);

predicate cycle(int: k, array[int] of var int: s) =
  let { int: n = length(s); array[1..n, 0..n-1] of var 1..n: at }
  in all_different_int(s)
  /\ forall(i in 1..n)(at[i,0] = i /\ forall(d in 1..n-1)(at[i,d] = s[at[i,d-1]]))
  /\ k = sum(i in 1..n)(forall(d in 1..n-1)(at[i,d] >= i));

predicate tree(int: k, array[int] of var int: s) =
  let { int: n = length(s); array[1..n] of var 0..n-1: depth }
  in k = sum(i in 1..n)(s[i] = i) /\ forall(i in 1..n)(depth[i] = (s[i] != i) * (1 + depth[s[i]]));
