% The same ward for any solver, with the house rule spelt out.
include "ward.mzn";

predicate rested(array[int] of var int: s) =
  let { int: last = max(index_set(s)) } in
  forall(d in 1..last)(
    let { var bool: starts = d = 1 \/ s[d] != s[max(1, d - 1)] } in
    (starts -> d < last /\ s[min(last, d + 1)] = s[d]) /\
    (s[d] != 0 /\ (d = 1 \/ s[max(1, d - 1)] = 0) -> d + 2 <= last /\ s[min(last, d + 2)] != 0)
  ) /\
  forall(d in 1..last - 5)(exists(e in d..d + 5)(s[e] = 0)) /\
  forall(d in 1..last - 3)(exists(e in d..d + 3)(s[e] != 0)) /\
  forall(d in 2..last)(s[d] = 0 \/ s[d] >= s[d - 1]);
