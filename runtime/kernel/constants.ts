import { Event } from "./layout.js";

export const MAXINT = 2 ** 30 - 1;
export const MININT = -MAXINT;

/** What `next` gives after the last value of a domain; `previous` gives its negation. */
export const END = MAXINT + 1;

/** A variable: the offset of its record in the store. */
export type Var = number;

/** A backtrackable 32-bit integer: its offset in the store. */
export type Cell = number;

/** A propagator: the offset of its record in the store. */
export type Propagator = number;

// Events, as bits. A change raises every event that describes it.
export const ON_DOMAIN: number = Event.Domain;
export const ON_MIN: number = Event.Min;
export const ON_MAX: number = Event.Max;
export const ON_BOUNDS: number = Event.Min | Event.Max;
export const ON_FIXED: number = Event.Fixed;

// Priorities: each level reaches its fixpoint before the next one runs.
export const URGENT = 0;
export const CHEAP = 1;
export const LINEAR = 2;
export const COSTLY = 3;
export type Priority = 0 | 1 | 2 | 3;

// Ordered so that `and` is a minimum, `or` a maximum and `not` is `HOLDS - status`.
export const FAILS = 0;
export const UNKNOWN = 1;
export const HOLDS = 2;
export type Status = number;
