/** The algorithms of the order shape. */
import { differenceOf, linearise } from "../../analysis/linear.js";
import { isPlainVariable, mentions, sameTerm } from "../../analysis/terms.js";
import type { Expression } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf } from "../../code/tables.js";
import { expr, lines, literal, must, stmts, type Expr, type Stmts } from "../../tree/index.js";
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

export function emitExtremum(scope: Scope, order: Ranked, extremum: Extremum): Stmts {
  const { item, ofDefault } = order;
  const result = variableFor(scope, extremum.result);
  const variables = columnOf(scope, item, extremum.variable);
  return stmts`if (${countOf(scope, item.collection)} === 0) {
      ${force(scope, ofDefault)}
    } else postExtremum(store, ${result}, ${literal(extremum.which)}, ${variables}, ${scope.unit.full});
    return true;`;
}

/** Statements that try the default if `possible`, and leave the outcome in `vacant`. */
function tryDefault(steps: Steps, possible: Expr): Stmts {
  return stmts`union.open();
    const vacant = ${possible} && ${steps.takeDefault()};
    union.close(vacant);
    ${must(expr`union.apply()`)}`;
}

/** Statements that try each item at the rank, and keep the two least keys that any can have there. */
function tryItems(steps: Steps, limits: { floor?: Expr; cap: Expr }): Stmts {
  return lines(
    steps.trackResults(),
    stmts`let best = -1;
      let least = Infinity;
      let second = Infinity;`,
    steps.eachItem(stmts`if (${steps.keyBound(expr`i`, "min")} > ${limits.cap}) continue;
      union.open();
      const key = ${steps.takeRank(expr`i`, limits)} ? ${steps.keyBound(expr`i`, "min")} : Infinity;
      union.close(key < Infinity);
      second = Math.min(second, Math.max(least, key));
      if (key < least) {
        least = key;
        best = i;
      }`),
  );
}

/** Rank 0, in a graph with loops. */
export function emitFirst(scope: Scope, order: Ranked): Stmts {
  const steps = new Steps(scope, order);
  const lowerCap = stmts`cap = Math.min(cap, ${steps.keyBound(expr`i`, "max")});`;
  const guarded = order.guards.length > 0;
  return steps.post(
    steps.reasonAtFirst(),
    stmts`// The first key is no greater than that of any item that surely takes part.
      let cap = Infinity;`,
    steps.eachItem(
      guarded ? stmts`if (${steps.presence(expr`i`)} === HOLDS) ${lowerCap}` : lowerCap,
    ),
    tryItems(steps, { cap: expr`cap` }),
    tryDefault(steps, expr`cap === Infinity`),
    steps.eachItem(must(steps.stayAbove(expr`i`, expr`least`))),
    stmts`if (best < 0 || second === least) return true;
      // The best item comes first, or leaves that to another.`,
    steps.trackItem(expr`best`),
    stmts`union.open();
      union.close(${steps.takeRank(expr`best`, { cap: expr`cap` })});
      union.open();
      union.close((vacant || second < Infinity) && ${steps.stayAbove(expr`best`, expr`second`)});
      return union.apply();`,
  );
}

export function emitAnyRank(scope: Scope, order: Ranked): Stmts {
  const steps = new Steps(scope, order);
  const rank = scope.value(order.rank);
  const needed = order.loops ? expr`${rank} + 1` : expr`Math.max(${rank} + 1, 2)`;
  const limits = { floor: expr`ranking.min`, cap: expr`ranking.max` };
  const bounds = (["min", "max"] as const).map((end) => steps.keyBound(expr`i`, end));
  const reachable = stmts`if (ranking.min === Infinity) return ${steps.takeDefault()};`;
  return lines(
    stmts`const ranking = new Ranking(${steps.count}, ${rank}, ${needed});`,
    steps.post(
      expr`FALLBACK`,
      steps.eachItem(stmts`ranking.set(i, ${steps.presence(expr`i`)}, ${bounds});`),
      stmts`ranking.measure();`,
      reachable,
      tryItems(steps, limits),
      tryDefault(steps, expr`ranking.max === Infinity`),
      stmts`if (vacant) return true;
        if (second === Infinity && !${steps.takeRank(expr`best`, limits)}) return false;
        if (!ranking.fillRanksBelow(least)) return true;`,
      steps.eachItem(
        stmts`const floor = ranking.floorOf(i);`,
        must(steps.stayAbove(expr`i`, expr`floor`)),
      ),
      stmts`return true;`,
    ),
  );
}
