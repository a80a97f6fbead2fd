import { offerDisjunction, type LinearComparison } from "../../arithmetic/disjunction.js";
import type { Advisor } from "../../kernel/advice.js";
import { FAILS, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import type { Tasks } from "./tasks.js";

/** Beyond this many tasks, the search decides their times and not the order of each two. */
const MOST_ORDERED_TASKS = 200;

function atMost(coefficients: number[], variables: Var[]): LinearComparison[] {
  return [{ coefficients, variables, relation: "<=", rhs: 0 }];
}

/**
 * Makes the order of each two tasks a decision, which also keeps them apart. Gives false if they
 * are too many.
 */
export function offerOrders(
  store: Store,
  advisor: Advisor,
  tasks: Tasks,
  exceptEmpty: boolean,
): boolean {
  const { start, length, end, selector, selected } = tasks;
  tasks.read();
  advisor.tasks(start);
  const items = [...start.keys()].filter((i) => tasks.presence[i] !== FAILS);
  if (items.length > MOST_ORDERED_TASKS || !advisor.hasRoom(items.length ** 2 / 2)) return false;
  const precedes = (i: number, j: number): LinearComparison[] =>
    end
      ? atMost([1, -1], [end[i], start[j]])
      : atMost([1, 1, -1], [start[i], length![i], start[j]]);
  const escapes = Array.from(start, (_, i) => {
    const branches: LinearComparison[][] = [];
    if (selector)
      branches.push([
        { coefficients: [1], variables: [selector[i]], relation: "!=", rhs: selected },
      ]);
    if (exceptEmpty && tasks.shortest[i] <= 0)
      branches.push(length ? atMost([1], [length[i]]) : atMost([1, -1], [end![i], start[i]]));
    return branches;
  });
  items.forEach((i, at) => {
    advisor.defer(start[i]);
    if (end) {
      advisor.defer(end[i]);
      if (length) advisor.precedence(start[i], store.min(length[i]), end[i]);
    }
    for (const j of items.slice(at + 1))
      offerDisjunction(store, advisor, [
        precedes(i, j),
        precedes(j, i),
        ...escapes[i],
        ...escapes[j],
      ]);
  });
  return true;
}
