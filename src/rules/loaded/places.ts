/**
 * Recognises that a pivot stands for a key or a moment, and that its neighbours are the items that
 * have that key or run at that moment.
 *
 * A sum over them is then the load at that key or moment. If there is a pivot wherever the load can be at
 * its worst, the property says the same of every key or moment at which there is some item.
 */
import type { AnalysedDefinition } from "../../analysis/analyse.js";
import { binary, compare, conjunctsOf, integer } from "../../analysis/build.js";
import * as linear from "../../analysis/linear.js";
import { definedness, normalise } from "../../analysis/normalise.js";
import { isVariable, mentions, renameItem, replaceTerm, sameTerm } from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";
import { itemOfPart } from "./sums.js";
import { identitiesOf, lengthsOf, timingOf, type Timing } from "./timing.js";

export interface Roles {
  readonly pivot: Binder;
  readonly member: Binder;
  readonly arc: Condition;
}

export interface Places {
  /** What an item must satisfy to count. */
  readonly guards: readonly Condition[];
  /** Given if each item is at one place, and then the start of its timing. */
  readonly key?: Expression;
  /** With `key`, what the pivot has in its place. */
  readonly point?: Expression;
  readonly timing: Timing;
  /** The load is seen only where it may peak: enough for an upper limit on positive heights. */
  readonly peaksOnly: boolean;
}

/** A member is a neighbour from `start` until just before `end`, of the pivot at `point`. */
export interface Stretch {
  readonly point: Expression;
  readonly start: Expression;
  readonly end: Expression;
}

/** Uses `X = constant` at one end to turn `X = Y` into a guard on the other. */
function spreadConstants(conjuncts: readonly Condition[], { pivot, member }: Roles): Condition[] {
  const values = conjuncts.flatMap((conjunct) => {
    if (conjunct.kind !== "compare" || conjunct.operator !== "=") return [];
    const [own, other] = mentions(conjunct, pivot.name) ? [pivot, member] : [member, pivot];
    const sides = linear.separate(conjunct, own.name, other.name);
    return sides && !mentions(conjunct, other.name) && !isVariable(sides.second) ? [sides] : [];
  });
  return conjuncts.flatMap((conjunct) => {
    if (!mentions(conjunct, pivot.name) || !mentions(conjunct, member.name)) return [conjunct];
    const simpler = values.reduce(
      (c, { first, second }) => replaceTerm(c, first, second),
      conjunct,
    );
    return conjunctsOf(normalise(simpler, () => true));
  });
}

/** The readings of the comparisons between the two ends: one of an equality, two of two orders. */
function stretchesOf(links: readonly Condition[], { pivot, member }: Roles): Stretch[] {
  const forms = links.flatMap((link) => {
    if (link.kind !== "compare") return [];
    const [own, rest] = linear.partition(linear.differenceOf(link), (a) => mentions(a, pivot.name));
    const point = linear.fromLinear(own);
    return mentions(point, member.name) ? [] : [{ operator: link.operator, own, point, rest }];
  });
  const operators = forms.length === links.length ? forms.map((form) => form.operator).join() : "";
  const after = (last: Expression): Expression => linear.canonical(binary(last, "+", integer(1)));
  const negated = (form: linear.Linear): Expression => linear.fromLinear(linear.scale(form, -1));
  if (operators === "=") {
    const [{ own, rest }] = forms;
    const sign = Math.sign(own.terms[0].factor);
    const start = negated(linear.scale(rest, sign));
    return [{ point: linear.fromLinear(linear.scale(own, sign)), start, end: after(start) }];
  }
  if (operators !== "<=,<=" || !sameTerm(forms[0].point, negated(forms[1].own))) return [];
  return [forms, forms.toReversed()]
    .filter(([, upper]) => upper.own.terms[0].factor > 0 || upper.own.terms.length > 1)
    .map(([lower, upper]) => ({
      point: upper.point,
      start: linear.fromLinear(lower.rest),
      end: after(negated(upper.rest)),
    }));
}

/** For each way in which a member gives rise to a pivot, what a term about that pivot says of it. */
function pivotsOfMember({ pivot, member }: Roles): (<T>(term: T) => T)[] {
  const { collection } = pivot;
  if (sameTerm(collection, member.collection)) {
    return [(term) => renameItem(term, pivot.name, member.name)];
  }
  if (collection.kind !== "comprehension") return [];
  return collection.parts.flatMap(({ binders, where, values }) => {
    if (binders.length !== 1 || where) return [];
    if (!sameTerm(binders[0].collection, member.collection)) return [];
    const own = renameItem(values, binders[0].name, member.name);
    return [<T>(term: T): T => itemOfPart(term, pivot, own)];
  });
}

/** The ways to say that a task takes time, which it must if it is anybody's neighbour. */
function waysToBeNonEmpty(
  { start, end }: Stretch,
  identities: readonly linear.Linear[],
): Condition[] {
  return lengthsOf(start, end, identities).flatMap((length) =>
    ([">", ">=", "!="] as const).map((operator) =>
      normalise(compare(length, operator, integer(0)), () => true),
    ),
  );
}

export function isOnePlace({ start, end }: Stretch): boolean {
  return linear.sameValue(binary(end, "-", start), integer(1));
}

function readStretch(
  definition: AnalysedDefinition,
  roles: Roles,
  stretch: Stretch,
  unary: readonly Condition[],
): Places | undefined {
  const { pivot, member } = roles;
  const { point, start, end } = stretch;
  const identities = identitiesOf(definition, member);
  const given = waysToBeNonEmpty(stretch, identities);
  const isAmong = (all: readonly Condition[], c: Condition): boolean =>
    all.some((other) => sameTerm(other, c)) || definition.facts.proves(c, member);
  const isKey = isOnePlace(stretch);
  // A neighbour has its pivot's key, so a guard on that key alone holds of either.
  const conjuncts = unary.map((guard) => {
    const moved = isKey ? replaceTerm(guard, point, start) : guard;
    return mentions(moved, pivot.name) ? guard : normalise(moved, () => true);
  });
  const guards = conjuncts.filter((c) => !mentions(c, pivot.name) && !isAmong(given, c));
  const points = pivotsOfMember(roles).flatMap((ofMember) => {
    const needs = conjuncts.flatMap((c) => conjunctsOf(normalise(ofMember(c), () => true)));
    return needs.every((c) => isAmong([...given, ...guards], c)) ? [ofMember(point)] : [];
  });
  const hasPivotAt = (moment: Expression, offset = 0): boolean =>
    points.some((at) => {
      const gap = linear.linearise(binary(binary(moment, "+", integer(offset)), "-", at));
      const isZero = ({ terms, constant }: linear.Linear): boolean => !terms.length && !constant;
      return isZero(gap) || identities.some((zero) => isZero(linear.add(gap, zero)));
    });
  if (isKey) {
    if (!hasPivotAt(start)) return undefined;
    return { guards, key: start, point, timing: { start }, peaksOnly: false };
  }
  if (!hasPivotAt(start) && !hasPivotAt(end, -1)) return undefined;
  const everyChange =
    (hasPivotAt(start) && hasPivotAt(end)) || (hasPivotAt(start, -1) && hasPivotAt(end, -1));
  // Moving every task by one amount changes no load.
  const shift = integer(linear.linearise(start).constant);
  const moved = (time: Expression): Expression => linear.canonical(binary(time, "-", shift));
  const timing = timingOf(moved(start), moved(end), identities);
  return { guards, timing, peaksOnly: !everyChange };
}

/** The readings of the arc as a stretch, and its conjuncts that speak of both ends, or of fewer. */
export function readArc(roles: Roles): {
  stretches: Stretch[];
  links: Condition[];
  unary: Condition[];
} {
  const { pivot, member, arc } = roles;
  const conjuncts = spreadConstants(conjunctsOf(arc), roles);
  const links = conjuncts.filter((c) => mentions(c, pivot.name) && mentions(c, member.name));
  const defined = !links.flatMap(definedness).some(isVariable);
  return {
    stretches: defined ? stretchesOf(links, roles) : [],
    links,
    unary: conjuncts.filter((c) => !links.includes(c)),
  };
}

export function findPlaces(definition: AnalysedDefinition, roles: Roles): Places | undefined {
  const { stretches, unary } = readArc(roles);
  return stretches.flatMap((stretch) => readStretch(definition, roles, stretch, unary) ?? [])[0];
}
