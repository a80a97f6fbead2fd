/**
 * The work of the optional tasks that a resource takes must fit between the first start and the last
 * end. As a sum on the choices alone, this refutes a bad assignment before any time is decided.
 */
import { isOne, postEquivalence } from "../../arithmetic/clause.js";
import { postMaximum } from "../../arithmetic/functions.js";
import { Linear } from "../../arithmetic/linear.js";
import { postLinear } from "../../arithmetic/post.js";
import { Terms } from "../../arithmetic/terms.js";
import type { Advisor } from "../../kernel/advice.js";
import { FAILS, HOLDS, MAXINT } from "../../kernel/constants.js";
import { EQUALS, fact } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import type { Resource } from "./resource.js";
import type { Tasks } from "./tasks.js";

const MOST_RUNS = 2000;

/** How long a task takes here may only show once it is placed here. */
function leastWork(store: Store, tasks: Tasks, resource: Resource, i: number): number {
  store.push();
  if (store.fix(tasks.selector![i], tasks.selected)) store.propagateFor(MOST_RUNS);
  tasks.readTask(i);
  const work = Math.max(0, tasks.shortest[i]) * resource.lowest(i);
  store.pop();
  return work;
}

/** No height may be negative. */
export function offerTotalWork(
  store: Store,
  advisor: Advisor,
  tasks: Tasks,
  resource: Resource,
): void {
  const { selector, selected, end } = tasks;
  const { group } = store;
  if (!selector || !end) return;
  const status = store.propagateFor(100 * MOST_RUNS);
  if (status === FAILS) advisor.clause([]);
  if (status !== HOLDS) return;
  tasks.read();
  const items = [...end.keys()].filter((i) => tasks.presence[i] !== FAILS);
  const from = items.reduce((first, i) => Math.min(first, tasks.earliestStart[i]), MAXINT);
  const to = items.reduce((last, i) => Math.max(last, tasks.latestEnd[i]), from);
  const works = items.map((i) => leastWork(store, tasks, resource, i));
  const limit = resource.limit();
  store.group = group;
  if (items.length < 2 || limit < 0 || limit * (to - from) > MAXINT || Math.max(...works) > MAXINT)
    return;
  const finish = store.variable(from, to);
  postMaximum(store, [store.constant(from), ...items.map((i) => end[i])], finish);
  const terms = new Terms(store, "a resource").add(-limit, finish).addConstant(limit * from);
  items.forEach((i, at) => {
    const isHere = store.variable(0, 1);
    postEquivalence(store, isOne(isHere), fact(selector[i], EQUALS, selected));
    terms.add(works[at], isHere);
  });
  if (!postLinear(new Linear(terms, "<="), false)) advisor.clause([]);
}
