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
  /** First, so that the head of a queue can stand in for a propagator. */
  NextQueued,
  Retired,
  State,
  FirstChange,
  Priority,
  Idempotent,
  RunIndex,
  Fields,
}

/** The first cells of every store. Offset 0 is left out: it ends the linked lists. */
export const enum Header {
  /** For each priority, the first propagator in its queue. */
  Heads = 1,
  /** For each priority, the last one, or its head while the queue is empty. */
  Tails = 5,
  PropagatorCount = 9,
  Fields,
}

/** What `Task.State` holds, as bits; 0 is idle. */
export const enum State {
  /** Queued or running. */
  Busy = 1,
  /** A watch without a tag has fired. */
  Woken = 2,
  /** It was asked for by name, so it runs again even if idempotent. */
  Scheduled = 4,
}

export const enum Change {
  /** Ends the list of watches that fired. */
  None = -1,
}

export const enum Event {
  Domain = 1,
  Min = 2,
  Max = 4,
  Fixed = 8,
}
