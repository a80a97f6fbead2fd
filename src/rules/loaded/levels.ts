/**
 * Recognises that the set of each pivot is the items that come no later than it does. A sum over
 * the set is then a level that each item changes for good, and there is a pivot at every change.
 */
import { compare } from "../../analysis/build.js";
import { separate } from "../../analysis/linear.js";
import { mayBeUndefined, normalise } from "../../analysis/normalise.js";
import { isVariable, mentions, renameItem, sameTerm } from "../../analysis/terms.js";
import type { Condition, Expression } from "../../check/definition.js";
import { readArc, type Roles } from "./places.js";

export interface Events {
  /** Speaks of the member. */
  readonly time: Expression;
  /** What a member must satisfy to count. */
  readonly guards: readonly Condition[];
}

export function findEvents(roles: Roles): Events | undefined {
  const { pivot, member } = roles;
  const { links, unary } = readArc(roles);
  const [link] = links;
  if (links.length !== 1 || link.kind !== "compare" || mayBeUndefined(link)) return undefined;
  const time = separate(link, member.name, pivot.name)?.first;
  if (!time || !isVariable(time) || !sameTerm(pivot.collection, member.collection))
    return undefined;
  const noLater = compare(time, "<=", renameItem(time, member.name, pivot.name));
  if (!sameTerm(link, normalise(noLater))) return undefined;
  const guards = unary.filter((guard) => !mentions(guard, pivot.name));
  const ofMember = unary.map((it) =>
    normalise(renameItem(it, pivot.name, member.name), () => true),
  );
  const isPivot = ofMember.every((need) => guards.some((guard) => sameTerm(guard, need)));
  return isPivot ? { time, guards } : undefined;
}
