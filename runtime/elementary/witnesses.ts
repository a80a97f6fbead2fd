import type { Var } from "../kernel/constants.js";
import { DIFFERS } from "../kernel/facts.js";
import { IntList } from "../kernel/log.js";
import type { Why } from "../kernel/reasons.js";

/** The age of `x = value` or `x ≠ value`, or −1 if it was not true. */
export function ageOf(why: Why, x: Var, kind: number, value: number): number {
  const isTrue =
    kind === DIFFERS ? !why.has(x, value) : why.low(x) === value && why.high(x) === value;
  if (!isTrue) return -1;
  return kind === DIFFERS && (value < why.rootLow(x) || value > why.rootHigh(x))
    ? 0
    : why.age(x, kind, value);
}

/** Picks the oldest of some true facts, where a reason needs only so many. Older ones jump back further. */
export class Witnesses {
  /** The variable, kind and value of each. */
  private readonly facts = new IntList();
  private readonly ages = new IntList();
  private readonly sorted = new IntList();
  private free = 0;

  /** Takes a fact into account if it was true. */
  offer(why: Why, x: Var, kind: number, value: number): void {
    const age = ageOf(why, x, kind, value);
    if (age === 0) this.free++;
    if (age <= 0) return;
    this.facts.push(x);
    this.facts.push(kind);
    this.facts.push(value);
    this.ages.push(age);
    this.sorted.push(age);
  }

  /** Counts a fact that needs no premise. */
  grant(): void {
    this.free++;
  }

  /** States `count` of the facts, or none if there are fewer, and forgets them all. */
  state(why: Why, count: number): boolean {
    const { facts, ages, sorted } = this;
    const needed = count - this.free;
    const found = ages.size;
    facts.size = ages.size = sorted.size = this.free = 0;
    if (needed <= 0 || needed > found) return needed <= 0;
    const newest = needed === found ? Infinity : sorted.items.subarray(0, found).sort()[needed - 1];
    for (let i = 0; i < found; i++) {
      if (ages.items[i] > newest) continue;
      why.add(facts.items[3 * i], facts.items[3 * i + 1], facts.items[3 * i + 2]);
    }
    return true;
  }
}

/** Reasons never run inside each other, so one serves them all. */
export const witnesses = /* @__PURE__ */ new Witnesses();
