/**
 * Boxes that do not overlap, seen along each axis: those that a plane across the axis cuts must fit
 * side by side in the space that all boxes can reach. That is a limit on a load over time.
 */
import { Relation } from "../../elementary/relation.js";
import { LINEAR, MAXINT, type Var } from "../../kernel/constants.js";
import type { Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { postOverlapLoads } from "./overlap-loads.js";
import { TaskFacts } from "./task-facts.js";
import { Tasks, type TaskVariables } from "./tasks.js";

/** The boxes along the other axes. */
class CrossSection {
  constructor(private readonly axes: readonly Tasks[]) {}

  /** Reads the boxes, and gives the most space that they can reach. */
  measureSpace(): number {
    let space = 1;
    for (const axis of this.axes) {
      axis.read();
      let from = MAXINT;
      let to = -MAXINT;
      for (let i = 0; i < axis.count; i++) {
        from = Math.min(from, axis.earliestStart[i]);
        to = Math.max(to, axis.latestEnd[i]);
      }
      space *= Math.max(0, to - from);
    }
    return space;
  }

  /** Why the space is no larger than `measureSpace` says. */
  explainSpace(why: Why): void {
    for (const axis of this.axes) {
      const facts = new TaskFacts(axis);
      axis.read();
      const from = axis.earliestStart.reduce((a, b) => Math.min(a, b), MAXINT);
      const to = axis.latestEnd.reduce((a, b) => Math.max(a, b), -MAXINT);
      for (let i = 0; i < axis.count; i++) {
        facts.startsFrom(why, i, from);
        facts.endsBy(why, i, to);
      }
    }
  }

  explainArea(why: Why, i: number): void {
    for (const axis of this.axes) {
      axis.readTask(i);
      new TaskFacts(axis).lasts(why, i, axis.shortest[i]);
    }
  }

  leastArea(i: number): number {
    let area = 1;
    for (const axis of this.axes) area *= Math.max(0, axis.shortest[i]);
    return Math.min(area, MAXINT);
  }
}

function postProjection(store: Store, axis: TaskVariables, others: Tasks[], full: boolean): void {
  const section = new CrossSection(others);
  const widest = section.measureSpace();
  if (widest > MAXINT) return;
  const space = store.variable(0, widest);
  const rigid = others.every((other) => other.rigid);
  const areas = Int32Array.from(axis.start, (_, i): Var => {
    const least = section.leastArea(i);
    return store.variable(least, rigid ? least : MAXINT);
  });
  const reason = store.reason((why, box) =>
    box === 0 ? section.explainSpace(why) : section.explainArea(why, box - 1),
  );
  const p = store.explained(LINEAR, reason, () => {
    if (!store.setMax(space, section.measureSpace())) return false;
    for (let i = 0; i < areas.length; i++) {
      store.because(reason, i + 1);
      if (!store.setMin(areas[i], section.leastArea(i))) return false;
    }
    return true;
  });
  for (const other of others) other.watch(p);
  postOverlapLoads(store, axis, areas, Relation.of("<="), space, full);
}

/** Adds to a propagator that keeps each two boxes apart. */
export function postProjections(store: Store, axes: readonly TaskVariables[], full: boolean): void {
  const boxes = axes.map((axis) => new Tasks(store, axis));
  axes.forEach((axis, along) => {
    postProjection(
      store,
      axis,
      boxes.filter((_, i) => i !== along),
      full,
    );
  });
}
