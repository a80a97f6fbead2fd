/** Chooses the algorithm for one sum over each set, and emits the call that posts it. */
import { allOf, compare, integer } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { isVariable, mentions, replaceTerm } from "../../analysis/terms.js";
import type { Condition, Reference } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { and, expr, isTrue, stmts, type Expr, type Stmts } from "../../tree/index.js";
import type { Algorithm } from "../rule.js";
import * as algorithms from "./algorithms.js";
import { Columns, fitsVariable, relationFor } from "./columns.js";
import { findEvents, type Events } from "./levels.js";
import { postPivotSums } from "./pivot-sums.js";
import type { Places } from "./places.js";
import type { LoadedSets } from "./recognise.js";
import type { SetSum } from "./sums.js";

export interface Method {
  readonly algorithms: readonly Algorithm[];
  /** What its reasons are, if it has any. */
  readonly because?: string;
  /** Statements that post the propagators. */
  emit(scope: Scope): Stmts;
}

const KEY: Reference = { kind: "local", name: "key'", type: { kind: "int" } };

/** The variable guards as one test of `KEY`, if they speak of nothing else. */
function guardOnKey({ key, guards }: Places, member: string): Condition | undefined {
  const guard = key && replaceTerm(allOf(guards.filter(isVariable)), key, KEY);
  return guard && mentions(guard, KEY.name) && !mentions(guard, member) && !isVariable(guard)
    ? guard
    : undefined;
}

/** Whether the load at a key or a moment is what the sum limits. */
function isLoad(
  { pivot }: LoadedSets,
  { peaksOnly }: Pick<Places, "peaksOnly">,
  sum: SetSum,
): boolean {
  const { height, filter, limit, relation } = sum;
  const said =
    typeof relation === "string" ? [height, filter, limit] : [height, filter, limit, relation];
  if (said.some((term) => mentions(term, pivot.name)) || relation === "!=") return false;
  return !peaksOnly || typeof relation !== "string" || relation === "<=";
}

/** A boolean: whether the arguments suit the algorithms for loads. */
function suits(scope: Scope, columns: Columns, { timing, peaksOnly }: Places, sum: SetSum): Expr {
  const relation = relationFor(scope, sum.relation);
  const wanted = peaksOnly ? expr`${relation}.min === -Infinity` : expr`${relation}.isComparison`;
  return and(
    typeof sum.relation === "string" ? expr`true` : and(wanted, expr`!${relation}.excludesZero`),
    fitsVariable(scope, sum.limit),
    columns.fit(timing.start, timing.length, timing.end, sum.height),
  );
}

/** Statements that post the loads, and `otherwise` too unless those say all that the sum does. */
function postLoads(
  scope: Scope,
  columns: Columns,
  { member }: LoadedSets,
  places: Places,
  sum: SetSum,
  { positive, otherwise }: { positive: boolean; otherwise: () => Stmts },
): Stmts {
  const { unit } = scope;
  const [items, heights, capacity] = [places.key ? "items" : "tasks", "heights", "capacity"].map(
    (hint) => unit.temporary(hint),
  );
  const relation = relationFor(scope, sum.relation);
  const limited = guardOnKey(places, member.name);
  const setup = stmts`
    const ${items} = ${limited ? columns.variables(places.timing.start) : columns.tasks(places.timing)};
    const ${heights} = ${columns.variables(sum.height, sum.filter)};
    const ${capacity} = ${variableFor(scope, sum.limit)};`;
  const call = (name: Expr, limit: Expr): Expr =>
    expr`${name}(store, ${items}, ${heights}, ${relation}, ${limit}, ${unit.full})`;
  if (limited) {
    const hasLimit = scope.bind(KEY.name, { kind: "number", code: expr`key` }).test(limited);
    const packed = call(expr`postBins`, expr`(key) => (${hasLimit} ? ${capacity} : undefined)`);
    return stmts`${setup}
      if (!${packed}) ${otherwise()}`;
  }
  const post = call(places.key ? expr`postKeyedLoads` : expr`postOverlapLoads`, capacity);
  if (positive || !places.peaksOnly)
    return stmts`${setup}
      ${post};`;
  return stmts`${setup}
    if (!onceNonNegative(store, ${heights}, () => ${post})) ${otherwise()}`;
}

function limitLevel(sets: LoadedSets, { time, guards }: Events, sum: SetSum, facts: Facts): Method {
  const emit = (scope: Scope): Stmts => {
    const columns = new Columns(scope, sets.member, guards, facts);
    const timing = { start: time };
    const applies = suits(scope, columns, { guards, timing, peaksOnly: false }, sum);
    const heights = columns.variables(sum.height, sum.filter);
    const [relation, limit] = [relationFor(scope, sum.relation), variableFor(scope, sum.limit)];
    const post = stmts`postLevels(store, ${columns.tasks(timing)}, ${heights}, ${relation}, ${limit});`;
    if (isTrue(applies)) return post;
    return stmts`if (${applies}) {
      ${post}
    } else ${postPivotSums(scope, sets, sum)}`;
  };
  const because = "the rises before one moment, and the falls after it";
  return { algorithms: [algorithms.LEVELS], because, emit };
}

export function methodFor(sets: LoadedSets, sum: SetSum, facts: Facts): Method {
  const { places, member } = sets;
  const byPivot = (scope: Scope): Stmts => postPivotSums(scope, sets, sum);
  const events = places || sets.comparison ? undefined : findEvents(sets);
  if (events && isLoad(sets, { peaksOnly: false }, sum))
    return limitLevel(sets, events, sum, facts);
  if (!places || !isLoad(sets, places, sum))
    return { algorithms: [algorithms.PIVOT_SUMS], emit: byPivot };
  const positive = facts.proves(compare(sum.height, ">=", integer(0)), member);
  const emit = (scope: Scope): Stmts => {
    const columns = new Columns(scope, member, places.guards, facts);
    const applies = suits(scope, columns, places, sum);
    const otherwise = (): Stmts => byPivot(scope);
    const post = postLoads(scope, columns, sets, places, sum, { positive, otherwise });
    return isTrue(applies)
      ? post
      : stmts`if (${applies}) {
        ${post}
      } else ${otherwise()}`;
  };
  const packs = !isVariable(sum.height) && !isVariable(sum.filter);
  const byKey = packs ? algorithms.PACKING : [algorithms.TIME_TABLE, ...algorithms.PACKING];
  if (places.key) return { algorithms: byKey, because: algorithms.PACKING_REASON, emit };
  const because = "the tasks that run at one moment, or within one window";
  return { algorithms: algorithms.SCHEDULING, because, emit };
}

/** Whether the sum is one of heights that are not negative, and must only not be negative itself. */
export function isEvident({ member }: LoadedSets, sum: SetSum, facts: Facts): boolean {
  return (
    sum.relation === ">=" &&
    !isVariable(sum.limit) &&
    facts.proves(compare(sum.limit, "<=", integer(0))) &&
    facts.proves(compare(sum.height, ">=", integer(0)), member)
  );
}
