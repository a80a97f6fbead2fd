/** The ground values that the reference computes with, and the names in scope. */
import type { Condition, GraphParameter } from "../check/definition.js";

export const MAXINT = 2 ** 30 - 1;
export const MININT = -MAXINT;

/** An absent `dvar` attribute. It has no value until one is derived or tried. */
export class Hidden {
  value: number | undefined;
  constructor(readonly place: string) {}
}

/** `undefined` is an absent attribute, a division by zero or an index out of range. */
export type Datum = number | string | ReadonlySet<number> | readonly Fields[] | Hidden | undefined;

export type Fields = ReadonlyMap<string, Datum>;

export interface KeyedItem {
  readonly key: number;
  readonly fields: Fields;
}

/** The goal has no verdict: it passes a limit, or applies an atom that is no comparison. */
export class EvaluationError extends Error {
  override readonly name = "EvaluationError";
}

/** What a property reads from its graph. */
export interface Measures {
  readonly initialArcs: number;
  parameter(parameter: GraphParameter, scope: Scope): number | undefined;
}

interface Binding<T> {
  readonly name: string;
  readonly value: T;
  readonly outer: Binding<T> | undefined;
}

/** What the search for hidden values has met, anywhere in one goal. */
interface Notes {
  /** How often something was read that has no value yet. */
  blindReads: number;
  guessed: boolean;
}

export class Scope {
  constructor(
    readonly argumentValues: Fields,
    /** Conditions and the terms in them hold one another, so a term asks its scope for their truth. */
    readonly judge: (condition: Condition, scope: Scope) => boolean,
    readonly notes: Notes = { blindReads: 0, guessed: false },
    private readonly items?: Binding<KeyedItem>,
    private readonly locals?: Binding<Datum>,
    readonly measures?: Measures,
  ) {}

  isTrue(condition: Condition): boolean {
    return this.judge(condition, this);
  }

  withItem(name: string, value: KeyedItem): Scope {
    const items = { name, value, outer: this.items };
    return new Scope(
      this.argumentValues,
      this.judge,
      this.notes,
      items,
      this.locals,
      this.measures,
    );
  }

  withLocal(name: string, value: Datum): Scope {
    const locals = { name, value, outer: this.locals };
    return new Scope(
      this.argumentValues,
      this.judge,
      this.notes,
      this.items,
      locals,
      this.measures,
    );
  }

  withMeasures(measures: Measures): Scope {
    return new Scope(
      this.argumentValues,
      this.judge,
      this.notes,
      this.items,
      this.locals,
      measures,
    );
  }

  /** Nothing if the result rests on a hidden attribute that has no value yet. */
  unlessBlind<T>(evaluate: () => T): T | undefined {
    const before = this.notes.blindReads;
    const result = evaluate();
    return this.notes.blindReads === before ? result : undefined;
  }

  item(name: string): KeyedItem {
    return lookUp(this.items, name);
  }

  local(name: string): Datum {
    return lookUp(this.locals, name);
  }
}

function lookUp<T>(innermost: Binding<T> | undefined, name: string): T {
  for (let binding = innermost; binding; binding = binding.outer) {
    if (binding.name === name) return binding.value;
  }
  throw new Error(`The checker left ${name} unbound.`);
}

export function isCollection(datum: Datum): datum is readonly Fields[] {
  return Array.isArray(datum);
}

export function isSet(datum: Datum): datum is ReadonlySet<number> {
  return datum instanceof Set;
}

export function keyed(collection: readonly Fields[]): KeyedItem[] {
  return collection.map((fields, position) => ({ key: position + 1, fields }));
}

/** A value as a goal spells it. */
export function show(datum: Datum): string {
  if (datum instanceof Hidden) return show(datum.value);
  if (isSet(datum)) return `{${[...datum].join(",")}}`;
  if (isCollection(datum)) return `{${datum.map(showFields).join(" ; ")}}`;
  return String(datum ?? "?");
}

export function showFields(fields: Fields): string {
  const present = [...fields].filter(([, datum]) => datum !== undefined);
  return present
    .map(([name, datum]) => `${name}-${show(datum).replace(/^-.*/, "($&)")}`)
    .join(", ");
}
