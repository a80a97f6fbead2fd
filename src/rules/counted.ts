/**
 * Counted: at most one arc starts at each vertex, and the properties speak of sums over the arcs.
 * A tally keeps each sum's bounds, corrected in O(1) when an arc changes. They narrow the other
 * side of the property; a sum at its limit decides every open arc. If each arc has one or two
 * variables of its own, every count between the bounds can be had, which makes this domain consistent.
 */
import type { AnalysedGraph } from "../analysis/analyse.js";
import { allOf, compare, integer, parameter } from "../analysis/build.js";
import { linearise } from "../analysis/linear.js";
import { soleGenerator } from "../analysis/lower.js";
import { negate, normalise } from "../analysis/normalise.js";
import { asBound, boundsOn } from "../analysis/properties.js";
import * as terms from "../analysis/terms.js";
import type {
  Condition,
  Expression,
  GraphParameter,
  Property,
  Reference,
} from "../check/definition.js";
import { atArc } from "../code/arcs.js";
import { force } from "../code/force.js";
import { hasNumberedArcs, numberedArcs } from "../code/neighbours.js";
import { reasonOf } from "../code/proof.js";
import type { Scope } from "../code/scope.js";
import { addTo, fitsRow, offerRows } from "../code/sum-proofs.js";
import { stored } from "../code/tables.js";
import { watch } from "../code/watch.js";
import { eachChange, expr, lines, must, repeat, stmts } from "../tree/index.js";
import type { Expr, Stmts } from "../tree/index.js";
import { NO_CLAIM, type Claim, type Rule } from "./rule.js";

type Counting = Property & { kind: "condition" };

/** What one tally adds to the propagator, where `i` is an arc. */
interface TallyCode {
  readonly name: Expr;
  readonly review: Stmts;
  readonly obey: Stmts;
  readonly watch: Stmts;
}

function hasOnlyLoops(graph: AnalysedGraph): boolean {
  return ["self", "loop"].includes(`${soleGenerator(graph)?.kind}`) && graph.ends.length > 0;
}

/** What an arc that stays adds to the parameter, if that is a weighted sum over the arcs. */
function weightOf(graph: AnalysedGraph, parameter: GraphParameter): Expression | undefined {
  if (parameter.kind === "sum_weight_arc") return parameter.weight;
  if (parameter.kind !== "sum" || !hasOnlyLoops(graph)) return undefined;
  return terms.renameItem(parameter.value, parameter.vertex.name, graph.ends[0].name);
}

function countArcs(scope: Scope, arc: Condition, count: Expr): TallyCode {
  const name = scope.unit.constant("kept", expr`new Tally(store, ${count})`);
  const decide = expr`${name}.demand === HOLDS ? ${scope.enforce(arc)} : ${scope.refute(arc)}`;
  return {
    name,
    review: stmts`if (${name}.isOpen(i)) ${name}.decide(i, ${scope.status(arc)});`,
    obey: stmts`if (${name}.demand !== UNKNOWN) {
      ${repeat("i", count, stmts`if (${name}.isOpen(i) && !${decide}) return false;`)}
    }`,
    watch: [],
  };
}

function sumWeights(scope: Scope, arc: Condition, count: Expr, weight: Expression): TallyCode {
  const name = scope.unit.constant(
    "total",
    expr`new WeightedTally(store, ${count})`,
    terms.keyOf(weight),
  );
  const { setup, min, max } = scope.bounds(weight);
  const keepShare = must(scope.narrow(weight, expr`least`, expr`most`));
  const step =
    arc.kind === "truth" && arc.value
      ? keepShare
      : stmts`if (least > 0 || most < 0 || ${scope.status(arc)} === HOLDS) {
        ${must(scope.enforce(arc))}
        ${keepShare}
      } else {
        ${setup}
        if ((${min} > most || ${max} < least) && !${scope.refute(arc)}) return false;
      }`;
  const share = stmts`const least = ${name}.shareMin(i);
    const most = ${name}.shareMax(i);`;
  return {
    name,
    review: stmts`
      ${setup}
      ${name}.weigh(i, ${scope.status(arc)}, ${min}, ${max});`,
    obey: stmts`if (${name}.isTight) {
      ${repeat("i", count, lines(share, step))}
    }`,
    watch: watch(scope, weight, "self", { tag: "i" }),
  };
}

/** What adds the parameter to the `Sum` of a proof, arc by arc. */
function termsOf(scope: Scope, arc: Condition, count: Expr, weight: Expression | undefined): Expr {
  const weigh = weight && addTo(scope, expr`sum`, weight);
  const [holds, fails] = [arc, negate(arc)].map((it) => expr`(i) => ${scope.because(it)}`);
  const parts =
    weigh && arc.kind === "truth" && arc.value
      ? expr`sum.addAll(${count}, (i) => ${weigh})`
      : expr`sum.addEach(${[count, holds, fails, weigh && expr`(i) => ${weigh}`]})`;
  return scope.unit.constant(weight ? "weights" : "arcs", expr`(sum: Sum): Sum => ${parts}`);
}

/** The same for a row of the relaxation, if each arc's share is linear or depends on one variable. */
function rowTermsOf(
  scope: Scope,
  arc: Condition,
  count: Expr,
  weight: Expression | undefined,
): Expr | undefined {
  if (weight && arc.kind === "truth" && arc.value)
    return fitsRow(weight) ? termsOf(scope, arc, count, weight) : undefined;
  const [x, ...others] =
    terms.scalarVariables(allOf([arc, compare(weight ?? integer(1), "=", integer(0))])) ?? [];
  if (!x || others.length > 0 || terms.contains(arc, "call")) return undefined;
  const atValue = scope.assuming(x, "v");
  const share = expr`${atValue.test(arc)} ? ${atValue.value(weight ?? integer(1))} : 0`;
  const parts = expr`sum.addAll(${count}, (i) => sum.addValue(${stored(scope, x)}, (v) => ${share}))`;
  return scope.unit.constant("shares", expr`(sum: Sum): Sum => ${parts}`);
}

function postTallies(outer: Scope, graph: AnalysedGraph, condition: Condition): Stmts {
  const { count, at } = numberedArcs(outer, graph);
  const onArc = atArc(outer, graph, at(expr`i`));
  let scope = outer.assuming({ kind: "initialArcs" }, count);
  let [citing, relaxing] = [scope, scope];
  const relaxed: GraphParameter[] = [];
  const tallies = terms.parametersIn(condition).map((parameter) => {
    const weight = weightOf(graph, parameter);
    const tally = weight
      ? sumWeights(onArc, graph.arc, count, weight)
      : countArcs(onArc, graph.arc, count);
    scope = scope.measuring(parameter, tally.name);
    citing = citing.measuring(parameter, termsOf(onArc, graph.arc, count, weight));
    const row = rowTermsOf(onArc, graph.arc, count, weight);
    if (row) relaxing = relaxing.measuring(parameter, row);
    if (row) relaxed.push(parameter);
    return tally;
  });
  const distinct = [...new Map(tallies.map((tally) => [tally.name, tally])).values()];
  const each = (part: (tally: TallyCode) => Stmts): Stmts => lines(distinct.map(part));
  const isEquation = condition.kind === "compare" && condition.operator === "=";
  const run = lines(
    eachChange("i", stmts`review(i);`),
    each(({ name }) => stmts`${name}.update();`),
    !isEquation && stmts`if (${scope.status(condition)} === HOLDS) return store.retire();`,
    must(scope.enforce(condition)),
    each(({ obey }) => obey),
    stmts`return true;`,
  );

  return lines(
    stmts`const review = (i: number): void => {
      ${each(({ review }) => review)}
    };
    const reason = ${reasonOf(outer, citing.because(negate(condition)))};
    const self = store.explained(CHEAP, reason, () => {
      ${run}
    });`,
    repeat(
      "i",
      count,
      stmts`
        review(i);
        ${watch(onArc, graph.arc, "self", { tag: "i" })}
        ${each((tally) => tally.watch)}`,
    ),
    watch(scope, condition, "self"),
    offerRows(relaxing, condition, (it) =>
      terms.parametersIn(it).every((own) => relaxed.some((other) => terms.sameTerm(own, other))),
    ),
    stmts`return true;`,
  );
}

const COUNT: Reference = { kind: "local", name: "count'", type: { kind: "dvar" } };

/** Whether the properties say more of the number of arcs than its bounds can tell. */
function needsCountVariable(covers: readonly Counting[]): boolean {
  const conditions = covers.map(({ condition }) => condition);
  const isCount = terms.parametersIn(allOf(conditions)).every(({ kind }) => kind === "narc");
  return isCount && !conditions.every((condition) => asBound(condition));
}

/** Gives the count a variable, which the condition can prune value by value. */
function postOnCount(outer: Scope, graph: AnalysedGraph, condition: Condition): Stmts {
  const { count } = numberedArcs(outer, graph);
  const code = outer.unit.constant("count", expr`store.variable(0, Math.max(0, ${count}))`);
  const scope = outer.bind(COUNT.name, { kind: "number", code });
  const said = normalise(terms.replaceTerm(condition, parameter("narc"), COUNT), () => true);
  return lines(
    force(scope.assuming({ kind: "initialArcs" }, count), said),
    postTallies(scope, graph, normalise(compare(parameter("narc"), "=", COUNT))),
  );
}

function claimFor(graph: AnalysedGraph, covers: readonly Counting[]): Claim {
  const variables = terms.scalarVariables(graph.arc) ?? [];
  const sharesNone =
    variables.length === 1 || !["path", "stride", "circuit"].includes(graph.generators[0].kind);
  const isOwn = (x: Reference): boolean =>
    x.kind === "attribute" && x.item.kind === "bound" && x.item.name !== graph.forEach?.name;
  const isSimple =
    variables.length === 1 || (variables.length === 2 && !terms.contains(graph.arc, "call"));
  const limits = boundsOn(graph, "narc");
  if (!isSimple || !sharesNone || !variables.every(isOwn) || limits.length !== covers.length)
    return NO_CLAIM;
  const variableParts = limits.flatMap(({ limit }) =>
    linearise(limit).terms.filter(({ atom }) => terms.isVariable(atom)),
  );
  const isPlain =
    limits.length === 1
      ? variableParts.length <= 1 && variableParts.every(({ atom }) => atom.kind === "argument")
      : variableParts.length === 0 &&
        limits.every(({ operator }) => operator === "<=" || operator === ">=");
  return isPlain ? { full: "domain", fast: variables.length === 1 ? "domain" : "none" } : NO_CLAIM;
}

export const counted: Rule = {
  shape: "counted",
  recognise(graph) {
    if (!hasNumberedArcs(graph)) {
      return { reason: "More than one arc can start at a vertex", closeness: 0 };
    }
    const isSum = (parameter: GraphParameter): boolean =>
      parameter.kind === "narc" || weightOf(graph, parameter) !== undefined;
    const covers = graph.properties.filter((property): property is Counting => {
      const parameters =
        property.kind === "condition" ? terms.parametersIn(property.condition) : [];
      return parameters.length > 0 && parameters.every(isSum);
    });
    if (covers.length === 0) {
      return {
        reason: "No property speaks only of the number of arcs or of a sum over them",
        closeness: 1,
      };
    }
    const post = needsCountVariable(covers) ? postOnCount : postTallies;
    const texts = [...new Set(covers.map(({ text }) => `\`${text}\``))].join(" and ");
    return [
      {
        name: "count",
        facts: [
          "At most one arc starts at each vertex.",
          `Only sums over the arcs occur in ${texts}.`,
        ],
        algorithms: [
          {
            name: "bounds of each sum, corrected by the change",
            cost: "O(1) per change",
            strength: "fast",
          },
          { name: "decide the open arcs at a tight bound", cost: "O(n)", strength: "fast" },
        ],
        because: "the decided arcs that use up the slack, and no more",
        covers,
        consistency: claimFor(graph, covers),
        emit: (scope) => post(scope, graph, allOf(covers.map((p) => p.condition))),
      },
    ];
  },
};
