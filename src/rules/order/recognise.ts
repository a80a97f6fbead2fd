/**
 * Recognises a clique whose final graph orders the items by a key. The arc is read three times:
 * from an item to a later one, to an earlier one, and to itself.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, anyOf, attributeOf, binary, compare, conjunctsOf } from "../../analysis/build.js";
import { FALSE, keyOfItem, sizeOf, TRUE } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import * as linear from "../../analysis/linear.js";
import { definedness, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";

export interface Order {
  readonly item: Binder;
  /** An item with a lesser key comes first. */
  readonly key: Expression;
  /** What an item must satisfy to take part. */
  readonly guards: readonly Condition[];
  /** Without loops, the final graph is empty unless two keys differ. */
  readonly loops: boolean;
  /** An item that fails a guard can still follow others, so it has a rank, though never 0. */
  readonly trailing: boolean;
  /** Constant conditions without which there are no arcs between items. */
  readonly assumptions: readonly Condition[];
}

type Ends = readonly [Binder, Binder];

function simplify(condition: Condition): Condition {
  return normalise(condition, () => true);
}

function isAmong(conditions: readonly Condition[], condition: Condition): boolean {
  return conditions.some((other) => terms.sameTerm(other, condition));
}

function isLink(condition: Condition, ends: Ends): boolean {
  return ends.every(({ name }) => terms.mentions(condition, name));
}

/** The arc between two items, where `position` of the tail less that of the head has this sign. */
function arcWhere(
  arc: Condition,
  [tail, head]: Ends,
  position: Expression,
  sign: number,
): Condition {
  const gap = linear.linearise(
    binary(position, "-", terms.renameItem(position, tail.name, head.name)),
  );
  const decided = terms.rewrite(arc, (term) => {
    if (term.kind !== "compare") return undefined;
    const difference = linear.differenceOf(term);
    const { constant } = difference;
    const factor = [1, -1].find(
      (f) => linear.add(difference, linear.scale(gap, -f)).terms.length === 0,
    );
    if (factor === undefined) return undefined;
    // The difference is `nearest` for neighbours, and moves away from there for the others.
    const direction = factor * sign;
    const nearest = constant + direction;
    if (term.operator === "<=") {
      if (direction > 0) return nearest > 0 ? FALSE : undefined;
      return nearest <= 0 ? TRUE : undefined;
    }
    if (direction * nearest <= 0 || typeof term.operator !== "string") return undefined;
    return term.operator === "=" ? FALSE : TRUE;
  });
  return simplify(decided);
}

interface Reading {
  readonly key: Expression;
  readonly strict: boolean;
  readonly others: readonly Condition[];
}

function readComparison(arc: Condition, [tail, head]: Ends): Reading | undefined {
  const conjuncts = conjunctsOf(arc);
  const links = conjuncts.filter((c) => isLink(c, [tail, head]));
  const [link] = links;
  if (links.length !== 1 || link.kind !== "compare" || link.operator !== "<=") return undefined;
  const sides = linear.separate(link, tail.name, head.name);
  if (!sides) return undefined;
  const key = sides.first;
  const gap = linear.linearise(
    binary(terms.renameItem(key, tail.name, head.name), "-", sides.second),
  );
  if (gap.terms.length > 0 || (gap.constant !== 0 && gap.constant !== 1)) return undefined;
  return { key, strict: gap.constant === 1, others: conjuncts.filter((c) => c !== link) };
}

/** The key and the other conjuncts, if `position`, which tells items apart, is the key or at most breaks ties. */
function readKey(
  arc: Condition,
  ends: Ends,
  position: Expression,
  numbers: boolean,
): Omit<Reading, "strict"> | undefined {
  const arcs = [-1, 1].map((sign) => arcWhere(arc, ends, position, sign));
  const [oneWay, ...twoWays] = arcs.filter((c) => !terms.sameTerm(c, FALSE));
  if (oneWay && twoWays.length === 0 && !conjunctsOf(oneWay).some((c) => isLink(c, ends))) {
    const key = linear.fromLinear(
      linear.scale(linear.linearise(position), oneWay === arcs[0] ? 1 : -1),
    );
    return { key, others: conjunctsOf(oneWay) };
  }
  const [forward, backward] = arcs.map((c) => readComparison(c, ends));
  if (!forward || !backward || !terms.sameTerm(forward.key, backward.key)) return undefined;
  if (!terms.sameTerm(allOf(forward.others), allOf(backward.others))) return undefined;
  if (forward.strict && backward.strict) return forward;
  if (forward.strict === backward.strict || !numbers) return undefined;
  const scaled = binary(forward.key, "*", sizeOf(ends[0].collection));
  return {
    ...forward,
    key: linear.canonical(binary(scaled, forward.strict ? "-" : "+", position)),
  };
}

function readAnyKey(arc: Condition, ends: Ends, facts: Facts): Omit<Reading, "strict"> | undefined {
  const [item] = ends;
  let reading = readKey(arc, ends, keyOfItem(item.name), true);
  for (const { name, type } of terms.typeOfCollection(item.collection).attributes) {
    const label = attributeOf(item, name);
    if (type.kind !== "int" || !facts.areDistinct(item, [label])) continue;
    reading ??= readKey(arc, ends, label, facts.isNumbering(item, name));
  }
  return reading;
}

/** The arc constraint, and that the generators make the arc, as a condition on any two items. */
function wholeArc({ generators, inputs, ends, arc }: AnalysedGraph): Condition | undefined {
  if (inputs.length !== 1 || ends.length !== 2) return undefined;
  const [tail, head] = ends.map(({ name }) => keyOfItem(name));
  const made = generators.flatMap((generator) => {
    if (generator.kind === "loop") return [compare(tail, "=", head)];
    if (generator.kind !== "clique") return [];
    return [generator.comparison ? compare(tail, generator.comparison, head) : TRUE];
  });
  return made.length === generators.length ? simplify(allOf([anyOf(made), arc])) : undefined;
}

/** The order, or why there is none. */
export function findOrder(graph: AnalysedGraph, facts: Facts): Order | string {
  const arc = wholeArc(graph);
  if (!arc) return "The generator is not a clique";
  const [item, other] = graph.ends;
  const reading = readAnyKey(arc, [item, other], facts);
  if (!reading) return "The arc is not a strict comparison of one key at both ends";
  const { key, others } = reading;
  const ofItem = (condition: Condition): Condition =>
    simplify(terms.renameItem(condition, other.name, item.name));
  const loop = ofItem(arc);
  const loops = !terms.sameTerm(loop, FALSE);
  const assumptions = others.filter(
    (c) => !terms.isVariable(c) && !terms.mentions(c, item.name) && !terms.mentions(c, other.name),
  );
  const guards = others.filter((c) => !assumptions.includes(c) && !terms.mentions(c, other.name));
  const ofHead = others.filter((c) => terms.mentions(c, other.name)).map(ofItem);
  const ofLoop = conjunctsOf(loop).filter((c) => !isAmong(assumptions, c));
  const sameLoops = ofLoop.length === guards.length && ofLoop.every((c) => isAmong(guards, c));
  const trailing = guards.some((c) => terms.mentions(c, item.name) && !isAmong(ofHead, c));
  if (!ofHead.every((c) => isAmong(guards, c)) || (loops ? !sameLoops : trailing)) {
    return "The two ends and the loops do not have the same guards";
  }
  if (definedness(key).some(terms.isVariable)) return "A variable can leave the key undefined";
  return { item, key, guards, loops, trailing, assumptions };
}
