/** Strikes values out as a search would, and asks the propagators why they pruned what they did. */
import type { IntVar } from "../../../runtime/index.js";
import type { Var } from "../../../runtime/kernel/constants.js";
import { DIFFERS, keyOf } from "../../../runtime/kernel/facts.js";
import { Entry, Task } from "../../../runtime/kernel/layout.js";
import { locate } from "../../../runtime/kernel/locate.js";
import { Explainer } from "../../../runtime/learning/explainer.js";
import type { Learner } from "../../../runtime/search/learner.js";

export interface Explanation {
  /** Where in the store the constraint that pruned lies; 0 if the search's own propagator did. */
  group: number;
  /** Facts on the user's variables. */
  readonly premises: Map<string, IntVar>;
}

interface Wish {
  readonly key: number;
  readonly value: number;
  readonly explanation: Explanation;
}

const SIGNS = ["≥", "≤", "=", "≠"];

/** Explains these removals, by going back to the root. A fact on an inner variable is followed further. */
export function explainRemovals(
  { store, levels }: Learner,
  own: ReadonlyMap<Var, IntVar>,
  removals: readonly (readonly [IntVar, number])[],
): (Explanation | undefined)[] {
  const explainer = new Explainer(store);
  const wishes = new Map<number, Wish[]>();
  const wish = (key: number, value: number, explanation: Explanation): boolean => {
    const entry = locate(store, key >> 2, key & 3, value);
    const others = wishes.get(entry) ?? [];
    if (
      !others.some((it) => it.key === key && it.value === value && it.explanation === explanation)
    )
      wishes.set(entry, [...others, { key, value, explanation }]);
    return entry !== 0;
  };
  const explanations = removals.map(([x, value]) => {
    const explanation = { group: 0, premises: new Map() };
    return wish(keyOf(x.offset, DIFFERS), value, explanation) ? explanation : undefined;
  });
  levels.onRewound = (entry) => {
    const { facts } = explainer;
    for (const { key, value, explanation } of wishes.get(entry) ?? []) {
      const propagator = store.log.entries[entry + Entry.Propagator];
      if (propagator !== 0) explanation.group ||= store.cells[propagator + Task.Group];
      explainer.begin(entry);
      explainer.reduce(key & 3, value);
      if (propagator !== 0) explainer.explain();
      for (let at = 0; at < facts.size; at += 2) {
        const [premise, bound] = [facts.items[at], facts.items[at + 1]];
        const x = own.get(premise >> 2);
        if (x) explanation.premises.set(`${x} ${SIGNS[premise & 3]} ${bound}`, x);
        else wish(premise, bound, explanation);
      }
      facts.size = 0;
    }
  };
  levels.backtrack(0);
  levels.onRewound = undefined;
  return explanations;
}
