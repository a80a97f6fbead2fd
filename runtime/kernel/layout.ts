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
  /** Its position among all variables, or −1 if no nogood may mention it. */
  Index,
  /** Its latest entry in the log, or 0. */
  LastEntry,
  /** The value that a logged change last fixed it to. Backtracking leaves it. */
  LastValue,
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
  Group,
  /** The cause of its changes unless it names another; 0 if it does not explain itself. */
  Reason,
  /** Where the log stood when it was made. */
  Birth,
  Fields,
}

/** The first cells of every store. Offset 0 is left out: it ends the linked lists. */
export const enum Header {
  /** For each priority, the first propagator in its queue. */
  Heads = 1,
  /** For each priority, the last one, or its head while the queue is empty. */
  Tails = 5,
  PropagatorCount = 9,
  VariableCount,
  ReasonCount,
  AdviceCount,
  LastGroup,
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

/** The variables that one posted constraint reads, as a list of members. */
export const enum Group {
  LastMember,
  Previous,
  Fields,
}

export const enum Member {
  Variable,
  Previous,
  Fields,
}

/** The first four are facts, and `kind ^ 1` negates one. The log also has the others. */
export const enum Kind {
  AtLeast,
  AtMost,
  Equals,
  Differs,
  Failure,
  /** No value from `First` to `Second`. */
  Range,
  /** No value `First + i` for the bits `i` of `Second`. */
  Bits,
}

/** An entry of the log: what was asserted of a variable, why, and what it changed. */
export const enum Entry {
  Variable,
  Kind,
  First,
  Second,
  OldMin,
  OldMax,
  OldSize,
  OldWord,
  /** The variable's entry before this one, or 0. */
  Previous,
  CellTrail,
  HoleTrail,
  Reason,
  Payload,
  /** Where the notes hold the innermost condition, or 0. */
  Given,
  Propagator,
  Level,
  Fields,
}

/** The reasons that the kernel has itself. */
export const enum Cause {
  /** A decision, an assumption or a bound on the objective. */
  None,
  Fallback,
  /** The payload is where the notes hold the premises. */
  Stated,
  FirstRegistered,
}

/** A condition in the notes. */
export const enum Given {
  Reason,
  Payload,
  Outer,
}
