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
