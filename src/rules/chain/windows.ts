/**
 * Every window of consecutive items must keep a count or a sum within limits, said directly or by
 * a call to a definition that counts or sums. Each item gets one variable for its share. A change
 * revises the windows around it with a running sum, in O(length). At "full", windows limited on
 * both sides are also solved together as differences of prefix sums, which makes a count between
 * constants domain consistent.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { linearise, partition } from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import { forcedArc } from "../../analysis/properties.js";
import { isVariable, keyOf, type Term } from "../../analysis/terms.js";
import type { Reference } from "../../check/definition.js";
import { linearValue } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { countOf, relationOf, stored } from "../../code/tables.js";
import { and, expr, lines, or, stmts, sum, type Expr, type Stmts } from "../../tree/index.js";
import { forced } from "../forced.js";
import { NO_CLAIM, type Match, type Miss } from "../rule.js";
import { declareFlags, declareRow } from "./columns.js";
import { hasOneOwnVariable } from "./sequence.js";
import { emitterOf } from "./weaker.js";
import { readWindows, type Windows, type WindowTotal } from "./window-totals.js";

function limitCode(scope: Scope, total: WindowTotal | undefined, side: "min" | "max"): Expr {
  const zero = scope.unit.constant("zero", expr`store.constant(0)`);
  if (!total) return expr`{ variable: ${zero}, offset: ${side === "min" ? -Infinity : Infinity} }`;
  const { operator, limit } = total;
  const [{ terms }, rest] = partition(linearise(limit), isVariable);
  const leeway = typeof operator === "string" ? 0 : expr`${relationOf(scope, operator)}.${side}`;
  const variable = terms.length > 0 ? stored(scope, terms[0].atom as Reference) : zero;
  return expr`{ variable: ${variable}, offset: ${sum([1, linearValue(scope, rest)], [1, leeway])} }`;
}

/** The body of a function that posts the limits on one sum. */
function postTotal(
  scope: Scope,
  windows: Windows,
  totals: readonly WindowTotal[],
  giveUp: () => Expr,
): Stmts {
  const [{ share }] = totals;
  const lows = totals.filter(({ operator }) => operator !== "<=");
  const highs = totals.filter(({ operator }) => operator !== ">=");
  const unequal = totals.flatMap(({ operator }) =>
    typeof operator === "string" ? [] : [expr`${relationOf(scope, operator)}.excludesZero`],
  );
  const posts = (lows.length > highs.length ? lows : highs).map((_, k) => {
    const limits = expr`[${limitCode(scope, lows[k], "min")}, ${limitCode(scope, highs[k], "max")}]`;
    const row = "meets" in share ? "flags" : "row";
    return expr`postWindowSums(store, ${row}, ${scope.value(windows.length)}, ${limits}, ${scope.unit.full})`;
  });
  return lines(
    unequal.length > 0 && stmts`if (${or(...unequal)}) return ${giveUp()};`,
    "meets" in share
      ? declareFlags(scope, windows.item, share.meets)
      : declareRow(scope, windows.item, share.value, giveUp),
    stmts`return ${and(...posts)};`,
  );
}

function shareOf({ share }: WindowTotal): Term {
  return "meets" in share ? share.meets : share.value;
}

function emitWindows(
  scope: Scope,
  windows: Windows,
  groups: readonly WindowTotal[][],
  weaker: () => Stmts,
): Stmts {
  const giveUp = (): Expr =>
    expr`${scope.unit.helper("", "post each window", () => ({ parameters: [], returns: "boolean", body: weaker() }))}()`;
  const [first] = groups;
  if (groups.length === 1 && !first[0].forEach) return postTotal(scope, windows, first, giveUp);
  const steps = groups.map((totals, g) => {
    const [{ forEach }] = totals;
    const index = forEach && scope.identifier(forEach.name);
    const post = scope.unit.helper(`${g}`, "post total", () => ({
      parameters: index ? [[index, "number"]] : [],
      returns: "boolean",
      body: postTotal(index ? scope.at(forEach, index) : scope, windows, totals, giveUp),
    }));
    return forEach
      ? expr`everyIndex(${countOf(scope, forEach.collection)}, ${post})`
      : expr`${post}()`;
  });
  return stmts`return ${and(...steps)};`;
}

export function matchWindows(
  graph: AnalysedGraph,
  definition: AnalysedDefinition,
): Match[] | Miss | undefined {
  const generator = soleGenerator(graph);
  const { inputs, ends, window: name } = graph;
  const hasWindows = name !== undefined || ends.length > 2;
  if (generator?.kind !== "path" || inputs.length > 1 || !hasWindows) return undefined;
  const found = forcedArc(graph);
  if (!found) return { reason: "No property says that every window must hold", closeness: 1 };
  const item = { name: "member''", collection: inputs[0] };
  const windows = { item, length: generator.arity, name, ends };
  const { totals, exact } = readWindows(found.arc, windows, definition);
  if (totals.length === 0) {
    return {
      reason: "The arc constraint is no limit on a count or a sum over the window",
      closeness: 2,
    };
  }
  const sumKey = (total: WindowTotal): string =>
    [shareOf(total), total.forEach?.collection].map((term) => term && keyOf(term)).join() +
    total.forEach?.name;
  const groups = [...new Set(totals.map(sumKey))].map((key) =>
    totals.filter((it) => sumKey(it) === key),
  );
  const isOneCount =
    groups.length === 1 &&
    ["<=", ">="].every((side) => totals.filter(({ operator }) => operator !== side).length <= 1) &&
    totals.every(
      ({ share, forEach, operator, limit }) =>
        "meets" in share &&
        hasOneOwnVariable(share.meets, item) &&
        !forEach &&
        typeof operator === "string" &&
        !isVariable(limit),
    );
  const covers = exact ? [found.property] : [];
  return [
    {
      name: "windows",
      facts: [
        `\`${found.property.text}\` puts one condition on every window.`,
        "That condition limits a count or a sum over the window.",
      ],
      algorithms: [
        {
          name: "running sums over the windows around a change",
          cost: "O(length) per change",
          strength: "fast",
        },
        {
          name: "difference constraints on the prefix sums",
          cost: "O(n) per sweep",
          strength: "full",
        },
      ],
      because: "the items that fill one window, or a circuit of windows",
      covers,
      consistency: isOneCount ? { full: "domain", fast: "none" } : NO_CLAIM,
      emit: (scope, fallback) =>
        emitWindows(scope, windows, groups, () =>
          exact
            ? emitterOf(forced, graph, definition, covers)(scope, fallback)
            : stmts`return true;`,
        ),
    },
  ];
}
