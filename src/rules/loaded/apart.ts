/**
 * Items of which each two lie apart. Along one axis they are tasks that run one at a time, which
 * this rule keeps by itself unless some are optional. Along several they are boxes, whose pairs the
 * forced rule keeps; this one adds the load that they put on each axis.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { anyOf, binary, compare, FALSE, integer, sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { mayBeUndefined, normalise } from "../../analysis/normalise.js";
import { boundsOn, forcedArc } from "../../analysis/properties.js";
import { substitute } from "../../analysis/substitute.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Call, Condition, Property } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem } from "../../code/tables.js";
import { and, expr, isTrue, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { EDGE_FINDING, PAIRS, SCHEDULING, WINDOW_REASON } from "./algorithms.js";
import { findSeparation, swapped, type Separation } from "./axes.js";
import { Columns } from "./columns.js";
import { analyseCallee } from "./inline.js";
import { keepSpaced } from "./set-ups.js";
import { findSpacing } from "./spacing.js";
import { identitiesOf, type Timing } from "./timing.js";

const ONLY_PRUNES = { covers: [], consistency: NO_CLAIM };
const BOXES = {
  ...ONLY_PRUNES,
  name: "projections",
  facts: [
    "Each two items lie apart along some axis, so those that meet along one share the others.",
  ],
  algorithms: SCHEDULING,
  because: "the boxes that one line cuts, or those within one strip",
};

/** A statement that returns `otherwise` unless variables can hold the times. */
function requireFit(columns: Columns, axes: readonly Timing[], otherwise: () => Expr): Stmts {
  const fits = and(...axes.map(({ start, length, end }) => columns.fit(start, length, end)));
  return isTrue(fits) ? [] : stmts`if (!${fits}) return ${otherwise()};`;
}

/** Whether a task that takes no time is excused, or undefined if the excuses say something else. */
function excusesEmpty(
  { axes: [axis], emptiness }: Separation,
  task: Binder,
  facts: Facts,
): boolean | undefined {
  const [excuse, other] = emptiness;
  if (!terms.sameTerm(excuse, other)) return undefined;
  if (terms.sameTerm(excuse, FALSE)) return false;
  if (excuse.kind === "compare" && excuse.operator === "<=") return true;
  const length = axis.length ?? binary(axis.end ?? axis.start, "-", axis.start);
  return facts.proves(compare(length, ">=", integer(0)), task) || undefined;
}

function oneAtATime(
  separation: Separation,
  task: Binder,
  property: Property | undefined,
  facts: Facts,
): Match {
  const { axes, guards } = separation;
  const exceptEmpty = guards.length === 0 ? excusesEmpty(separation, task, facts) : undefined;
  const covers = property && exceptEmpty !== undefined ? [property] : [];
  const emit = (scope: Scope, fallback: () => Expr): Stmts => {
    const columns = new Columns(scope, task, guards, facts);
    return lines(
      covers.length === 0 && stmts`if (!${scope.unit.full}) return true;`,
      requireFit(columns, axes, covers.length > 0 ? fallback : () => expr`true`),
      stmts`const tasks = ${columns.tasks(axes[0])};`,
      covers.length > 0 && stmts`postPairsApart(store, tasks, ${exceptEmpty});`,
      stmts`if (${covers.length === 0 || scope.unit.full}) postNoOverlap(store, tasks);
        return true;`,
    );
  };
  return {
    name: "no overlap",
    facts: ["Of each two items one ends before the other starts, so they run one at a time."],
    algorithms: covers.length > 0 ? [PAIRS, EDGE_FINDING] : [EDGE_FINDING],
    because: WINDOW_REASON,
    covers,
    consistency: NO_CLAIM,
    emit,
  };
}

function flatBoxes({ axes, guards }: Separation, box: Binder): Match {
  const emit = (scope: Scope): Stmts => {
    const columns = new Columns(scope, box, guards);
    const list = axes.map((axis) => columns.tasks(axis));
    return stmts`
      ${requireFit(columns, axes, () => expr`true`)}
      postProjections(store, [${list}], ${scope.unit.full});
      return true;`;
  };
  return { ...BOXES, emit };
}

/** What the callee demands of the items at some one position of two collections. */
function atSomePosition(call: Call): { ends: Binder[]; arc: Condition }[] {
  return analyseCallee(call).graphs.flatMap((graph) => {
    const generator = soleGenerator(graph);
    if (generator?.kind !== "product" || generator.comparison !== "=" || generator.within)
      return [];
    const needsOne = boundsOn(graph, "narc").some(
      ({ operator, limit }) => operator === ">=" && terms.sameTerm(limit, integer(1)),
    );
    const byKey = terms
      .subterms(graph.arc)
      .some((t) => t.kind === "key" || (t.kind === "attribute" && t.name === "key"));
    if (!needsOne || byKey || graph.forEach || graph.ends.length !== 2) return [];
    const [a, b] = graph.ends.map(({ name }) => name);
    const where = generator.symmetric ? anyOf([graph.arc, swapped(graph.arc, a, b)]) : graph.arc;
    const binders = [a, b].map((name, i) => ({ name, collection: graph.inputs[i] }));
    const pairs = substitute(
      { kind: "aggregate", operator: "sum", binders, where, value: integer(1) },
      call,
    );
    return [{ ends: pairs.binders, arc: normalise(pairs.where) }];
  });
}

/** Boxes that each hold a collection with an item for every axis. */
function nestedBoxes(
  definition: AnalysedDefinition,
  [box, other]: readonly Binder[],
  call: Call,
): Match[] {
  return atSomePosition(call).flatMap(({ ends: written, arc }) => {
    const ends = terms.mentions(written[0].collection, box.name) ? written : written.toReversed();
    const [side, otherSide] = ends;
    const alike = terms.sameTerm(
      side.collection,
      terms.renameItem(otherSide.collection, other.name, box.name),
    );
    if (
      !alike ||
      !terms.mentions(otherSide.collection, other.name) ||
      side.collection.kind !== "attribute"
    )
      return [];
    if (terms.mentions(arc, box.name) || terms.mentions(arc, other.name)) return [];
    const separation = findSeparation(arc, ends, identitiesOf(definition, box, side));
    if (separation?.axes.length !== 1 || separation.guards.length > 0) return [];
    const emit = (scope: Scope): Stmts => {
      const sizeAt = (at: Scope): Expr => at.value(sizeOf(side.collection));
      const columns = new Columns(scope.at(side, "axis"), box, []);
      return stmts`
        if (${countOf(scope, box.collection)} < 2) return true;
        const dimensions = ${sizeAt(scope.at(box, 0))};
        ${eachItem(scope, box, (at) => stmts`if (${sizeAt(at)} !== dimensions) return true;`)}
        const axes = [];
        for (let axis = 0; axis < dimensions; axis++) {
          ${requireFit(columns, separation.axes, () => expr`true`)}
          axes.push(${columns.tasks(separation.axes[0])});
        }
        postProjections(store, axes, ${scope.unit.full});
        offerSides(store, axes);
        return true;`;
    };
    return [{ ...BOXES, emit }];
  });
}

export function keepApart(definition: AnalysedDefinition, graph: AnalysedGraph): Match[] {
  const generator = soleGenerator(graph);
  const forced = forcedArc(graph);
  if (!forced || generator?.kind !== "clique" || generator.comparison === "=") return [];
  if (graph.inputs.length !== 1 || graph.ends.length !== 2) return [];
  const { arc, property } = forced;
  const [item, other] = graph.ends;
  if (arc.kind === "call") return arc.omits ? [] : nestedBoxes(definition, graph.ends, arc);
  const separation = mayBeUndefined(arc)
    ? undefined
    : findSeparation(arc, graph.ends, identitiesOf(definition, item));
  if (separation?.axes.length !== 1) {
    const spacing = findSpacing(arc, graph.ends);
    return [
      ...(separation ? [flatBoxes(separation, item)] : []),
      ...(spacing ? keepSpaced(definition, graph, spacing) : []),
    ];
  }
  const hasLoops = ["<=", ">=", undefined].includes(generator.comparison);
  const loop = normalise(terms.renameItem(arc, other.name, item.name));
  const coverable = !hasLoops || (loop.kind === "truth" && loop.value);
  return [oneAtATime(separation, item, coverable ? property : undefined, definition.facts)];
}
