% A set of indices cannot be shifted cheaply, so arrays that do not start at 1 are spelt out.
include "adl/catalog.mzn";
include "adl/indices.mzn";

predicate fzn_roots(array[int] of var int: xs, var set of int: preimage, var set of int: image) =
  if index_set(xs) = 1..length(xs) then adl_roots(preimage, image, xs)
  else
    preimage subset index_set(xs) /\
    forall(i in index_set(xs))(i in preimage <-> xs[i] in image)
  endif;

predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: invf) =
  if index_set(f) = 1..length(f) /\ index_set(invf) = 1..length(invf)
  then adl_inverse_set(adl_keys(length(f)), f, adl_keys(length(invf)), invf)
  else
    forall(s in f)(s subset index_set(invf)) /\
    forall(s in invf)(s subset index_set(f)) /\
    forall(i in index_set(f), j in index_set(invf))(j in f[i] <-> i in invf[j])
  endif;

predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: bs) =
  adl_link_set_to_booleans(s, bs, [i | i in index_set(bs)]);
