/** Integers that sum up a collection: `size`, `sum`, `range` and their kin. */
import { fail } from "../syntax/diagnostic.js";
import { argumentsOf, compound, isName, match, type Compound, type Term } from "../syntax/terms.js";
import { and, binary, compare, conditional, integer } from "./build.js";
import type { Aggregator, Expression } from "./definition.js";
import {
  attributeOf,
  designatedOwner,
  findAttribute,
  isCollectionTerm,
  isDesignator,
  isItem,
  itemIn,
  listed,
  peekType,
} from "./paths.js";
import { readExpression, readCollection, show, type Scope } from "./scope.js";
import { Selection } from "./selection.js";
import { familyOf } from "./types.js";
import { setOf } from "./values.js";
import { mentionsVariable } from "./variables.js";
import { asExpression } from "./integers.js";

export const aggregators: ReadonlyMap<string, Aggregator> = new Map([
  ["sum", "sum"],
  ["prod", "prod"],
  ["range", "range"],
  ["nval", "nval"],
  ["first", "first"],
  ["last", "last"],
  ["min", "min"],
  ["max", "max"],
  ["minval", "min"],
  ["maxval", "max"],
]);

export function failSelector(term: Term, scope: Scope, user: string): never {
  const text = show(scope, term);
  return fail(
    term,
    `\`${user}\` needs the values together, but the selector ${text} gives them one by one.`,
    `Write the designator ${text.replace(/\.(?=[^.]*$)/, "/")}.`,
  );
}

/** Refuses `Coll.attr` where the values are needed together. */
export function refuseSelector(term: Term, scope: Scope, user: string): void {
  const [base] = match(term, ".", 2) ?? [];
  const type = peekType(term, scope);
  if (base && !isItem(base, scope) && type && type.kind !== "collection")
    failSelector(term, scope, user);
}

/** One of the integers that a designator, a collection or an expression of selectors stands for. */
export function eachInteger(term: Term, scope: Scope, loops: Selection): Expression {
  const inLoops = { ...scope, selection: loops };
  const whole = isDesignator(term, scope) || isCollectionTerm(term, scope);
  return whole
    ? asExpression(listed(term, scope, loops), term, inLoops)
    : readExpression(term, inLoops);
}

/** As in `sum(C.a)`, the selectors in `sum([C.a, D.b])` give all their values. */
function gathered(term: Term, scope: Scope): Term {
  if (term.kind !== "list") return term;
  const designator = (item: Term): Term => {
    const [base, step] = match(item, ".", 2) ?? [];
    const selects = base && isName(step) && !isItem(base, scope);
    return selects ? compound("/", [designator(base), step], item) : item;
  };
  return { ...term, items: term.items.map(designator) };
}

export function aggregate(operator: Aggregator, term: Compound, outer: Scope): Expression {
  const { name } = term.functor;
  const second =
    name === "min" || name === "max" ? `${name}(X, Y)` : `${name}(Collection, attribute)`;
  const [first, attribute] = argumentsOf(term, `${name}(Collection/attribute)`, second);
  const scope = { ...outer, parameter: undefined };
  const loops = new Selection(scope, "loops");
  const values = attribute ? compound(".", [first, attribute], term) : gathered(first, scope);
  const value = eachInteger(values, scope, loops);
  if (loops.binders.length === 0) {
    fail(first, `\`${name}\` needs a list of values, but ${show(scope, first)} is a single one.`);
  }
  return { kind: "aggregate", operator, ...loops.loops(), value };
}

/** `size(Coll/attr)` counts the items that have the attribute. */
function sizeOfDesignator(term: Term, scope: Scope): Expression {
  const selection = new Selection(scope, "loops");
  const { item, name } = designatedOwner(term, scope, selection);
  const attribute =
    isName(name) && name.name === "key" ? undefined : findAttribute(item.type, name);
  if (attribute?.optional && item.item.kind === "bound")
    selection.keepOnlyWith(item.item.name, attribute);
  const loops = selection.loops();
  if (loops.binders.length === 1 && !loops.where)
    return { kind: "size", collection: loops.binders[0].collection };
  return { kind: "aggregate", operator: "sum", ...loops, value: integer(1) };
}

export function size(term: Compound, scope: Scope): Expression {
  const [first, attribute] = argumentsOf(term, "size(Collection)", "size(Collection, attribute)");
  if (attribute) return aggregate("nval", term, scope);
  if (isDesignator(first, scope)) return sizeOfDesignator(first, scope);
  const type = peekType(first, scope);
  if (type && familyOf(type) === "set") return { kind: "cardinality", set: setOf(first, scope) };
  refuseSelector(first, scope, "size");
  return { kind: "size", collection: readCollection(first, scope) };
}

/** `C.a(Table, wanted, matched)`: `wanted` of the row of `Table` whose `matched` equals `C.a`. */
export function lookUpReference(term: Compound, scope: Scope): Expression {
  const [base, step] = argumentsOf(term, ".(Item, attribute)");
  if (step.kind !== "compound") fail(step, "Expected the name of an attribute.");
  const [table, wanted, matched] = argumentsOf(
    step,
    `${step.functor.name}(Table, wanted, matched)`,
  );
  const sought = readExpression(compound(".", [base, step.functor], term), scope);
  const selection = new Selection(scope, "loops");
  const row = itemIn(readCollection(table, scope), selection, table);
  const column = (name: Term): Expression =>
    asExpression(attributeOf(row, name, scope), name, { ...scope, selection });
  const [value, key] = [column(wanted), column(matched)];
  const loops = selection.loops();
  const matches = compare("=", key, sought);
  const found = conditional(selection.exists(matches));
  const where = and([...(loops.where ? [loops.where] : []), matches]);
  // A `where` cannot mention a variable.
  const rows = mentionsVariable(matches)
    ? { value: conditional(matches, value) }
    : { where, value };
  // Without such a row there is no value, as for an index outside the table.
  return binary("div", { kind: "aggregate", operator: "sum", ...loops, ...rows }, found);
}
