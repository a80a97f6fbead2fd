/**
 * A neighbourhood for shared resources (after Policella, Cesta, Oddi and Smith). Each task that is
 * kept follows just those that handed it their part of a resource, so the schedule can still slide.
 */
import type { Advisor, Surroundings } from "../../kernel/advice.js";
import { CHEAP, ON_BOUNDS, ON_FIXED, URGENT, type Var } from "../../kernel/constants.js";
import { AT_LEAST, EQUALS } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import type { Tasks } from "./tasks.js";

export interface Shared {
  readonly tasks: Tasks;
  /** Without them, tasks run one at a time. */
  readonly heights?: Int32Array;
  readonly limit: number;
}

type Link = readonly [before: Var, length: number, after: Var];

const resourcesOf = new WeakMap<Advisor, Shared[]>();

/** Hands the resource on among the kept tasks, from those that ended first. */
function chain(
  { tasks, heights, limit }: Shared,
  free: Set<Var>,
  around: Surroundings,
  links: Link[],
): void {
  const { start, selector } = tasks;
  const startOf = (i: number): number => around.value(start[i]);
  const length = Array.from(start, (_, i) =>
    tasks.length ? around.value(tasks.length[i]) : around.value(tasks.end![i]) - startOf(i),
  );
  const height = Array.from(start, (_, i) => (heights ? around.value(heights[i]) : 1));
  const counts = (i: number): boolean => !selector || around.value(selector[i]) === tasks.selected;
  const kept = [...start.keys()].filter((i) => !free.has(start[i]) && length[i] > 0 && counts(i));
  for (const column of [selector, tasks.length, heights])
    if (column) for (const i of kept) around.keep(column[i], EQUALS, around.value(column[i]));
  const supplies = [{ task: -1, end: -Infinity, amount: limit }];
  for (const i of kept.sort((a, b) => startOf(a) - startOf(b))) {
    for (let needed = height[i]; needed > 0 && supplies[0]?.end <= startOf(i);) {
      const [supply] = supplies;
      const taken = Math.min(needed, supply.amount);
      if (supply.task >= 0) links.push([start[supply.task], length[supply.task], start[i]]);
      needed -= taken;
      if ((supply.amount -= taken) === 0) supplies.shift();
    }
    if (height[i] > 0) supplies.push({ task: i, end: startOf(i) + length[i], amount: height[i] });
    supplies.sort((a, b) => a.end - b.end);
  }
}

/** The links must be in the order of time. */
function postLinks(store: Store, isOn: Var, links: readonly Link[], starts: readonly Var[]): void {
  // They rest on the switch alone.
  store.openGroup();
  const reason = store.reason((why, at) => {
    const [before, length, after] = links[at];
    why.atLeast(isOn, 1);
    if (why.kind === AT_LEAST) why.atLeast(before, why.value - length);
    else why.atMost(after, why.value + length);
  }, true);
  const run = (): boolean => {
    for (let at = 0; at < links.length; at++) {
      const link = links[at];
      store.because(reason, at);
      if (!store.setMin(link[2], store.min(link[0]) + link[1])) return false;
    }
    for (let at = links.length - 1; at >= 0; at--) {
      const link = links[at];
      store.because(reason, at);
      if (!store.setMax(link[0], store.max(link[2]) - link[1])) return false;
    }
    return true;
  };
  store.watchAll(store.propagator(CHEAP, run, true, reason), starts, ON_BOUNDS);
}

/** All the resources of a model make one neighbourhood: a window of time, or tasks at random. */
export function offerChains(store: Store, advisor: Advisor, resource: Shared): void {
  const { start, length, selector } = resource.tasks;
  advisor.tasks(
    start,
    [selector, length].filter((column) => column !== undefined),
  );
  if (resourcesOf.get(advisor)?.push(resource)) return;
  const resources = [resource];
  resourcesOf.set(advisor, resources);
  const isOn = store.variable(0, 1);
  let links: Link[] = [];
  let starts: Var[] = [];
  const post = (): boolean => {
    if (store.min(isOn) === 1) postLinks(store, isOn, links, starts);
    return true;
  };
  store.watch(store.propagator(URGENT, post), isOn, ON_FIXED);
  for (const isWindow of [true, false]) {
    advisor.neighbourhood((around) => {
      starts = [...new Set(resources.flatMap(({ tasks }) => [...tasks.start]))];
      starts.sort((x, y) => around.value(x) - around.value(y));
      const count = Math.ceil(around.share * starts.length);
      const from = Math.max(0, around.random(starts.length) - (count >> 1));
      const free = new Set(
        isWindow
          ? starts.slice(from, from + count)
          : starts.filter(() => around.random(starts.length) < count),
      );
      links = [];
      for (const shared of resources) chain(shared, free, around, links);
      links.sort((a, b) => around.value(a[0]) - around.value(b[0]));
      around.keep(isOn, AT_LEAST, 1);
      around.spend(2 * links.length);
    });
  }
}
