/** The algorithms of the order shape. */
import { differenceOf, linearise } from "../../analysis/linear.js";
import { isPlainVariable, mentions, sameTerm } from "../../analysis/terms.js";
import type { Expression } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import { force } from "../../code/force.js";
import { value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf } from "../../code/tables.js";
import { lines, must, quote, type Code } from "../../code/text.js";
import { Steps, type Ranked } from "./steps.js";

export interface Extremum {
  readonly which: "least" | "greatest";
  readonly variable: Expression;
  readonly result: Expression;
}

/** Every item takes part, its key is its variable or the negation, and a result equals the first. */
export function asExtremum({ item, key, guards, ofItem }: Ranked): Extremum | undefined {
  const [own, ...others] = linearise(key).terms;
  if (guards.length > 0 || others.length > 0 || !isPlainVariable(own.atom)) return undefined;
  if (ofItem.kind !== "compare" || ofItem.operator !== "=") return undefined;
  const sides = [ofItem.left, ofItem.right];
  const result = sides.find((side) => !mentions(side, item.name));
  if (!result || !sides.some((side) => sameTerm(side, own.atom))) return undefined;
  if (!isPlainVariable(result) || differenceOf(ofItem).constant !== 0) return undefined;
  return { which: own.factor > 0 ? "least" : "greatest", variable: own.atom, result };
}

export function emitExtremum(scope: Scope, order: Ranked, extremum: Extremum): Code {
  const { item, ofDefault } = order;
  const result = variableFor(scope, extremum.result);
  const variables = columnOf(scope, item, extremum.variable);
  return `if (${countOf(scope, item.collection)} === 0) {
      ${force(scope, ofDefault)}
    } else postExtremum(store, ${result}, ${quote(extremum.which)}, ${variables}, ${scope.unit.full});
    return true;`;
}

/** Statements that try the default if `possible`, and leave the outcome in `vacant`. */
function tryDefault(steps: Steps, possible: Code): Code {
  return `union.open();
    const vacant = ${possible} && ${steps.takeDefault()};
    union.close(vacant);
    ${must("union.apply()")}`;
}

/** Statements that try each item at the rank, and keep the two least keys that any can have there. */
function tryItems(steps: Steps, limits: { floor?: Code; cap: Code }): Code {
  return lines(
    steps.trackResults(),
    "let best = -1;",
    "let least = Infinity;",
    "let second = Infinity;",
    steps.eachItem(`if (${steps.keyBound("i", "min")} > ${limits.cap}) continue;
      union.open();
      const key = ${steps.takeRank("i", limits)} ? ${steps.keyBound("i", "min")} : Infinity;
      union.close(key < Infinity);
      second = Math.min(second, Math.max(least, key));
      if (key < least) {
        least = key;
        best = i;
      }`),
  );
}

/** Rank 0, in a graph with loops. */
export function emitFirst(scope: Scope, order: Ranked): Code {
  const steps = new Steps(scope, order);
  const lowerCap = `cap = Math.min(cap, ${steps.keyBound("i", "max")});`;
  const guarded = order.guards.length > 0;
  return steps.post(
    "// The first key is no greater than that of any item that surely takes part.",
    "let cap = Infinity;",
    steps.eachItem(guarded ? `if (${steps.presence("i")} === HOLDS) ${lowerCap}` : lowerCap),
    tryItems(steps, { cap: "cap" }),
    tryDefault(steps, "cap === Infinity"),
    steps.eachItem(must(steps.stayAbove("i", "least"))),
    "if (best < 0 || second === least) return true;",
    "// The best item comes first, or leaves that to another.",
    steps.trackItem("best"),
    "union.open();",
    `union.close(${steps.takeRank("best", { cap: "cap" })});`,
    "union.open();",
    `union.close((vacant || second < Infinity) && ${steps.stayAbove("best", "second")});`,
    "return union.apply();",
  );
}

export function emitAnyRank(scope: Scope, order: Ranked): Code {
  const steps = new Steps(scope, order);
  const rank = value(scope, order.rank);
  const needed = order.loops ? `${rank} + 1` : `Math.max(${rank} + 1, 2)`;
  const limits = { floor: "ranking.min", cap: "ranking.max" };
  const bounds = (["min", "max"] as const).map((end) => steps.keyBound("i", end));
  const reachable = `if (ranking.min === Infinity) return ${steps.takeDefault()};`;
  return lines(
    `const ranking = new Ranking(${steps.count}, ${rank}, ${needed});`,
    steps.post(
      steps.eachItem(`ranking.set(i, ${steps.presence("i")}, ${bounds.join(", ")});`),
      "ranking.measure();",
      reachable,
      tryItems(steps, limits),
      tryDefault(steps, "ranking.max === Infinity"),
      "if (vacant) return true;",
      `if (second === Infinity && !${steps.takeRank("best", limits)}) return false;`,
      "if (!ranking.fillRanksBelow(least)) return true;",
      steps.eachItem("const floor = ranking.floorOf(i);", must(steps.stayAbove("i", "floor"))),
      "return true;",
    ),
  );
}
