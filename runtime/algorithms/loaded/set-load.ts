import type { Relation } from "../../elementary/relation.js";
import { FAILS, HOLDS, type Status } from "../../kernel/constants.js";

/**
 * The bounds of a sum over one set of possible members, compared with a limit. A round is `reset`,
 * `add` for each, `limitTo`, and then `makeRoomFor` for each.
 */
export class SetLoad {
  min = 0;
  max = 0;
  // What the member last given to `makeRoomFor` must add to the sum.
  roomMin = 0;
  roomMax = 0;
  private lowest = 0;
  private highest = 0;
  private widest = 0;

  constructor(private readonly relation: Relation) {}

  reset(): void {
    this.min = this.max = this.widest = 0;
  }

  add(member: Status, min: number, max: number): void {
    if (member === FAILS) return;
    const low = member === HOLDS ? min : Math.min(min, 0);
    const high = member === HOLDS ? max : Math.max(max, 0);
    this.min += low;
    this.max += high;
    this.widest = Math.max(this.widest, high - low);
  }

  /** Takes the bounds of the limit, and tells whether they can cut into what some member adds. */
  limitTo(min: number, max: number): boolean {
    this.lowest = min + this.relation.min;
    this.highest = max + this.relation.max;
    return Math.min(this.highest - this.min, this.max - this.lowest) < this.widest;
  }

  /** Whether a member that does not fail can add a value within `min..max`. */
  makeRoomFor(member: Status, min: number, max: number): boolean {
    this.roomMin = this.lowest - this.max + (member === HOLDS ? max : Math.max(max, 0));
    this.roomMax = this.highest - this.min + (member === HOLDS ? min : Math.min(min, 0));
    return Math.max(min, this.roomMin) <= Math.min(max, this.roomMax);
  }
}
