/**
 * The records that the store keeps in its cells. These are const enums so that tsc writes the
 * numbers in place: V8 loads an imported constant from memory at each use.
 */

export const enum Variable {
  Min,
  Max,
  Size,
  /** The whole domain of a narrow variable, exact at all times. */
  Word,
  /** The depth at which the four fields above were last saved. */
  SavedAt,
  /** The value of bit 0. */
  Base,
  /** 0 for a narrow variable, the offset of a bitset, or the complement of a hole list's index. */
  Form,
  WatchedEvents,
  FirstWatch,
  Fields,
}

export const enum Watch {
  Events,
  Owner,
  Tag,
  Next,
  /** Links the watches that fired since their owner last asked; 0 while not on that list. */
  NextChange,
  Fields,
}

/** A propagator. */
export const enum Task {
  Retired,
  State,
  FirstChange,
  Priority,
  NextQueued,
  Idempotent,
  RunIndex,
  Fields,
}

export const enum Event {
  Domain = 1,
  Min = 2,
  Max = 4,
  Fixed = 8,
}
