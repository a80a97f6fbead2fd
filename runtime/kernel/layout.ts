/** The fields of the records that the store keeps in its cells. */

export const MIN = 0;
export const MAX = 1;
export const SIZE = 2;
/** The whole domain of a narrow variable, exact at all times. */
export const WORD = 3;
/** The depth at which the four fields above were last saved. */
export const SAVED_AT = 4;
/** The value of bit 0. */
export const BASE = 5;
/** 0 for a narrow variable, the offset of a bitset, or the complement of a hole list's index. */
export const FORM = 6;
export const WATCHED_EVENTS = 7;
export const FIRST_WATCH = 8;
export const VARIABLE_FIELDS = 9;

export const WATCH_EVENTS = 0;
export const WATCH_OWNER = 1;
export const WATCH_TAG = 2;
export const NEXT_WATCH = 3;
/** Links the watches that fired since their owner last asked; 0 while not on that list. */
export const NEXT_CHANGE = 4;
export const WATCH_FIELDS = 5;

export const RETIRED = 0;
export const STATE = 1;
export const FIRST_CHANGE = 2;
export const PRIORITY = 3;
export const NEXT_QUEUED = 4;
export const IDEMPOTENT = 5;
export const RUN_INDEX = 6;
export const PROPAGATOR_FIELDS = 7;
