/** Graphs whose arcs join neighbours in one collection, and what their arc constraint says. */
import {
  allOf,
  binary,
  compare,
  conjunctsOf,
  integer,
  keyOfItem,
  sizeOf,
} from "../../analysis/build.js";
import { sameOfEach, separate } from "../../analysis/linear.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression, Reference } from "../../check/definition.js";

export interface Sequence {
  /** The two ends of an arc. */
  readonly first: Binder;
  readonly second: Binder;
  /** The first item follows the last. */
  readonly circular: boolean;
  /** Each arc also runs backward. */
  readonly twoWay: boolean;
  readonly loops: boolean;
  readonly arc: Condition;
}

export function asSequence({ inputs, generators, ends, arc }: NormalGraph): Sequence | undefined {
  const [generator, ...others] = generators.filter(({ kind }) => kind !== "loop");
  if (!generator || others.length > 0 || inputs.length > 1 || ends.length !== 2) return undefined;
  const { kind } = generator;
  const isPath = kind === "path" && terms.sameTerm(generator.arity, integer(2));
  if (!isPath && kind !== "chain" && kind !== "circuit" && kind !== "cycle") return undefined;
  return {
    first: ends[0],
    second: ends[1],
    circular: kind === "circuit" || kind === "cycle",
    twoWay: kind === "chain" || kind === "cycle",
    loops: generators.length > 1,
    arc,
  };
}

/** A normal condition with its items renamed; its expressions are known to have values. */
export function renamed(condition: Condition, names: Record<string, string>): Condition {
  return normalise(terms.renameItems(condition, new Map(Object.entries(names))), () => true);
}

/** The conjuncts as text, whatever their order and the names of their quantifiers. */
function spelling(condition: Condition): string {
  const anonymous = (term: terms.Term, depth: number): terms.Term =>
    terms.rewrite(term, (part) => {
      if (part.kind !== "forall" && part.kind !== "exists") return undefined;
      const name = `'${depth}`;
      const body = anonymous(renamed(part.body, { [part.binder.name]: name }), depth + 1);
      return { ...part, binder: { ...part.binder, name }, body: body as Condition };
    });
  const keys = conjunctsOf(condition).map((conjunct) => terms.keyOf(anonymous(conjunct, 0)));
  return [...new Set(keys)].sort().join();
}

export function isSymmetric({ first, second, arc }: Sequence): boolean {
  const swapped = renamed(arc, { [first.name]: second.name, [second.name]: first.name });
  return spelling(arc) === spelling(swapped);
}

/** Says of the first end what a condition on one end says. */
function onFirst({ first, second }: Sequence, conditions: readonly Condition[]): Condition {
  return renamed(allOf(conditions), { [second.name]: first.name });
}

/** If the only conjunct on both ends equates their keys, that key, of the first end. */
function sharedKey(
  { first, second }: Sequence,
  joint: readonly Condition[],
): Expression | undefined {
  const [equality] = joint;
  if (joint.length !== 1 || equality.kind !== "compare" || equality.operator !== "=") return;
  const sides = separate(equality, first.name, second.name);
  return sides && sameOfEach(sides.first, first.name, sides.second, second.name)
    ? sides.first
    : undefined;
}

/** Whether the guard leaves the key just one value, and speaks of the item only through the key. */
function pinsKey(guard: Condition, key: Expression, item: string): boolean {
  const pins = conjunctsOf(guard).some((conjunct) => {
    if (conjunct.kind !== "compare" || conjunct.operator !== "=") return false;
    const sides = separate(conjunct, item, "");
    return sides && terms.sameTerm(sides.first, key);
  });
  return pins && !terms.mentions(terms.replaceTerm(guard, key, integer(0)), item);
}

/** The condition on the first end such that an arc holds exactly if both its ends meet it. */
export function memberCondition(sequence: Sequence): Condition | undefined {
  const { first, second, arc } = sequence;
  const onEnds = (a: boolean, b: boolean): Condition[] =>
    conjunctsOf(arc).filter(
      (part) => terms.mentions(part, first.name) === a && terms.mentions(part, second.name) === b,
    );
  const [joint, ofFirst, ofSecond] = [onEnds(true, true), onEnds(true, false), onEnds(false, true)];
  const guard = onFirst(sequence, [...ofFirst, ...ofSecond]);
  const key = sharedKey(sequence, joint);
  const fits = key
    ? pinsKey(guard, key, first.name)
    : joint.length === 0 &&
      spelling(onFirst(sequence, ofFirst)) === spelling(onFirst(sequence, ofSecond));
  if (!fits) return undefined;
  return onFirst(sequence, [...ofFirst, ...(key ? ofSecond : []), ...onEnds(false, false)]);
}

/**
 * A path without loops has as many components as runs of items whose arc onward holds. Those are
 * the components of this sequence, which asks the same of both ends whatever the arc constraint is.
 */
export function ofLinks(sequence: Sequence): Sequence | undefined {
  const { first, second, circular, twoWay, loops } = sequence;
  if (circular || twoWay || loops) return undefined;
  const key = keyOfItem(first.name);
  const index = binary(key, "+", integer(1));
  const onward = terms.rewrite(sequence.arc, (term): terms.Term | undefined => {
    if (term.kind === "key" && terms.sameTerm(term, keyOfItem(second.name))) return index;
    const isSecond = term.kind === "bound" && term.name === second.name;
    return isSecond ? { kind: "indexed", collection: second.collection, index } : undefined;
  });
  const link = allOf([compare(key, "<", sizeOf(first.collection)), onward]);
  const arc = allOf([renamed(link, {}), renamed(link, { [first.name]: second.name })]);
  return terms.mentions(onward, second.name) ? undefined : { ...sequence, loops: true, arc };
}

/** Whether the variable is an attribute of this very item. */
export function isOwnedBy(variable: Reference, { name }: Binder): boolean {
  return (
    variable.kind === "attribute" && variable.item.kind === "bound" && variable.item.name === name
  );
}

/** Whether a condition or an expression has one variable, which is the item's own. */
export function hasOneOwnVariable(term: terms.Term, item: Binder): boolean {
  const variables = terms.scalarVariables(term);
  return variables?.length === 1 && isOwnedBy(variables[0], item);
}
