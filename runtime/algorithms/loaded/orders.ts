import { offerDisjunction, type LinearComparison } from "../../arithmetic/disjunction.js";
import type { Advisor } from "../../kernel/advice.js";
import { FAILS, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Tasks, type TaskVariables } from "./tasks.js";

/** Beyond this many tasks, the search decides their times and not the order of each two. */
const MOST_ORDERED_TASKS = 200;

function atMost(coefficients: number[], variables: Var[]): LinearComparison[] {
  return [{ coefficients, variables, relation: "<=", rhs: 0 }];
}

function precedes({ start, length, end }: Tasks, i: number, j: number): LinearComparison[] {
  return end
    ? atMost([1, -1], [end[i], start[j]])
    : atMost([1, 1, -1], [start[i], length![i], start[j]]);
}

/** The tasks must have been read. */
function waysToBeEmpty({ start, length, end, shortest }: Tasks, i: number): LinearComparison[][] {
  if (shortest[i] > 0) return [];
  return [length ? atMost([1], [length[i]]) : atMost([1, -1], [end![i], start[i]])];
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
  const escapes = Array.from(start, (_, i) => {
    const branches: LinearComparison[][] = [];
    if (selector)
      branches.push([
        { coefficients: [1], variables: [selector[i]], relation: "!=", rhs: selected },
      ]);
    return exceptEmpty ? [...branches, ...waysToBeEmpty(tasks, i)] : branches;
  });
  items.forEach((i, at) => {
    advisor.defer(start[i]);
    if (end) {
      advisor.defer(end[i]);
      if (length) advisor.precedence(start[i], store.min(length[i]), end[i]);
    }
    for (const j of items.slice(at + 1))
      offerDisjunction(store, advisor, [
        precedes(tasks, i, j),
        precedes(tasks, j, i),
        ...escapes[i],
        ...escapes[j],
      ]);
  });
  return true;
}

/** Makes it a decision on which side of each other two boxes lie. An empty box lies anywhere. */
export function offerSides(store: Store, variables: readonly TaskVariables[]): void {
  store.advise((advisor) => {
    const axes = variables.map((axis) => new Tasks(store, axis));
    const count = axes.at(0)?.count ?? 0;
    if (count > MOST_ORDERED_TASKS || !advisor.hasRoom(axes.length * count ** 2)) return;
    for (const axis of axes) axis.read();
    for (let i = 0; i < count; i++) {
      for (let j = i + 1; j < count; j++) {
        const branches = axes.flatMap((axis) => [
          precedes(axis, i, j),
          precedes(axis, j, i),
          ...waysToBeEmpty(axis, i),
          ...waysToBeEmpty(axis, j),
        ]);
        offerDisjunction(store, advisor, branches);
      }
    }
  });
}
