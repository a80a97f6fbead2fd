/**
 * A clique whose arcs join values that lie near each other. Its components are the blocks of the
 * values taken, so they follow from a count for each value, and no arc is needed.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { binary, compare, conjunctsOf, integer } from "../../analysis/build.js";
import { differenceOf, fromLinear, partition, scale, separate } from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import { mayBeUndefined, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Expression, Property } from "../../check/definition.js";
import { countOf } from "../../code/tables.js";
import { expr, stmts } from "../../tree/index.js";
import { translate } from "../equivalence/translate.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { forceOnResults, gatesOf, localVariable, valueFor } from "./gates.js";

const METHODS = ["count", "max", "min", "spread"];
const [COUNT, MAX, MIN, SPREAD] = METHODS.map(localVariable);

/** The value and the gap of `|A.value − B.value| ≤ gap`, with or without `abs`. */
function readNearness({
  arc,
  ends: [a, b],
}: AnalysedGraph): { value: Expression; gap: Expression } | undefined {
  const [first] = conjunctsOf(arc);
  if (first?.kind !== "compare" || first.operator !== "<=") return undefined;
  const [own, rest] = partition(differenceOf(first), terms.isVariable);
  const gap = fromLinear(scale(rest, -1));
  const { atom } = own.terms[0] ?? {};
  const difference =
    atom?.kind === "unary" && atom.operator === "abs" ? atom.operand : fromLinear(own);
  const value = separate(compare(difference, "=", integer(0)), a.name, b.name)?.first;
  if (!value || mayBeUndefined(value) || [a, b].some(({ name }) => terms.mentions(gap, name)))
    return undefined;
  const step = binary(value, "-", terms.renameItem(value, a.name, b.name));
  const within = (it: Expression): Condition => compare(it, "<=", gap);
  const spellings: Condition[] = [step, binary(integer(0), "-", step)].flatMap((it, i, both) => [
    within({ kind: "unary", operator: "abs", operand: it }),
    { kind: "and", operands: [within(it), within(both[1 - i])] },
  ]);
  return spellings.some((it) => terms.sameTerm(normalise(it), arc)) ? { value, gap } : undefined;
}

export function matchBlocks(graph: AnalysedGraph, left: readonly Property[]): Match | undefined {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "clique" || generator.comparison) return undefined;
  const near = graph.ends.length === 2 && graph.inputs.length === 1 && readNearness(graph);
  if (!near) return undefined;
  const translation = translate(
    { ...graph, properties: left },
    {
      ncc: COUNT,
      nscc: COUNT,
      max_ncc: MAX,
      max_nscc: MAX,
      min_ncc: MIN,
      min_nscc: MIN,
      range_ncc: SPREAD,
      range_nscc: SPREAD,
    },
  );
  if (translation.size < left.length) return undefined;
  const conditions = [...translation.values()].flat();
  const used = METHODS.filter((it) =>
    conditions.some((c) => terms.mentions(c, localVariable(it).name)),
  );
  return {
    name: "blocks",
    facts: ["An arc joins values that lie near each other, so a component is a block of values."],
    algorithms: [
      {
        name: "a count for each value, and the size of the block up to it",
        cost: "O(values) per change",
        strength: "fast",
        isLaidOut: true,
      },
    ],
    because: "the counts of the values in a block",
    covers: left,
    consistency: NO_CLAIM,
    emit(scope, fallback) {
      const gates = gatesOf(scope);
      const [item] = graph.ends;
      const results = used.map((method) => scope.unit.temporary(method));
      const inner = used.reduce(
        (it, method, i) =>
          it.bind(localVariable(method).name, { kind: "number", code: results[i] }),
        scope,
      );
      return stmts`
        const gap = ${scope.value(near.gap)};
        if (gap < 0) return ${fallback()};
        const values = Int32Array.from({ length: ${countOf(scope, item.collection)} }, (_, i) => ${valueFor(scope.at(item, expr`i`), near.value)});
        const blocks = blocksOf(${gates}, values, gap);
        if (!blocks) return false;
        ${used.map((method, i) => stmts`const ${results[i]} = blocks.${method}();`)}
        if (!${gates}.fits) return ${fallback()};
        ${conditions.map((condition) => forceOnResults(inner, condition))}
        return true;`;
    },
  };
}
