/**
 * A linear equation or inequality of many terms, by bounds. The sums of the bounds follow the
 * changes, and a block of terms is visited only if one of them may be wider than the slack. So a
 * change that prunes nothing, or only the total, costs O(1).
 */
import { LINEAR, ON_BOUNDS, ON_MAX, ON_MIN } from "../kernel/constants.js";
import type { Reason } from "../kernel/reasons.js";
import { narrowTerm, type Linear } from "./linear.js";

/** After the widest term, so many at a time are passed over if none can be wider than the slack. */
const BLOCK = 16;

/** Wide cells. */
const enum Total {
  /** How far the sum may lie above its least value. */
  Rise = 0,
  /** How far below its greatest; unused in an inequality. */
  Fall = 2,
  /** No term but the first spans more. */
  Widest = 4,
  Cells = 6,
}

export function postLongSum(linear: Linear, reason: Reason): void {
  const { store } = linear;
  const isEquation = linear.relation === "=";
  const order = linear.variables.map((_, i) => i).sort((a, b) => linear.span(b) - linear.span(a));
  const variables = order.map((i) => linear.variables[i]);
  const coefficients = order.map((i) => linear.coefficients[i]);
  const weights = coefficients.map(Math.abs);
  const blockCount = 1 + Math.ceil((variables.length - 1) / BLOCK);
  /** For each block of terms, a span that none of them exceeds. */
  const blocks = store.allocate(2 * blockCount);
  /** The minimum and maximum of each variable that the totals stand for. */
  const seen = store.allocate(2 * variables.length);
  const totals = store.allocate(Total.Cells);

  /** Gives the greatest span that is left among these terms, or −1 on failure. */
  const narrowBlock = (first: number, end: number, rise: number, fall: number): number => {
    const slack = Math.min(rise, fall);
    let widest = 0;
    for (let i = first; i < end; i++) {
      const x = variables[i];
      let span = weights[i] * (store.max(x) - store.min(x));
      if (span > slack) {
        if (!narrowTerm(store, x, coefficients[i], rise, Math.min(fall, span))) return -1;
        span = weights[i] * (store.max(x) - store.min(x));
      }
      if (span > widest) widest = span;
    }
    return widest;
  };

  const run = (): boolean => {
    let rise = store.getWide(totals + Total.Rise);
    let fall = store.getWide(totals + Total.Fall);
    let widest = store.getWide(totals + Total.Widest);
    for (let i = store.nextChange(); i >= 0; i = store.nextChange()) {
      const min = store.min(variables[i]);
      const max = store.max(variables[i]);
      const raised = min - store.get(seen + 2 * i);
      const lowered = store.get(seen + 2 * i + 1) - max;
      if (raised !== 0) store.set(seen + 2 * i, min);
      if (lowered !== 0) store.set(seen + 2 * i + 1, max);
      const weight = weights[i];
      rise -= weight * (coefficients[i] > 0 ? raised : lowered);
      fall -= weight * (coefficients[i] > 0 ? lowered : raised);
    }
    linear.note(isEquation ? linear.rhs : -Infinity, linear.rhs);
    const slack = isEquation ? Math.min(rise, fall) : rise;
    if (slack < 0) return store.fail(reason);
    const room = isEquation ? fall : Infinity;
    if (narrowBlock(0, 1, rise, room) < 0) return false;
    if (widest > slack) {
      widest = 0;
      for (let block = 1; block < blockCount; block++) {
        let span = store.getWide(blocks + 2 * block);
        if (span > slack) {
          const end = Math.min(1 + block * BLOCK, variables.length);
          span = narrowBlock(1 + (block - 1) * BLOCK, end, rise, room);
          if (span < 0) return false;
          store.setWide(blocks + 2 * block, span);
        }
        if (span > widest) widest = span;
      }
    }
    store.setWide(totals + Total.Rise, rise);
    if (isEquation) store.setWide(totals + Total.Fall, fall);
    store.setWide(totals + Total.Widest, widest);
    return true;
  };

  const p = store.propagator(LINEAR, run, false, reason);
  variables.forEach((x, i) => {
    store.watch(p, x, isEquation ? ON_BOUNDS : coefficients[i] > 0 ? ON_MIN : ON_MAX, i);
    store.set(seen + 2 * i, store.min(x));
    store.set(seen + 2 * i + 1, store.max(x));
  });
  linear.measure();
  store.setWide(totals + Total.Rise, linear.rise);
  store.setWide(totals + Total.Fall, linear.fall);
  store.setWide(totals + Total.Widest, linear.span(order[1]));
  for (let block = 1; block < blockCount; block++)
    store.setWide(blocks + 2 * block, linear.span(order[1 + (block - 1) * BLOCK]));
}
