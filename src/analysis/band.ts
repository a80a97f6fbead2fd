/** Finds the conditions that keep one value of each item within some width of all the others. */
import type { Binder, Condition, Expression, Reference } from "../check/definition.js";
import { conjunctsOf, integer } from "./build.js";
import { casesOf } from "./cases.js";
import * as linear from "./linear.js";
import { soleGenerator, type NormalGraph } from "./lower.js";
import { mayBeUndefined, normalise } from "./normalise.js";
import * as terms from "./terms.js";

/** No `variable + offset` of an item exceeds another by more than `width + slack`. */
export interface Band {
  readonly item: Binder;
  readonly variable: Reference;
  readonly offset: Expression;
  readonly width?: Reference;
  readonly slack: Expression;
  /** With fewer items, the condition says something else. */
  readonly fewest: 1 | 2;
}

/** `variable + constant`, where the variable may be missing. */
function asShifted(sum: linear.Linear): [Reference | undefined, Expression] | undefined {
  const [own, constant] = linear.partition(sum, terms.isVariable);
  const [first, ...others] = own.terms;
  if (!first) return [undefined, linear.fromLinear(constant)];
  if (others.length > 0 || first.factor !== 1 || !terms.isPlainVariable(first.atom)) return;
  return [first.atom, linear.fromLinear(constant)];
}

function bandOf(
  item: Binder,
  value: linear.Linear,
  limit: linear.Linear,
  fewest: Band["fewest"],
): Band | undefined {
  const { collection, name } = item;
  const isStored =
    collection.kind === "comprehension"
      ? terms.freeNames(collection).length === 0
      : collection.kind !== "local";
  const parts = [collection, linear.fromLinear(value), linear.fromLinear(limit)];
  if (!isStored || terms.contains(collection, "indexed") || parts.some(mayBeUndefined)) return;
  // Negated, the values are as far apart.
  const [variable, offset] = asShifted(value) ?? asShifted(linear.scale(value, -1)) ?? [];
  const [width, slack] = asShifted(limit) ?? [];
  if (variable?.kind !== "attribute" || !offset || !slack) return undefined;
  const isOwn = variable.item.kind === "bound" && variable.item.name === name;
  return isOwn ? { item, variable, offset, width, slack, fewest } : undefined;
}

/** The band of a normal condition that limits `max(…) - min(…)` or `range(…)`. */
export function bandInCondition(condition: Condition): Band | undefined {
  if (condition.kind !== "compare" || condition.operator !== "<=") return undefined;
  const [own, rest] = linear.partition(
    linear.differenceOf(condition),
    (atom) => atom.kind === "aggregate" && terms.isVariable(atom),
  );
  const folds = own.terms.flatMap(({ factor, atom }) =>
    atom.kind === "aggregate" && atom.binders.length === 1 && !atom.where
      ? [{ role: `${factor} ${atom.operator}`, item: atom.binders[0], value: atom.value }]
      : [],
  );
  const roles = folds.map(({ role }) => role).toSorted();
  if (folds.length < own.terms.length || !["-1 min,1 max", "1 range"].includes(`${roles}`)) return;
  const [{ item, value }, other = folds[0]] = folds;
  if (!terms.sameTerm(item.collection, other.item.collection)) return undefined;
  if (!linear.sameOfEach(value, item.name, other.value, other.item.name)) return undefined;
  // A range counts both of its ends.
  const constant = rest.constant + (folds.length === 1 ? 1 : 0);
  return bandOf(item, linear.linearise(value), linear.scale({ ...rest, constant }, -1), 1);
}

/** What the condition of a band says of an empty collection, of which every aggregate is 0. */
export function ofNoItems(condition: Condition): Condition {
  const empty = terms.rewrite(condition, (term) =>
    term.kind === "aggregate" && terms.isVariable(term) ? integer(0) : undefined,
  );
  return normalise(empty, () => true);
}

/** `value(tail) - value(head) ≤ limit` */
function gapOf(
  condition: Condition,
  [tail, head]: readonly Binder[],
): { value: linear.Linear; limit: linear.Linear } | undefined {
  if (condition.kind !== "compare" || condition.operator !== "<=") return undefined;
  const difference = linear.differenceOf(condition);
  const [value, others] = linear.partition(difference, (atom) => terms.mentions(atom, tail.name));
  const own = linear.fromLinear(value);
  if (terms.mentions(own, head.name)) return undefined;
  const rest = linear.add(others, linear.linearise(terms.renameItem(own, tail.name, head.name)));
  if (terms.mentions(linear.fromLinear(rest), head.name)) return undefined;
  return { value, limit: linear.scale(rest, -1) };
}

/** The band that pairs of items make if this normal condition holds of each arc. */
export function bandOnArcs(graph: NormalGraph, arc: Condition): Band | undefined {
  const generator = soleGenerator(graph);
  const [input, twice = input] = graph.inputs;
  const isClique = generator?.kind === "clique" && graph.inputs.length === 1;
  const isSquare = generator?.kind === "product" && !generator.within && !graph.merged;
  if (!(isClique || isSquare) || !terms.sameTerm(input, twice) || graph.ends.length !== 2) return;
  const { comparison } = generator;
  const sides = conjunctsOf((arc.kind === "compare" && casesOf(arc)) || arc);
  const gaps = sides.flatMap((side) => gapOf(side, graph.ends) ?? []);
  if (comparison === "=" || gaps.length === 0 || gaps.length < sides.length) return undefined;
  const [{ value, limit }] = gaps;
  const isSame = (a: linear.Linear, b: linear.Linear): boolean =>
    terms.sameTerm(linear.fromLinear(a), linear.fromLinear(b));
  const back = gaps.filter((gap) => isSame(gap.value, linear.scale(value, -1)));
  const isAlike = (gap: (typeof gaps)[number]): boolean =>
    isSame(gap.limit, limit) && (back.includes(gap) || isSame(gap.value, value));
  const goesBothWays = back.length > 0 || !comparison || comparison === "!=";
  if (!gaps.every(isAlike) || !goesBothWays) return undefined;
  const hasLoops = !comparison || comparison === "<=" || comparison === ">=";
  return bandOf(graph.ends[0], value, limit, hasLoops ? 1 : 2);
}
