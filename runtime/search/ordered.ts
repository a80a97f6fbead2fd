import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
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
