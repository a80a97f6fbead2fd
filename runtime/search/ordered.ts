import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Learner } from "./learner.js";
import { followPhases, type Standing } from "./phases.js";
import { Stage, type Plan } from "./plan.js";

/** For a search that learns under `"input"` or `"first-fail"`: gives the next variable, or 0. */
export function inGivenOrder(store: Store, { stages, order }: Plan): () => Var {
  const chosen = stages[Stage.Chosen];
  const variables = chosen.concat(stages[Stage.Others]);
  const fixedPrefix = store.allocate(1);
  return () => {
    let first = store.get(fixedPrefix);
    while (first < variables.length && store.isFixed(variables[first])) first++;
    if (first > store.get(fixedPrefix)) store.set(fixedPrefix, first);
    if (first === variables.length) return 0;
    let best = variables[first];
    const end = first < chosen.length ? chosen.length : variables.length;
    for (let i = first + 1; order === "first-fail" && i < end && store.size(best) > 2; i++) {
      if (!store.isFixed(variables[i]) && store.size(variables[i]) < store.size(best))
        best = variables[i];
    }
    return best;
  };
}

/** Lets the plan's phases decide: always, or in a free search from every other restart. */
export function script(learner: Learner, { phases, free, scopes = [] }: Plan): void {
  if (!phases) return;
  const { store, activity, counts } = learner;
  const degrees = new Map(phases.flatMap(({ variables }) => variables.map((x) => [x, 0])));
  for (const scope of scopes)
    for (const x of scope) if (degrees.has(x)) degrees.set(x, degrees.get(x)! + 1);
  const standing: Standing = { degree: (x) => degrees.get(x)!, weight: (x) => activity.scoreOf(x) };
  const next = followPhases(store, phases, standing, learner.random);
  learner.brancher.scripted = free ? () => (counts.restarts % 2 === 0 ? next() : undefined) : next;
}
