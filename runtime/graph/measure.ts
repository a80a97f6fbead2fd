/** The value of a graph parameter, bounded by the sure and the possible graph. */
export interface Measure {
  /** Equal, and exact, once no arc is undecided and every weight is fixed. */
  min: number;
  max: number;
  /** Recomputes the bounds from the arcs and, if it has any, the weights. */
  update(): void;
  /**
   * Told, after `update`, that the value lies within `min..max` (either may be infinite): demands
   * the arcs that this decides and tightens the weights. False if it cannot lie there.
   */
  narrow(min: number, max: number): boolean;
}
