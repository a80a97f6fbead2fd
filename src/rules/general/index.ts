/**
 * The general shape, which fits every description. Each arc has a status, recomputed when one of
 * its ends changes. The sure and the possible graph bound every parameter; those bounds narrow the
 * other side of the property, and a tight one demands arcs. Every bound holds of each final graph
 * between the two, and is exact when they meet. A round is linear in the arcs for most parameters.
 */
import { allOf } from "../../analysis/build.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { isVariable, parametersIn } from "../../analysis/terms.js";
import type { Property } from "../../check/definition.js";
import { watchByVertex } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { expr, lines, must, stmts, uniqueCode, type Expr, type Stmts } from "../../tree/index.js";
import type { Algorithm } from "../rule.js";
import { atNumberedArc, initialGraph, onArcOrLoop, type Fragment } from "./arcs.js";
import type { Site } from "./measures.js";

import {
  classCode,
  componentsCode,
  conditionCode,
  methodsOf,
  type PropertyCode,
} from "./properties.js";
import { reasonMethods } from "./reasons.js";
import { setsCode } from "./sets.js";

export const GENERAL_ALGORITHMS: readonly Algorithm[] = [
  {
    name: "a status for each arc",
    cost: "memory for every arc; the arcs of a vertex per change",
    strength: "fast",
  },
  {
    name: "bounds from the sure and the possible graph, which force arcs when tight",
    cost: "O(arcs) per round for most parameters",
    strength: "fast",
  },
];

export const GENERAL_REASON = "the sure and the impossible arcs that the bound rests on";

function isPlain(property: Property): property is Property & { kind: "condition" } {
  return (
    property.kind === "condition" &&
    parametersIn(property.condition).every(({ kind }) => kind !== "order")
  );
}

function propertyCode(site: Site, property: Property): PropertyCode {
  switch (property.kind) {
    case "condition":
      return conditionCode(site, property.condition);
    case "class":
      return classCode(site, property.name);
    case "eachComponent":
      return componentsCode(site, property.condition);
    case "eachSet":
      return setsCode(site, property);
  }
}

function partsOf(site: Site): PropertyCode[] {
  const { properties } = site.graph;
  const plain = properties.filter(isPlain).map(({ condition }) => condition);
  const others = properties.filter((property) => !isPlain(property));
  return [
    ...(plain.length > 0 || others.length === 0 ? [conditionCode(site, allOf(plain))] : []),
    ...others.map((property) => propertyCode(site, property)),
  ];
}

function eachQueued(arcs: Expr, next: string, body: Stmts): Stmts {
  return stmts`for (let arc = ${arcs}.${next}(); arc >= 0; arc = ${arcs}.${next}()) ${body}`;
}

function ofArc({ scope, graph, arcs }: Site, fragment: Fragment): Expr {
  return onArcOrLoop(atNumberedArc(scope, graph, arcs), graph, arcs, fragment);
}

/** The fields of a `GeneralShape` that bring it up to date. */
function measuring(site: Site, parts: readonly PropertyCode[]): Expr {
  const { arcs } = site;
  return expr`{
    graph: ${arcs},
    measure() {
      ${eachQueued(arcs, "nextStale", stmts`${arcs}.decide(arc, ${ofArc(site, "status")});`)}
      ${uniqueCode(parts.flatMap(({ update }) => update))}
    },
  }`;
}

/** The body of a function that returns a `Check` which only gives a status. */
export function emitGeneralStatus(outer: Scope, graph: NormalGraph): Stmts {
  const scope = outer.withinEnumeration();
  const site = { scope, graph, arcs: initialGraph(scope, graph) };
  const parts = partsOf(site);
  const statuses = parts.map(({ check }) =>
    "status" in check ? check.status : expr`${scope.unit.constant("class check", check)}.status()`,
  );
  return stmts`return checkStatus({ ...${measuring(site, parts)}, status: () => Math.min(${statuses}), ...${reasonMethods(scope, graph, site.arcs)} });`;
}

/** The body of a function that returns a `GeneralShape`, with a reason if it is `explained`. */
export function emitGeneralShape(scope: Scope, graph: NormalGraph, explained: boolean): Stmts {
  const arcs = initialGraph(scope, graph);
  const site = { scope, graph, arcs };
  const parts = partsOf(site);
  const gathered = (list: "obey" | "watch"): Stmts =>
    lines(uniqueCode(parts.flatMap((part) => part[list])));
  const checks = parts.map(({ check }) => ("status" in check ? methodsOf(check) : check));
  const [only] = checks;
  const check = checks.length === 1 && only.kind === "object" ? only : expr`checkAll([${checks}])`;
  const decide = expr`${arcs}.demanded(arc) === HOLDS ? ${ofArc(site, "enforce")} : ${ofArc(site, "refute")}`;
  const watches = lines(watchByVertex(scope, graph, graph.arc, "self"), gathered("watch"));
  return stmts`return {
    ...${measuring(site, parts)},
    ...${check},
    obey() {
      ${isVariable(graph.arc) && eachQueued(arcs, "nextDemand", must(decide))}
      ${gathered("obey")}
      return true;
    },
    ...${explained ? reasonMethods(scope, graph, arcs) : expr`{}`},
    watch(self) {
      ${watches}
    },
  };`;
}
