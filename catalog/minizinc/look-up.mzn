include "adl/catalog.mzn";
include "adl/indices.mzn";

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  adl_in_relation(xs, adl_sizes(card(index_set_1of2(tuples)), length(xs)), array1d(tuples));

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  adl_in_relation(xs, adl_sizes(card(index_set_1of2(tuples)), length(xs)), array1d(tuples));

predicate fzn_table_int_reif(array[int] of var int: xs, array[int, int] of int: tuples, var bool: b) =
  adl_in_relation_reif(xs, adl_sizes(card(index_set_1of2(tuples)), length(xs)), array1d(tuples), b);

predicate fzn_table_bool_reif(
  array[int] of var bool: xs, array[int, int] of bool: tuples, var bool: b
) =
  adl_in_relation_reif(xs, adl_sizes(card(index_set_1of2(tuples)), length(xs)), array1d(tuples), b);
