/** The bounds of a choice between two values, given the status of its condition. */
import { FAILS, HOLDS, type Status } from "../kernel/constants.js";

export function branchMin(taken: Status, whenTrue: number, whenFalse: number): number {
  return taken === HOLDS ? whenTrue : taken === FAILS ? whenFalse : Math.min(whenTrue, whenFalse);
}

export function branchMax(taken: Status, whenTrue: number, whenFalse: number): number {
  return taken === HOLDS ? whenTrue : taken === FAILS ? whenFalse : Math.max(whenTrue, whenFalse);
}
