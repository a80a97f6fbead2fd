/**
 * Forced: every arc must stay, or none may, so one condition holds of every arc. When a variable
 * changes, the condition is enforced on the arcs that it bears on; there is no state per arc.
 * Each enforcement is sound by itself. With at most two variables in the condition and no cycle
 * among the arcs, supports on each arc are supports of the whole.
 */
import type { AnalysedGraph } from "../analysis/analyse.js";
import { allOf, integer } from "../analysis/build.js";
import { dependenciesOf, rootOf } from "../analysis/dependencies.js";
import { soleGenerator } from "../analysis/lower.js";
import { normalise } from "../analysis/normalise.js";
import { forcedArc } from "../analysis/properties.js";
import {
  contains,
  freeNames,
  isVariable,
  renameItems,
  scalarVariables,
} from "../analysis/terms.js";
import type { Condition, Property } from "../check/definition.js";
import { atArc, eachArc, vertexRange, watchByVertex, type ArcCode } from "../code/arcs.js";
import { offerDisjunctions, offersChoice } from "../code/disjunctions.js";
import { force } from "../code/force.js";
import { eachArcAt, hasNumberedArcs, joinsPairs, numberedArcs } from "../code/neighbours.js";
import { proofOf, proofToEnforce, reasonOf, reasonToEnforce } from "../code/proof.js";
import type { Scope } from "../code/scope.js";
import { countOf } from "../code/tables.js";
import { watch } from "../code/watch.js";
import {
  eachChange,
  expr,
  lines,
  must,
  repeat,
  stmts,
  type Expr,
  type Stmts,
} from "../tree/index.js";
import { NO_CLAIM, type Claim, type Match, type Rule } from "./rule.js";

function offerOnArcs(scope: Scope, graph: AnalysedGraph, condition: Condition): Stmts {
  return offerDisjunctions(condition, (body) =>
    eachArc(scope, graph, (arc) => body(atArc(scope, graph, arc))),
  );
}

function postByArc(scope: Scope, graph: AnalysedGraph, condition: Condition): Stmts {
  const { count, at } = numberedArcs(scope, graph);
  const inner = atArc(scope, graph, at(expr`i`));
  const backward = stmts`for (let i = ${count} - 2; i >= 0; i--) ${must(expr`revise(i)`)}`;
  return stmts`
    const reason = ${reasonToEnforce(inner, condition, "i")};
    const revise = (i: number): boolean => store.because(reason, i) && ${inner.enforce(condition)};
    const self = store.explained(CHEAP, reason, () => {
      ${eachChange("i", must(expr`revise(i)`))}
      return true;
    });
    ${repeat("i", count, watch(inner, condition, "self", { tag: "i" }))}
    ${offerOnArcs(scope, graph, condition)}
    ${repeat("i", count, must(expr`revise(i)`))}
    ${soleGenerator(graph)?.kind === "path" && backward}
    return true;`;
}

function postByVertex(scope: Scope, graph: AnalysedGraph, condition: Condition): Stmts {
  const width = countOf(scope, graph.inputs[graph.inputs.length - 1]);
  const pair = (i: Expr, j: Expr): Scope =>
    atArc(scope, graph, {
      kind: "ends",
      ends: [
        { input: 0, index: i },
        { input: graph.inputs.length - 1, index: j },
      ],
    });
  const revise = (arc: ArcCode): Stmts =>
    arc.kind === "ends" ? must(expr`revise(${arc.ends.map(({ index }) => index)})`) : [];
  const ends = graph.ends.map(({ name }) => name);
  const sharesVariables = dependenciesOf(condition).some((it) => !ends.includes(rootOf(it) ?? ""));
  const step = lines(
    sharesVariables &&
      stmts`if (vertex === ${vertexRange(scope, graph, "either").count}) {
        ${must(expr`reviseAll()`)}
        continue;
      }`,
    eachArcAt(scope, graph, expr`vertex`, revise),
  );
  const inner = pair(expr`i`, expr`j`);
  const proof = proofToEnforce(inner, condition);
  return stmts`
    const reason = ${reasonOf(scope, expr`${proofOf(scope)}.atPair(arc, ${width}, (i, j) => ${proof})`, "arc")};
    const revise = (i: number, j: number): boolean =>
      store.because(reason, i * ${width} + j) && ${inner.enforce(condition)};
    const reviseAll = (): boolean => {
      ${eachArc(scope, graph, revise)}
      return true;
    };
    const self = store.explained(LINEAR, reason, () => {
      ${eachChange("vertex", step)}
      return true;
    });
    ${watchByVertex(scope, graph, condition, "self")}
    ${offerOnArcs(scope, graph, condition)}
    return reviseAll();`;
}

function postOnArcs(scope: Scope, graph: AnalysedGraph, condition: Condition): Stmts {
  const isUnary = scalarVariables(condition)?.length === 1;
  if (isVariable(condition) && !isUnary && !contains(condition, "call")) {
    if (hasNumberedArcs(graph)) return postByArc(scope, graph, condition);
    if (joinsPairs(graph)) return postByVertex(scope, graph, condition);
  }
  return stmts`
    ${eachArc(scope, graph, (arc) => force(atArc(scope, graph, arc), condition))}
    return true;`;
}

function claimFor(graph: AnalysedGraph, condition: Condition): Claim {
  const variables = scalarVariables(condition);
  if (!variables || contains(condition, "call")) return NO_CLAIM;
  const isDirect = variables.every((x) => x.kind !== "attribute" || x.item.kind === "bound");
  const ofEnds = variables.filter((x) =>
    graph.ends.some(({ name }) => freeNames(x).includes(name)),
  );
  const isForest = hasNumberedArcs(graph) && soleGenerator(graph)?.kind !== "circuit";
  if (variables.length <= 1) return { full: "domain", fast: "domain" };
  if (variables.length > 2 || !isDirect || ofEnds.length === 0 || !isForest) return NO_CLAIM;
  return { full: "domain", fast: "none" };
}

/** A chain runs both ways between neighbours, which is one condition on each step of a path. */
function alongPath(graph: AnalysedGraph, arc: Condition): [AnalysedGraph, Condition] {
  if (soleGenerator(graph)?.kind !== "chain" || graph.inputs.length > 1) return [graph, arc];
  const [a, b] = graph.ends.map(({ name }) => name);
  const backward = renameItems(
    arc,
    new Map([
      [a, b],
      [b, a],
    ]),
  );
  return [
    { ...graph, generators: [{ kind: "path", arity: integer(2) }] },
    normalise(allOf([arc, backward]), () => true),
  ];
}

function matchArcs(
  written: AnalysedGraph,
  { arc: required, property }: { arc: Condition; property: Property },
): Match {
  const [graph, arc] = alongPath(written, required);
  const cost =
    joinsPairs(graph) && !hasNumberedArcs(graph) ? "O(n) arcs per change" : "O(1) arcs per change";
  return {
    name: "forced arcs",
    facts: [
      `\`${property.text}\` means that ${required === graph.arc ? "every arc must stay" : "no arc may stay"}.`,
      ...(offersChoice(arc)
        ? ["A search that learns decides the branches of its disjunction."]
        : []),
    ],
    algorithms: [
      contains(arc, "call")
        ? {
            name: "the called constraint's own propagator on each arc",
            cost: "that of the callee",
            strength: "fast",
          }
        : { name: "enforce the arcs of the changed variable", cost, strength: "fast" },
      ...(scalarVariables(arc)?.length === 2
        ? [
            {
              name: "supports for each value",
              cost: "at most O(d²) per arc",
              strength: "full" as const,
            },
          ]
        : []),
    ],
    because: contains(arc, "call") ? "those of the called constraint" : "the one arc",
    covers: [property],
    consistency: claimFor(graph, arc),
    emit: (scope) => postOnArcs(scope, graph, arc),
  };
}

/** A property that speaks of no parameter holds or fails whatever the arcs do. */
function matchSideCondition(property: Property): Match[] {
  if (property.kind !== "condition") return [];
  const { condition, text } = property;
  if (contains(condition, "parameter") || contains(condition, "initialArcs")) return [];
  return [
    {
      name: "condition",
      facts: [`A part of \`${text}\` does not depend on the final graph.`],
      algorithms: [
        { name: "enforce that part", cost: "one enforcement per change", strength: "fast" },
      ],
      because: "what makes the opposite hold",
      covers: [property],
      consistency: NO_CLAIM,
      emit: (scope) => stmts`
        ${force(scope, condition)}
        return true;`,
    },
  ];
}

/** Whether any two items may have to be put in order. Such items are tasks, and no row to read. */
export function ordersPairs(graph: AnalysedGraph): boolean {
  const arc = forcedArc(graph)?.arc;
  return !!arc && (joinsPairs(graph) || contains(arc, "forall")) && offersChoice(arc);
}

export const forced: Rule = {
  shape: "forced",
  recognise(graph) {
    const found = forcedArc(graph);
    const matches = [
      ...(found ? [matchArcs(graph, found)] : []),
      ...graph.properties.flatMap(matchSideCondition),
    ];
    if (matches.length > 0) return matches;
    return { reason: "No property says that every arc must stay, or that none may", closeness: 0 };
  },
};
