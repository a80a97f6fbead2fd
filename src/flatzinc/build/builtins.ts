/** The built-in predicates of FlatZinc, but for the linear ones and those that the catalog has. */
import { postAbsolute, postQuotient } from "../../../runtime/arithmetic/functions.js";
import { postRemainder } from "../../../runtime/arithmetic/functions.js";
import { postProduct } from "../../../runtime/arithmetic/product.js";
import { IntSet } from "../int-set.js";
import type { Arguments } from "./arguments.js";
import { Sum, type Encoder, type Formula } from "./encoder.js";
import { allOf, anyOf, equivalent, memberOf, negation, odd } from "./formulas.js";
import { atLeast, equals, not, type Integer } from "./literals.js";
import { postPower } from "./power.js";
import * as sets from "./sets.js";

type Statement = (encoder: Encoder, args: Arguments) => Formula;

/** Each may be posted, reified (`_reif`) or half-reified (`_imp`). */
export const STATEMENTS = new Map<string, Statement>(
  Object.entries<Statement>({
    bool_eq: (e, { literal }) => equivalent(e, literal(), literal()),
    bool_ne: (e, { literal }) => odd(e, [literal(), literal()]),
    bool_not: (e, { literal }) => odd(e, [literal(), literal()]),
    bool_xor: (e, { literal }) => odd(e, [literal(), literal()]),
    bool_le: (e, { literal }) => anyOf(e, [not(literal()), literal()]),
    bool_lt: (e, { literal }) => allOf(e, [not(literal()), literal()]),
    bool_ge: (e, { literal }) => anyOf(e, [literal(), not(literal())]),
    bool_gt: (e, { literal }) => allOf(e, [literal(), not(literal())]),
    bool_and: (e, { literal }) => allOf(e, [literal(), literal()]),
    bool_or: (e, { literal }) => anyOf(e, [literal(), literal()]),
    bool_clause: (e, a) => anyOf(e, a.array(a.literal).concat(a.array(a.literal).map(not))),
    array_bool_and: (e, a) => allOf(e, a.array(a.literal)),
    array_bool_or: (e, a) => anyOf(e, a.array(a.literal)),
    array_bool_xor: (e, a) => odd(e, a.array(a.literal)),
    set_in: (e, { integer, set }) => sets.contains(e, integer(), set()),
    set_card: (e, { integer, set }) => e.linear(sets.cardinality(e, set()).add(-1, integer()), "="),
    set_eq: (e, { set }) => sets.elementwise(e, sets.EQUAL, set(), set()),
    set_ne: (e, { set }) => negation(sets.elementwise(e, sets.EQUAL, set(), set())),
    set_subset: (e, { set }) => sets.elementwise(e, sets.SUBSET, set(), set()),
    set_superset: (e, { set }) => sets.elementwise(e, sets.SUBSET, ...[set(), set()].reverse()),
    set_le: (e, { set }) => sets.precedes(e, set(), set(), true),
    set_lt: (e, { set }) => sets.precedes(e, set(), set(), false),
    set_union: operation(sets.UNION),
    set_intersect: operation(sets.INTERSECTION),
    set_diff: operation(sets.DIFFERENCE),
    set_symdiff: operation(sets.SYMMETRIC_DIFFERENCE),
  }),
);

/** These statements are reified by one more argument, with no `_reif` in their name. */
export const CONNECTIVES = /^(array_)?bool_(and|or|xor)$/;

function operation(law: sets.Law): Statement {
  return (e, { set }) => sets.elementwise(e, law, set(), set(), set());
}

function postTimes(e: Encoder, { integer }: Arguments): void {
  const [x, y, z] = [integer(), integer(), integer()];
  if (typeof x === "number") return e.linear(new Sum().add(x, y).add(-1, z), "=")(true, true);
  if (typeof y === "number") return e.linear(new Sum().add(y, x).add(-1, z), "=")(true, true);
  const isBoolean = ({ domain }: Integer): boolean => domain.min === 0 && domain.max === 1;
  if (!isBoolean(x) || !isBoolean(y))
    return e.primitive([x, y, z], (store, [a, b, c]) => postProduct(store, a, b, c));
  memberOf(e, z, IntSet.BOOLEAN)(true, true);
  e.reify(atLeast(z, 1), allOf(e, [atLeast(x, 1), atLeast(y, 1)]));
}

function postDivision(e: Encoder, { integer }: Arguments, quotient: boolean): void {
  const operands = [integer(), integer(), integer()];
  e.clause([not(equals(operands[1], 0))]);
  e.primitive(operands, (store, [x, y, z]) =>
    quotient ? postQuotient(store, x, y, z) : postRemainder(store, x, y, z, false),
  );
}

function postPow(e: Encoder, { integer }: Arguments): void {
  const operands = [integer(), integer(), integer()];
  e.primitive(operands, (store, [x, y, z]) =>
    operands[1] === 2 ? postProduct(store, x, x, z) : postPower(store, x, y, z),
  );
}

type Definition = (encoder: Encoder, args: Arguments) => void;

const setElement: Definition = (e, a) =>
  sets.postSetElement(e, a.integer(), a.array(a.set), a.set());

/** Each gives a value to its last argument. FlatZinc has no reified form of them. */
export const FUNCTIONS = new Map<string, Definition>(
  Object.entries<Definition>({
    int_times: postTimes,
    int_div: (e, a) => postDivision(e, a, true),
    int_mod: (e, a) => postDivision(e, a, false),
    int_pow: postPow,
    int_pow_fixed: postPow,
    int_abs: (e, { integer }) =>
      e.primitive([integer(), integer()], (store, [x, z]) => postAbsolute(store, x, z)),
    array_set_element: setElement,
    array_var_set_element: setElement,
  }),
);
