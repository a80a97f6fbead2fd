/**
 * Counts and run sizes along a sequence. The arc constraint is evaluated once, when the constraint
 * is posted, for each pair of values of neighbours; comparisons passed as atoms go with it. Each
 * parameter then has a variable, tied to the items by forward and backward tables, and the
 * properties are posted on those variables. The lightest path through a value is a support against
 * an upper limit and the heaviest against a lower one, so one limit is domain consistent.
 * A circuit is unrolled into a path that ends with its first item, which is exact once that is fixed.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { allOf } from "../../analysis/build.js";
import { linearise } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { asBound, forcedArc } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, GraphParameter, Property, Reference } from "../../check/definition.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { stored } from "../../code/tables.js";
import {
  and,
  expr,
  lines,
  objectOf,
  or,
  stmts,
  tsType,
  type Expr,
  type Stmts,
} from "../../tree/index.js";
import { counted } from "../counted.js";
import { NO_CLAIM, type Algorithm, type Claim, type Match, type Miss } from "../rule.js";
import { LayerCode, layersFor, type Layers } from "./layers.js";
import * as parameters from "./parameters.js";
import { conditionOf } from "./run-limits.js";
import { hasOneOwnVariable, type Sequence } from "./sequence.js";
import { emitterOf, quoted } from "./weaker.js";

/** The pairs of values that are tabulated at most, by what a pair costs. */
const MOST_PAIRS = {
  total: expr`2 ** 25`,
  runs: expr`2 ** 20`,
  call: expr`2 ** 16`,
};

interface Tabled {
  readonly sequence: Sequence;
  readonly layers: Layers;
  readonly conditions: readonly Condition[];
  readonly totals: readonly GraphParameter[];
  readonly sizes: readonly GraphParameter[];
}

function standIn(tabled: Tabled, parameter: GraphParameter): Reference {
  const kind = parameters.canonicalKind(tabled.sequence, parameter);
  const position = tabled.totals.findIndex((other) => terms.sameTerm(other, parameter));
  const name = position < 0 ? kind : `${kind}${"'".repeat(position + 1)}`;
  return { kind: "local", name: `${name}'`, type: { kind: "dvar" } };
}

/** Statements that declare the variable of a total. */
function postTotal(scope: Scope, code: LayerCode, tabled: Tabled, total: GraphParameter): Stmts {
  const { circular } = tabled.sequence;
  const { above, below } = parameters.limitedSides(tabled.conditions, total);
  const { full } = scope.unit;
  const measure = scope.unit.helper(terms.keyOf(total), `measure ${total.kind}`, () => ({
    parameters: [["columns", tsType`Int32Array[]`]],
    returns: tsType`Var | undefined`,
    body: lines(
      code.tabulate(parameters.totalWeights(code, total)),
      stmts`const total = totalOf(trellis);
        if (total === undefined) return undefined;`,
      above && stmts`postTotalAtMost(trellis, total);`,
      below && stmts`postTotalAtLeast(trellis, total);`,
      (circular || (above && below)) &&
        stmts`if (${full}) postExactTotals(trellis, total, ${circular});`,
      stmts`return total;`,
    ),
  }));
  return stmts`const ${scope.identifier(standIn(tabled, total).name)} = ${measure}(columns);`;
}

function postSizes(scope: Scope, code: LayerCode, tabled: Tabled): Stmts {
  const names = new Map(
    tabled.sizes.map((size) => [
      size.kind.startsWith("min") ? "shortest" : "longest",
      scope.identifier(standIn(tabled, size).name),
    ]),
  );
  return lines(
    code.tabulate(parameters.linkWeights(code)),
    [...names.values()].map((name) => stmts`const ${name} = store.variable(0, ${code.count});`),
    stmts`postRunSizes(trellis, ${objectOf([...names])});`,
  );
}

/** The body of a function that posts the tables, or gives undefined if the weights are too large. */
function postTables(scope: Scope, code: LayerCode, tabled: Tabled): Stmts {
  const { totals, sizes } = tabled;
  const nameOf = (parameter: GraphParameter): string => standIn(tabled, parameter).name;
  const inner = [...totals, ...sizes]
    .map(nameOf)
    .reduce((s, name) => s.bind(name, { kind: "number", code: s.identifier(name) }), scope);
  const limits = terms.rewrite(allOf(tabled.conditions), (term) =>
    term.kind === "parameter" ? standIn(tabled, term.parameter) : undefined,
  );
  const declined = totals.map((total) => expr`${scope.identifier(nameOf(total))} === undefined`);
  return lines(
    totals.map((total) => postTotal(scope, code, tabled, total)),
    totals.length > 0 && stmts`if (${or(...declined)}) return undefined;`,
    sizes.length > 0 && postSizes(scope, code, tabled),
    force(
      inner,
      normalise(limits, () => true),
    ),
    stmts`return true;`,
  );
}

function mostPairs({ sequence, layers, sizes }: Tabled): Expr {
  if (layers.kind === "values" && terms.contains(sequence.arc, "call")) return MOST_PAIRS.call;
  return sizes.length > 0 ? MOST_PAIRS.runs : MOST_PAIRS.total;
}

/** Two slots for each item make the tables of a total as cheap as any other rule. */
function isCheap({ layers, sizes }: Tabled): boolean {
  return layers.kind === "flags" && sizes.length === 0;
}

function emitTables(scope: Scope, tabled: Tabled, weaker: () => Stmts): Stmts {
  const { sequence, layers } = tabled;
  const code = new LayerCode(scope, sequence, layers);
  const postWeaker = scope.unit.helper("", "post without tables", () => ({
    parameters: [],
    returns: "boolean",
    body: weaker(),
  }));
  // In a shorter circuit, an arc is a loop, or two of the generated arcs are one.
  const shortest = sequence.twoWay ? 3 : 2;
  const excuses = [
    ...(isCheap(tabled) ? [] : [expr`!${scope.unit.full}`]),
    ...(sequence.circular ? [expr`${code.count} < ${shortest}`] : []),
  ];
  const shared = layers.kind === "flags" ? [] : layers.shared.map((x) => stored(scope, x));
  const ready = and(
    ...shared.map((x) => expr`store.isFixed(${x})`),
    expr`fitsTrellis(store, columns, ${mostPairs(tabled)})`,
  );
  return stmts`
    ${excuses.length > 0 && stmts`if (${or(...excuses)}) return ${postWeaker}();`}
    ${code.declareColumns()}
    const postTables = (): boolean | undefined => {
      ${postTables(scope, code, tabled)}
    };
    const posted = ${ready} ? postTables() : undefined;
    return posted ?? (${postWeaker}() && postOnceSmall(store, columns, [${shared}], postTables));`;
}

/** Whether the slots of a layer tell all that the arcs read. */
function isOwn({ sequence, layers }: Tabled): boolean {
  return layers.kind === "flags"
    ? hasOneOwnVariable(layers.member, sequence.first)
    : layers.shared.length === 0;
}

/** The tables do not see what such a property says of the row itself. */
function readsItems(condition: Condition): boolean {
  return terms.subterms(condition).some((it) => it.kind === "attribute" && terms.isVariable(it));
}

function claimFor(tabled: Tabled): Claim {
  const { sequence, conditions } = tabled;
  const bound = conditions.length === 1 ? asBound(conditions[0]) : undefined;
  if (!bound || sequence.circular) return NO_CLAIM;
  const { parameter, operator, limit } = bound;
  const oneSided = operator === ">=" || (operator === "<=" && !parameter.kind.startsWith("min"));
  const variables = linearise(limit).terms.filter(({ atom }) => terms.isVariable(atom));
  const isPlain = variables.length <= 1 && variables.every(({ atom }) => atom.kind === "argument");
  // The weights of `sum_weight_arc` may be too large for the tables.
  if (!oneSided || !isPlain || !isOwn(tabled) || parameter.kind === "sum_weight_arc")
    return NO_CLAIM;
  return { full: "domain", fast: isCheap(tabled) ? "domain" : "none" };
}

function algorithmsOf(tabled: Tabled): Algorithm[] {
  const { sequence, layers, conditions, totals, sizes } = tabled;
  const strength = isCheap(tabled) ? "fast" : "full";
  const pairs = layers.kind === "flags" ? "" : " d²";
  const isExact = totals.some((total) => {
    const { above, below } = parameters.limitedSides(conditions, total);
    return sequence.circular || (above && below);
  });
  const candidates: [boolean, string, string, Algorithm["strength"]][] = [
    [!isCheap(tabled), "bounds from the status of each arc", "at most O(n) per change", "fast"],
    [totals.length > 0, "lightest and heaviest paths", `at most O(n${pairs}) per change`, strength],
    [isExact, "every reachable total, in a short sequence", `O(n${pairs})`, "full"],
    [sizes.length > 0, "tables over value and run length", `O(n${pairs} log n)`, "full"],
  ];
  return candidates.flatMap(([used, name, cost, from]) =>
    used ? [{ name, cost, strength: from }] : [],
  );
}

export function matchTables(
  graph: AnalysedGraph,
  definition: AnalysedDefinition,
  sequence: Sequence,
  properties: readonly Property[],
): Match | Miss {
  const isTotal = (parameter: GraphParameter): boolean => parameters.isTotal(sequence, parameter);
  const covers = properties.filter((property) => {
    const condition = conditionOf(property);
    if (!condition || property === forcedArc(graph)?.property) return false;
    const used = terms.parametersIn(condition);
    const known = used.every((it) => isTotal(it) || parameters.isRunSize(sequence, it));
    return used.length > 0 && known && !terms.contains(condition, "initialArcs");
  });
  if (covers.length === 0) {
    const reason = sequence.circular
      ? "On a circuit, no property speaks only of sums over the arcs, or gives constant limits to runs"
      : "No property speaks only of arcs, vertices, components and their least or greatest size";
    return { reason, closeness: 2 };
  }
  const conditions = covers.flatMap((property) => conditionOf(property) ?? []);
  const used = terms.parametersIn(allOf(conditions));
  const weights = used.flatMap((it) => (it.kind === "sum_weight_arc" ? [it.weight] : []));
  const layers = layersFor(sequence, weights);
  if (
    !layers ||
    (layers.kind === "values" && used.some((it) => isTotal(it) && !it.kind.includes("arc")))
  ) {
    return {
      reason: "The arc constraint does not depend on integer variables of its ends alone",
      closeness: 3,
    };
  }
  const sizes = used.filter((parameter) => !isTotal(parameter));
  const tabled = { sequence, layers, conditions, totals: used.filter(isTotal), sizes };
  return {
    name: "chain",
    facts: [
      "Arcs join neighbours only.",
      ...(layers.kind === "flags" ? ["An arc asks the same of both its ends."] : []),
      `One pass along the sequence decides ${quoted(covers)}.`,
    ],
    algorithms: algorithmsOf(tabled),
    because: sizes.length === 0 ? "a cut through the tables" : undefined,
    covers,
    consistency: claimFor(tabled),
    suffices:
      used.length === 1 &&
      sizes.length === 0 &&
      weights.length === 0 &&
      isOwn(tabled) &&
      !conditions.some(readsItems),
    emit: (scope, fallback) =>
      emitTables(scope, tabled, () =>
        emitterOf(counted, graph, definition, covers)(scope, fallback),
      ),
  };
}
