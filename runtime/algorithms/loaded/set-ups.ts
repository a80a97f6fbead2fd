/**
 * Tasks with a gap between each two, such as a set-up time. This adds to a propagator that keeps
 * the pairs apart: the least gap after a task counts as part of its length, and what is left of
 * each gap is a set-up, which a window must have room for and a search should try to save.
 */
import { MAXINT, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { postChangeovers, type SetUp } from "./changeovers.js";
import type { Gaps } from "./gaps.js";
import { postNoOverlap } from "./no-overlap.js";
import { resequencing } from "./resequencing.js";
import { Tasks, type TaskVariables } from "./tasks.js";

/** A key with more values is left to the pairs. */
const MOST_KEYS = 64;

/** Without a length or an end, a gap counts from the start of the earlier task. */
function postMachine(
  store: Store,
  all: TaskVariables,
  gaps: Gaps,
  members: number[],
  full: boolean,
): void {
  const own = (column: ArrayLike<Var>): Int32Array => Int32Array.from(members, (i) => column[i]);
  const offsets = members.map((i) => {
    if (all.length ?? all.end) return 0;
    const room = MAXINT - Math.max(0, store.max(all.start[i]));
    return members.reduce((least, j) => (i === j ? least : Math.min(least, gaps.get(i, j))), room);
  });
  const constants = all.end ? undefined : offsets.map((offset) => store.constant(offset));
  const variables = {
    start: own(all.start),
    length: all.length ? own(all.length) : constants,
    end: all.end && own(all.end),
    only: all.only && { variables: own(all.only.variables), value: all.only.value },
  };
  if (full) postNoOverlap(store, variables);
  const setUp: SetUp = (i, j) => gaps.get(members[i], members[j]) - offsets[i];
  const tasks = new Tasks(store, variables);
  store.advise((advisor) => advisor.tasks(variables.start));
  if (members.every((_, i) => members.every((_, j) => i === j || setUp(i, j) === 0))) return;
  if (full) postChangeovers(store, tasks, setUp);
  store.advise((advisor) => advisor.neighbourhood(resequencing(store, tasks, setUp)));
}

/** With `keys`, the gaps hold only between tasks whose keys are equal. */
export function postSetUps(
  store: Store,
  variables: TaskVariables,
  gaps: Gaps,
  full: boolean,
  keys?: ArrayLike<Var>,
): void {
  const all = Array.from(variables.start, (_, i) => i);
  const post = (tasks: TaskVariables, candidates: readonly number[]): void => {
    for (const members of gaps.machines(candidates, (tasks.length ?? tasks.end) ? 0 : 1))
      postMachine(store, tasks, gaps, members, full);
  };
  if (!keys) return post(variables, all);
  if (all.some((i) => store.size(keys[i]) > MOST_KEYS)) return;
  const values = new Set(all.flatMap((i) => store.values(keys[i])));
  if (values.size > MOST_KEYS) return;
  for (const value of values) {
    const candidates = all.filter((i) => store.has(keys[i], value));
    post({ ...variables, only: { variables: keys, value } }, candidates);
  }
  store.advise((advisor) => advisor.bins(keys));
}
