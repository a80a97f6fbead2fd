/**
 * A neighbourhood for one machine with set-ups: it exchanges blocks of the solution's sequence
 * while that saves set-up time, and spells the result out as starts, for the search to check.
 */
import type { Neighbourhood, Surroundings } from "../../kernel/advice.js";
import { END, type Var } from "../../kernel/constants.js";
import { EQUALS } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import type { SetUp } from "./changeovers.js";
import type { Tasks } from "./tasks.js";

/** Every three cuts are tried, so a longer sequence gives a sample of its own. */
const MOST_CUTS = 24;
const TRIALS_PER_UNIT_OF_WORK = 20;

/** Exchanges the block from `a` up to `b` with the one from `b` up to `c`. */
function exchanged(order: readonly number[], a: number, b: number, c: number): number[] {
  return [...order.slice(0, a), ...order.slice(b, c), ...order.slice(a, b), ...order.slice(c)];
}

/** Both ends, and places where a set-up is paid. */
function cutsOf(order: readonly number[], setUp: SetUp, around: Surroundings): number[] {
  const paid = order.flatMap((task, at) => (at > 0 && setUp(order[at - 1], task) > 0 ? [at] : []));
  while (paid.length > MOST_CUTS) paid.splice(around.random(paid.length), 1);
  return [0, ...paid, order.length];
}

function bestExchange(
  order: readonly number[],
  setUp: SetUp,
  around: Surroundings,
): number[] | undefined {
  const cuts = cutsOf(order, setUp, around);
  const join = (cut: number, next: number): number =>
    cut === 0 || next === order.length ? 0 : setUp(order[cut - 1], order[next]);
  let best: [number, number, number] | undefined;
  let most = 0;
  for (let i = 0; i < cuts.length; i++) {
    for (let j = i + 1; j < cuts.length; j++) {
      for (let k = j + 1; k < cuts.length; k++) {
        const [a, b, c] = [cuts[i], cuts[j], cuts[k]];
        const saved = join(a, a) + join(b, b) + join(c, c) - join(a, b) - join(c, a) - join(b, c);
        if (saved > most) [most, best] = [saved, [a, b, c]];
      }
    }
  }
  around.spend(cuts.length ** 3 / 6 / TRIALS_PER_UNIT_OF_WORK);
  return best && exchanged(order, ...best);
}

/** Leaves a local optimum by one exchange, whatever it costs. */
function shaken(order: number[], setUp: SetUp, around: Surroundings): number[] {
  const cuts = cutsOf(order, setUp, around);
  while (cuts.length > 3) cuts.splice(around.random(cuts.length), 1);
  return cuts.length < 3 ? order : exchanged(order, cuts[0], cuts[1], cuts[2]);
}

export function resequencing(store: Store, tasks: Tasks, setUp: SetUp): Neighbourhood {
  const { start, length, end, selector, selected } = tasks;
  return (around) => {
    // The solution holds only the variables that a search may decide.
    const valueOf = (x: Var): number => (around.value(x) === END ? store.min(x) : around.value(x));
    const lengthOf = (i: number): number =>
      end ? valueOf(end[i]) - valueOf(start[i]) : valueOf(length![i]);
    let order = [...start.keys()]
      .filter((i) => !selector || valueOf(selector[i]) === selected)
      .sort((i, j) => valueOf(start[i]) - valueOf(start[j]));
    for (let shakes = around.random(3); shakes > 0; shakes--) order = shaken(order, setUp, around);
    for (let better; (better = bestExchange(order, setUp, around));) order = better;
    const ends: number[] = [];
    order.forEach((task, at) => {
      let time = store.min(start[task]);
      for (let k = 0; k < at; k++) time = Math.max(time, ends[k] + setUp(order[k], task));
      ends.push(time + lengthOf(task));
      around.keep(start[task], EQUALS, Math.min(time, store.max(start[task])));
    });
    around.spend(order.length ** 2 / 2 / TRIALS_PER_UNIT_OF_WORK);
  };
}
