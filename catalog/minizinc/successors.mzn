include "adl/catalog.mzn";
include "adl/indices.mzn";

% In MiniZinc a lone node is no circuit.
predicate fzn_circuit(array[int] of var int: xs) =
  length(xs) != 1 /\ adl_circuit(adl_keys(length(xs)), adl_positions(xs, index_set(xs)));

predicate fzn_circuit_reif(array[int] of var int: xs, var bool: b) =
  b <-> length(xs) != 1 /\ adl_circuit(adl_keys(length(xs)), adl_positions(xs, index_set(xs)));

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) then false
  else
    adl_inverse(
      adl_keys(length(f)), adl_positions(f, index_set(invf)), adl_positions(invf, index_set(f))
    )
  endif;

predicate fzn_symmetric_all_different(array[int] of var int: xs) =
  adl_symmetric_alldifferent_loop(adl_keys(length(xs)), adl_positions(xs, index_set(xs)));

predicate fzn_subcircuit(array[int] of var int: xs) =
  adl_subcircuit(adl_keys(length(xs)), adl_positions(xs, index_set(xs)));

predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: b) =
  adl_subcircuit_reif(adl_keys(length(xs)), adl_positions(xs, index_set(xs)), b);
