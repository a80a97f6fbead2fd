/** Reads a condition on the two ends of an arc as "both have a key, and it is the same". */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, binary, bound, conjunctsOf, integer } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import * as linear from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import { equatesVectors } from "../../analysis/vectors.js";
import type {
  Binder,
  Collection,
  Compare,
  Comparison,
  Condition,
  Expression,
} from "../../check/definition.js";
import type { Miss } from "../rule.js";
import { asSameBlock, type Block } from "./blocks.js";

/** An item has a key if the guard holds: the tuple of `parts`, or the block that it is in. */
export interface Key {
  readonly binder: Binder;
  readonly parts: readonly Expression[];
  readonly block?: Block;
  /** In place of `parts`: a collection of variables, whose values in order are the key. */
  readonly vector?: Collection;
  readonly guard: Condition;
}

/** Which ordered pairs of items with one key are arcs. */
export interface Pairing {
  readonly loops: boolean;
  readonly bothWays: boolean;
}

export function isMiss(found: object): found is Miss {
  return "reason" in found;
}

export function isGuarded({ guard, block }: Key): boolean {
  return block !== undefined || conjunctsOf(guard).length > 0;
}

function linksEnds(condition: Condition, ends: readonly Binder[]): boolean {
  return ends.every(({ name }) => terms.mentions(condition, name));
}

/** A difference that the modulus divides is an equality of residues. */
function asCongruence(link: Compare, a: Binder, b: Binder): ReturnType<typeof linear.separate> {
  const { terms: parts, constant } = linear.differenceOf(link);
  const atom = parts.length === 1 && constant === 0 ? parts[0].atom : undefined;
  if (atom?.kind !== "binary" || (atom.operator !== "mod" && atom.operator !== "rem")) return;
  const { left, right: modulus } = atom;
  if ([a, b].some(({ name }) => terms.mentions(modulus, name))) return undefined;
  const sides = linear.separate({ ...link, left, right: integer(0) }, a.name, b.name);
  if (!sides) return undefined;
  return {
    first: binary(sides.first, "mod", modulus),
    second: binary(sides.second, "mod", modulus),
  };
}

/** The ends' own collections of variables, if the arc constraint only equates those. */
function asVectors(arc: Condition, ends: readonly Binder[]): Collection[] | undefined {
  if (arc.kind !== "call" || !equatesVectors(arc)) return undefined;
  const vectors = ends.flatMap(({ name }) =>
    (arc.arguments as readonly Collection[]).filter(
      (it) =>
        it.kind === "attribute" && terms.sameTerm(it.item, bound(name)) && terms.isVariable(it),
    ),
  );
  return vectors.length === 2 && linksEnds(arc, ends) ? vectors : undefined;
}

/** The key of each end. They need not be the same function. */
export function readKeys(arc: Condition, ends: readonly Binder[]): [Key, Key] | Miss {
  const [a, b] = ends;
  const links = conjunctsOf(arc).filter((conjunct) => linksEnds(conjunct, ends));
  const guards = conjunctsOf(arc).filter((conjunct) => !links.includes(conjunct));
  const blocks = links.length === 1 ? asSameBlock(links[0], a, b) : undefined;
  const equalities = (blocks ? [] : links).map((link) =>
    link.kind === "compare" && link.operator === "="
      ? (linear.separate(link, a.name, b.name) ?? asCongruence(link, a, b))
      : undefined,
  );
  const sides = equalities.filter((equality) => equality !== undefined);
  if (links.length === 0 || sides.length < equalities.length) {
    const reason = "The arc constraint links its ends by more, or less, than equal keys";
    return { reason, closeness: sides.length > 0 ? 2 : 1 };
  }
  const ofSecond = (guard: Condition): boolean => terms.mentions(guard, b.name);
  return [
    {
      binder: a,
      parts: sides.map(({ first }) => first),
      block: blocks?.[0],
      guard: allOf(guards.filter((guard) => !ofSecond(guard))),
    },
    {
      binder: b,
      parts: sides.map(({ second }) => second),
      block: blocks?.[1],
      guard: allOf(guards.filter(ofSecond)),
    },
  ];
}

/** Whether the guard speaks of the item only through a part of its key, so that both ends agree on it. */
function followsKey(guard: Condition, { binder, parts }: Key): boolean {
  const placeholder: Expression = { kind: "local", name: "key''", type: { kind: "dvar" } };
  const isFree = (condition: Condition): boolean => !terms.mentions(condition, binder.name);
  const viaAtom = (part: Expression, { factor, atom }: linear.LinearTerm): boolean => {
    const others = binary(part, "-", binary(integer(factor), "*", atom));
    const solved = binary(integer(factor), "*", binary(placeholder, "-", others));
    const rewritten = terms.replaceTerm(guard, atom, linear.canonical(solved));
    return Math.abs(factor) === 1 && isFree(normalise(rewritten, () => true));
  };
  return (
    isFree(guard) ||
    parts.some((part) => linear.linearise(part).terms.some((term) => viaAtom(part, term)))
  );
}

/** The comparison that a conjunct makes between the ends, by a constant that no two items share. */
function asOrder(
  conjunct: Condition,
  [a, b]: readonly Binder[],
  facts: Facts,
): Comparison | undefined {
  if (conjunct.kind !== "compare" || terms.isVariable(conjunct)) return undefined;
  const sides = linear.separate(conjunct, a.name, b.name);
  if (!sides || !terms.mentions(sides.first, a.name)) return undefined;
  if (!facts.areDistinct(a, [sides.first])) return undefined;
  const isOwnPlus = (gap: number): boolean =>
    linear.sameOfEach(binary(sides.first, "+", integer(gap)), a.name, sides.second, b.name);
  if (conjunct.operator === "!=") return isOwnPlus(0) ? "!=" : undefined;
  if (conjunct.operator !== "<=") return undefined;
  return isOwnPlus(0) ? "<=" : isOwnPlus(-1) ? "<" : undefined;
}

/** The one key of a relation within a collection, whose generator compares as given. */
export function readClasses(
  arc: Condition,
  graph: AnalysedGraph,
  generated: Comparison | undefined,
  facts: Facts,
): { key: Key; pairing: Pairing } | Miss {
  const { ends } = graph;
  const [a, b] = ends;
  const pairing = (comparisons: readonly (Comparison | undefined)[]): Pairing => ({
    loops: comparisons.every((it) => it === undefined || it === "<=" || it === ">="),
    bothWays: comparisons.every((it) => it === undefined || it === "!="),
  });
  // Where every arc is forced, the callee's own propagators do better than numbered vectors.
  const [vector, twin] = (!forcedArc(graph) && generated !== "=" && asVectors(arc, ends)) || [];
  if (vector && terms.sameTerm(vector, terms.renameItem(twin, b.name, a.name))) {
    return {
      key: { binder: a, parts: [], vector, guard: allOf([]) },
      pairing: pairing([generated]),
    };
  }
  const orders = conjunctsOf(arc).filter((conjunct) => asOrder(conjunct, ends, facts));
  const comparisons = [generated, ...orders.map((order) => asOrder(order, ends, facts))];
  const directed = comparisons.filter((it) => it !== undefined && it !== "!=");
  if (directed.length > 1 || generated === "=") {
    return { reason: "Only some pairs of items can be joined", closeness: 1 };
  }
  const keys = readKeys(allOf(conjunctsOf(arc).filter((c) => !orders.includes(c))), ends);
  if (isMiss(keys)) return keys;
  const [key, other] = [keys[0], terms.renameItem(keys[1], b.name, a.name)];
  const sameBlock = !key.block || !other.block || terms.sameTerm(key.block.test, other.block.test);
  if (!sameBlock || key.parts.some((part, i) => !linear.sameValue(part, other.parts[i]))) {
    return { reason: "The two ends of an arc compute their keys differently", closeness: 2 };
  }
  const guards = [key, other].map(({ guard }) => conjunctsOf(normalise(guard, () => true)));
  const atBothEnds = (guard: Condition): boolean =>
    guards.every((own) => own.some((it) => terms.sameTerm(it, guard))) || followsKey(guard, key);
  if (!guards.flat().every(atBothEnds)) {
    return { reason: "A condition on one end of an arc is not put on the other", closeness: 3 };
  }
  return {
    key: { ...key, guard: allOf(guards.flat()) },
    pairing: pairing(comparisons),
  };
}

/** The variables that decide an item's key, unless a set or a whole collection has a part in it. */
export function variablesOfKey({ parts, block, vector, guard }: Key): Expression[] | undefined {
  if (vector) return undefined;
  const found = [...parts, guard, ...(block ? [block.test] : [])].map(terms.scalarVariables);
  return found.every((it) => it !== undefined) ? terms.uniqueTerms(found.flat()) : undefined;
}

/** Whether no variable has a part in two keys, given that none occurs twice in the arguments. */
export function areIndependent(keys: readonly Key[]): boolean {
  const sources = keys.flatMap(({ binder: { collection } }) =>
    collection.kind === "comprehension"
      ? collection.parts.flatMap((part) => {
          const values = part.values.filter(terms.isVariable);
          const own = (value: terms.Term): boolean =>
            terms.isPlainVariable(value) &&
            part.binders.every((it) => terms.mentions(value, it.name));
          if (part.binders.length > 1 || !values.every(own)) return [undefined];
          if (terms.uniqueTerms(values).length < values.length) return [undefined];
          return part.binders.length === 0 ? values : [part.binders[0].collection];
        })
      : [collection],
  );
  const known = sources.filter((source) => source !== undefined);
  const isOwn = ({ binder }: Key, x: Expression): boolean =>
    x.kind === "attribute" && x.item.kind === "bound" && x.item.name === binder.name;
  return (
    terms.uniqueTerms(known).length === sources.length &&
    keys.every((key) => variablesOfKey(key)?.every((x) => isOwn(key, x)))
  );
}
