/**
 * A path through the items, each of which also has an arc to one last vertex, and a property that
 * asks whether the first item reaches that vertex. It does if some item exits and all before it
 * step onward, which is how the lexicographic orders are described. Items that cannot exit must
 * step, up to the first that can; that one must exit or step, and must exit if no later item can
 * finish. Its exit supports every later value, so this is domain consistent. The position of that
 * item only advances; a run costs O(1) plus the later items that can step but not exit.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, anyOf, compare, integer, keyOfItem, sizeOf } from "../../analysis/build.js";
import { differenceOf } from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { boundsOn, type ParameterBound } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression, GraphParameter } from "../../check/definition.js";
import { reasonOf } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { countOf, stored } from "../../code/tables.js";
import { watch } from "../../code/watch.js";
import { expr, isFalse, isTrue, lines, must, repeat, stmts, uniqueCode } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match, type Miss } from "../rule.js";
import { byCases, conditionsIn, splitCases, type Cases } from "./cases.js";
import { asLadder, type Ladder } from "./ladder.js";
import { isOwnedBy } from "./sequence.js";

/** The conditions speak of `item`. Running past the last item succeeds or not, by `pastEnd`. */
interface Scan {
  readonly item: Binder;
  readonly exit: Cases;
  readonly exitOrStep: Cases;
  readonly pastEnd: boolean;
}

/** A linear inequality can only be lost through one bound of each variable. */
function watchForLoss(scope: Scope, conditions: readonly Condition[]): Stmts {
  const statements = conditions.flatMap((condition) => {
    const isOrder = condition.kind === "compare" && condition.operator === "<=";
    const parts = isOrder
      ? differenceOf(condition).terms.filter((t) => terms.isVariable(t.atom))
      : [];
    const watches = parts.map(({ factor, atom }) =>
      terms.isPlainVariable(atom)
        ? stmts`store.watch(self, ${stored(scope, atom)}, ${factor > 0 ? "ON_MIN" : "ON_MAX"});`
        : [],
    );
    return isOrder && watches.every((it) => it.length > 0)
      ? watches
      : [watch(scope, condition, "self")];
  });
  return lines(uniqueCode(statements));
}

function emitScan(scope: Scope, { item, exit, exitOrStep, pastEnd }: Scan): Stmts {
  const n = countOf(scope, item.collection);
  const inner = scope.at(item, "i");
  const can = (condition: Cases): Expr =>
    byCases(inner, condition, (part) =>
      terms.isVariable(part) ? expr`${inner.status(part)} !== FAILS` : inner.test(part),
    );
  const keep = (condition: Cases): Expr => byCases(inner, condition, (part) => inner.enforce(part));
  const exits = byCases(inner, exit, (part) => expr`${inner.status(part)} === HOLDS`);
  const cannot = (condition: Cases): Expr =>
    byCases(inner, condition, (part) => inner.because(negate(part)));
  const isBlocked = stmts`for (let i = 0; i < ${n}; i++) {
      if (${cannot(exitOrStep)}) return true;
      if (!${cannot(exit)}) return false;
    }
    return ${!pastEnd};`;
  const watches = watchForLoss(inner, [exit, exitOrStep].flatMap(conditionsIn));
  const run = stmts`let i = store.get(position);
    for (; i < ${n} && !canExit(i); i++) ${must(keep(exitOrStep))}
    if (i === ${n}) return ${pastEnd ? expr`store.retire()` : false};
    if (i !== store.get(position)) store.set(position, i);
    if (${exits}) return store.retire();
    return canFinish(i + 1) ? ${keep(exitOrStep)} : ${keep(exit)};`;
  return stmts`
    const position = store.allocate(1);
    const canExit = (i: number): boolean => ${can(exit)};
    const canFinish = (from: number): boolean => {
      for (let i = from; i < ${n}; i++) {
        if (canExit(i)) return true;
        if (!${can(exitOrStep)}) return false;
      }
      return ${pastEnd};
    };
    const isBlocked = (): boolean => {
      ${isBlocked}
    };
    const self = store.explained(CHEAP, ${reasonOf(scope, expr`isBlocked()`)}, () => {
      ${run}
    });
    ${repeat("i", n, watches)}
    return true;`;
}

/** Whether status and enforcement see every value: one variable, or a plain comparison of two. */
function isExact(condition: Condition, item: Binder): boolean {
  const variables = terms.scalarVariables(condition);
  if (!variables?.every((x) => isOwnedBy(x, item))) return false;
  if (variables.length <= 1) return true;
  if (condition.kind !== "compare" || condition.operator !== "<=") return false;
  return differenceOf(condition).terms.every(
    ({ atom }) => !terms.isVariable(atom) || terms.isPlainVariable(atom),
  );
}

function asksFirstToLast(ladder: Ladder, parameter: GraphParameter): boolean {
  if (parameter.kind !== "path_from_to") return false;
  const { label, from, to, vertex } = parameter;
  const isNumber = (end: typeof from): end is Expression =>
    end.kind !== "set" && !(terms.isReference(end) && end.type.kind === "sint");
  if (vertex.side !== "either" || label.kind !== "attribute") return false;
  return isNumber(from) && isNumber(to) && ladder.joinsFirstToLast(label.name, from, to);
}

/** The scans for a path that must exist, and for one that must not. */
function scansOf(ladder: Ladder, step: Condition, exit: Condition): [Scan, Scan] {
  const { item } = ladder;
  const key = keyOfItem(item.name);
  const known = ladder.sizes().map((size) => normalise(compare(key, "<=", size)));
  // The last item has no step. Giving it one does no harm, unless that reads the next item.
  const hasNext = normalise(compare(key, "<", sizeOf(item.collection)));
  const either = anyOf([exit, terms.contains(step, "indexed") ? allOf([hasNext, step]) : step]);
  const scan = (first: Condition, second: Condition, pastEnd: boolean): Scan => ({
    item,
    exit: splitCases(first, known),
    exitOrStep: splitCases(second, known),
    pastEnd,
  });
  return [scan(exit, either, false), scan(negate(either), negate(exit), true)];
}

/** Whether the path must exist may depend on an argument. */
function emitEither(
  scope: Scope,
  { operator, limit }: ParameterBound,
  scans: readonly Scan[],
): Stmts {
  const allows = (found: number): Condition =>
    normalise({ kind: "compare", operator, left: integer(found), right: limit }, () => true);
  const guards = [1, 0].map((found) =>
    scope.test(normalise(allOf([allows(found), negate(allows(1 - found))]), () => true)),
  );
  if (guards.some(isTrue)) return emitScan(scope, scans[guards.findIndex(isTrue)]);
  return lines(
    guards.map(
      (guard, k) =>
        !isFalse(guard) &&
        stmts`if (${guard}) {
          ${emitScan(scope, scans[k])}
        }`,
    ),
    stmts`return ${scope.test(allows(1))};`,
  );
}

export function matchLexicographic(graph: AnalysedGraph): Match[] | Miss | undefined {
  const [bound] = boundsOn(graph, "path_from_to");
  const ladder = bound && asLadder(graph);
  if (!ladder) return undefined;
  const [step, exit] = [ladder.arc("next"), ladder.arc("last")];
  if (!step || !exit || !asksFirstToLast(ladder, bound.parameter)) {
    return {
      reason: "The path is not known to lead from the first item to the last vertex",
      closeness: 3,
    };
  }
  if (terms.isVariable(bound.limit)) {
    return { reason: "Whether the path must exist depends on a variable", closeness: 3 };
  }
  const scans = scansOf(ladder, step, exit);
  const isWhole = [scans[0].exit, scans[0].exitOrStep]
    .flatMap(conditionsIn)
    .every((part) => isExact(part, ladder.item));
  return [
    {
      name: "first difference",
      facts: [
        "The items form a path, and each has an arc to one last vertex.",
        `\`${bound.property.text}\` asks whether an item takes that arc while all before it stay on the path.`,
      ],
      algorithms: [
        {
          name: "scan from the first item that can leave the path",
          cost: "at most O(n) per change",
          strength: "fast",
        },
      ],
      because: "the items up to the first that cannot go on",
      covers: [bound.property],
      consistency: isWhole ? { full: "domain", fast: "domain" } : NO_CLAIM,
      emit: (scope) => emitEither(scope, bound, scans),
    },
  ];
}
