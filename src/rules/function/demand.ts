/** Reads a graph as the demand that each item has a row for which a condition holds. */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import {
  allOf,
  bound,
  compare,
  conjunctsOf,
  anyOf,
  disjunctsOf,
  integer,
  keyOfItem,
  sizeOf,
} from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { boundsOn, forcedArc, type ParameterBound } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression, Property } from "../../check/definition.js";
import { alwaysPoints, hasOneRowAtMost, pointerOf, reversed, type Pairing } from "./links.js";
import { substitute } from "./row-condition.js";

const { freeNames, isVariable, mentions } = terms;

export interface Demand extends Pairing {
  readonly property: Property;
  /** The property says just that only if no item can have two rows. */
  readonly needsOneRow: boolean;
}

export function pairingOf(graph: AnalysedGraph): Pairing | undefined {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" && generator?.kind !== "clique") return undefined;
  if (graph.ends.length !== 2 || graph.merged) return undefined;
  if (generator.kind === "clique" && graph.inputs.length > 1) return undefined;
  if (generator.kind === "product" && (generator.symmetric || generator.within)) return undefined;
  if (generator.comparison === "=") return undefined;
  const [items, rows] = graph.ends;
  const order =
    generator.comparison &&
    normalise(compare(keyOfItem(items.name), generator.comparison, keyOfItem(rows.name)));
  return { items, rows, condition: order ? allOf([graph.arc, order]) : graph.arc };
}

/** What each parameter is, when the one item has one row. All are 0 when it has none. */
const WITH_ONE_ARC: Readonly<Record<string, number>> = {
  narc: 1,
  narc_no_loop: 1,
  nsource: 1,
  nsink: 1,
  ncc: 1,
  nvertex: 2,
  nscc: 2,
  max_ncc: 2,
};

/** Undefined if the bound does not say that each item has a row; else `needsOneRow`. */
function readBound(
  { parameter: { kind }, operator, limit }: ParameterBound,
  { items }: Pairing,
  itemCounter: string | undefined,
  facts: Facts,
): boolean | undefined {
  const is = (value: Expression): boolean => facts.proves(compare(limit, "=", value));
  if (isVariable(limit)) return undefined;
  if (itemCounter && kind in WITH_ONE_ARC && facts.hasOneItem(items.collection)) {
    const least = integer(WITH_ONE_ARC[kind]);
    if (operator === "!=" && is(integer(0))) return false;
    if (operator === ">=" && (is(integer(1)) || is(least))) return false;
    if (operator === "=" && is(least)) return kind !== itemCounter && kind !== "ncc";
  }
  if ((operator !== "=" && operator !== ">=") || !is(sizeOf(items.collection))) return undefined;
  return kind === "narc" ? true : kind === itemCounter ? false : undefined;
}

/** `Table@(Index)` or `X in Table.value`, forced on every item, is a look-up with a hidden row. */
function demandInArc(graph: AnalysedGraph): Demand[] {
  const forced = forcedArc(graph);
  if (!forced || soleGenerator(graph)?.kind !== "self") return [];
  if (graph.ends.length !== 1 || graph.inputs.length !== 1) return [];
  const { arc, property } = forced;
  const [items] = graph.ends;
  const demand = (rows: Binder, condition: Condition): Demand[] =>
    freeNames(rows.collection).length > 0
      ? []
      : [{ items, rows, condition, property, needsOneRow: false }];
  const conjuncts = conjunctsOf(arc);
  const indexed = (term: terms.Term): terms.Term[] =>
    terms.uniqueTerms(terms.subterms(term).filter((t) => t.kind === "indexed" && isVariable(t)));
  const [entry, ...others] = indexed(arc);
  if (entry?.kind === "indexed") {
    // Inside a comparison that must hold, the index must be in range.
    const isNeeded = conjuncts.some((c) => c.kind === "compare" && indexed(c).length > 0);
    if (others.length > 0 || !isNeeded || freeNames(entry).some((name) => name !== items.name))
      return [];
    const name = `${items.name} row`;
    const chosen = normalise(compare(entry.index, "=", keyOfItem(name)), () => true);
    const condition = allOf([chosen, substitute(arc, entry, bound(name))]);
    return demand({ name, collection: entry.collection }, condition);
  }
  const search = conjuncts.find((conjunct) => conjunct.kind === "exists");
  if (search?.kind !== "exists") return [];
  const { binder, body } = search;
  const rest = conjuncts.filter((conjunct) => conjunct !== search);
  const varies = terms.scalarVariables(body)?.some((x) => mentions(x, binder.name));
  return varies ? demand(binder, allOf([body, ...rest])) : [];
}

/** Reads a condition as `premise => conclusion`, in each way that it can be. */
function implicationsIn(condition: Condition): [Condition, Condition][] {
  const branches = disjunctsOf(condition);
  if (branches.length < 2) return [];
  return branches.map((own) => [negate(own), anyOf(branches.filter((other) => other !== own))]);
}

/**
 * Where the index always names a row, "if this is its row, then …" on every arc is a look-up. If
 * the conclusion points back between collections of one size, the converse follows.
 */
function demandInImplication(graph: AnalysedGraph, pairing: Pairing, facts: Facts): Demand[] {
  const forced = forcedArc(graph);
  if (!forced || pairing.condition !== graph.arc) return [];
  const { arc, property } = forced;
  const [first, second, ...others] = conjunctsOf(arc);
  let readings = implicationsIn(arc);
  if (arc.kind === "iff") {
    const sides: [Condition, Condition] = [arc.left, arc.right];
    readings = [sides, [negate(arc.left), negate(arc.right)]];
  } else if (second && others.length === 0) {
    const converses = implicationsIn(second);
    readings = implicationsIn(first).filter(([a, b]) =>
      converses.some(([c, d]) => terms.sameTerm(a, d) && terms.sameTerm(b, c)),
    );
  }
  for (const ends of [pairing, reversed(pairing)]) {
    for (const [premise, conclusion] of readings) {
      const link = pointerOf({ ...ends, condition: premise }, facts);
      if (link?.conjunct !== premise || !alwaysPoints(ends, link, facts)) continue;
      const pointsBack =
        pointerOf(reversed({ ...ends, condition: conclusion }), facts)?.conjunct === conclusion &&
        facts.sameSize(ends.items.collection, ends.rows.collection);
      if (arc.kind !== "or" && !pointsBack) continue;
      return [{ ...ends, condition: allOf([premise, conclusion]), property, needsOneRow: false }];
    }
  }
  return [];
}

export function demandsOf(graph: AnalysedGraph, facts: Facts): Demand[] {
  const forward = pairingOf(graph);
  if (!forward) return demandInArc(graph);
  const backward = reversed(forward);
  const isProduct = graph.inputs.length === 2;
  const fromBounds = boundsOn(graph).flatMap((limit) => {
    const readings = [forward, backward].flatMap((pairing, side): Demand[] => {
      const counter = isProduct ? ["nsource", "nsink"][side] : undefined;
      const needsOneRow = readBound(limit, pairing, counter, facts);
      return needsOneRow === undefined
        ? []
        : [{ ...pairing, property: limit.property, needsOneRow }];
    });
    const exact = readings.find((it) => !it.needsOneRow || hasOneRowAtMost(it, facts));
    return exact ? [{ ...exact, needsOneRow: false }] : readings.slice(0, 1);
  });
  const fromClasses = graph.properties
    .filter((property) => !isProduct && property.kind === "class" && property.name === "one_succ")
    .map((property) => ({ ...forward, property, needsOneRow: !hasOneRowAtMost(forward, facts) }));
  return [...fromBounds, ...fromClasses, ...demandInImplication(graph, forward, facts)];
}
