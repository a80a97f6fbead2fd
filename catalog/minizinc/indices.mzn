% The catalog numbers its items from 1, where a MiniZinc array may start anywhere.

function array[int] of int: adl_keys(int: count) = [key | key in 1..count];

% Values that are indices into `range`, as positions from 1.
function array[int] of var int: adl_positions(array[int] of var int: xs, set of int: range) =
  if card(range) = 0 \/ min(range) = 1 then array1d(xs)
  else [x - min(range) + 1 | x in xs] endif;

% The sizes of `count` inner collections that all have `size` items.
function array[int] of int: adl_sizes(int: count, int: size) = [size | _ in 1..count];
