/** A constraint's arguments with variables in them: what the harness draws, tests and shrinks. */
import type { Ground, Type } from "../check/definition.js";

/** An integer variable: a position in `Instance.domains`. */
export class IntSlot {
  constructor(readonly variable: number) {}
}

/** A set variable: a 0/1 variable for each element that it may hold, in ascending order. */
export class SetSlot {
  constructor(
    readonly members: readonly { readonly element: number; readonly variable: number }[],
  ) {}
}

export type Slot = IntSlot | SetSlot;

/** An argument in the library's form, with leaves of type `Leaf` among its constants. */
export type Tree<Leaf> =
  | Leaf
  | number
  | string
  | readonly number[]
  | readonly { readonly [attribute: string]: Tree<Leaf> }[];

export type Template = Tree<Slot>;

export type Domains = readonly (readonly number[])[];

export interface Instance {
  readonly arguments: readonly Template[];
  /** The ascending values of each variable. */
  readonly domains: Domains;
  /** Decides the removals and the search that are tried on it. */
  readonly seed: number;
}

export function isSlot(template: Template): template is Slot {
  return template instanceof IntSlot || template instanceof SetSlot;
}

export function variablesOf(slot: Slot): number[] {
  return slot instanceof IntSlot ? [slot.variable] : slot.members.map(({ variable }) => variable);
}

export function mapSlots<Leaf>(
  template: Template,
  replace: (slot: Slot) => Tree<Leaf>,
): Tree<Leaf> {
  if (isSlot(template)) return replace(template);
  if (!isItems(template)) return template;
  return template.map((item) => mapFields(item, (value) => mapSlots(value, replace)));
}

export function slotsOf(templates: readonly Template[]): Slot[] {
  return templates.flatMap((template) => {
    if (isSlot(template)) return [template];
    return isItems(template) ? template.flatMap((item) => slotsOf(Object.values(item))) : [];
  });
}

export function repeatsVariable({ arguments: templates, domains }: Instance): boolean {
  return slotsOf(templates).flatMap(variablesOf).length > domains.length;
}

/** The arguments once each variable takes its value in `assignment`. */
export function ground(templates: readonly Template[], assignment: readonly number[]): Ground[] {
  const valueOf = (slot: Slot): Ground =>
    slot instanceof IntSlot
      ? assignment[slot.variable]
      : slot.members.filter(({ variable }) => assignment[variable] === 1).map((it) => it.element);
  return templates.map((template) => mapSlots<never>(template, valueOf));
}

/** Replaces each value that is no collection. `path` is such as "Tasks.origin". */
export function mapLeaves(
  template: Template,
  type: Type,
  path: string,
  replace: (leaf: Template, type: Type, path: string) => Template,
): Template {
  if (type.kind !== "collection") return replace(template, type, path);
  if (!isItems(template)) return template;
  return template.map((item) =>
    mapFields(item, (value, name) => {
      const attribute = type.attributes.find((it) => it.name === name);
      return attribute ? mapLeaves(value, attribute.type, `${path}.${name}`, replace) : value;
    }),
  );
}

export type Item = { readonly [attribute: string]: Template };

/** An empty array passes for a collection, which does no harm if it is a set. */
export function isItems(template: Template): template is readonly Item[] {
  return Array.isArray(template) && typeof template[0] !== "number";
}

export function mapFields<T>(
  item: Item,
  replace: (value: Template, name: string) => T,
): Record<string, T> {
  // In a copy, `__proto__` is an attribute like any other.
  const copy: Record<string, Template | T> = { ...item };
  for (const name in item) copy[name] = replace(item[name], name);
  return copy as Record<string, T>;
}

/** Renumbers the variables in the order of their first use, and drops the unused. */
export function compact(instance: Instance): Instance {
  const used = [...new Set(slotsOf(instance.arguments).flatMap(variablesOf))];
  const renumber = (slot: Slot): Slot =>
    slot instanceof IntSlot
      ? new IntSlot(used.indexOf(slot.variable))
      : new SetSlot(slot.members.map((it) => ({ ...it, variable: used.indexOf(it.variable) })));
  return {
    arguments: instance.arguments.map((template) => mapSlots(template, renumber)),
    domains: used.map((variable) => instance.domains[variable]),
    seed: instance.seed,
  };
}

export function assignmentsOf(domains: Domains): number[][] {
  return domains.reduce<number[][]>(
    (prefixes, values) => prefixes.flatMap((prefix) => values.map((value) => [...prefix, value])),
    [[]],
  );
}
