/** Spells instances and assignments as `adlc solve` reads and prints them. */
import type { Definition, Type } from "../check/definition.js";
import { IntSlot, isItems, isSlot, SetSlot, slotsOf } from "./instance.js";
import type { Domains, Instance, Slot, Template } from "./instance.js";

const ATOMS = new Map([
  ["!=", "=\\="],
  ["<=", "=<"],
]);

export class Speller {
  private readonly slots: readonly Slot[];

  constructor(
    private readonly definition: Definition,
    private readonly instance: Instance,
  ) {
    this.slots = [...new Map(slotsOf(instance.arguments).map((it) => [slotName(it), it])).values()];
  }

  /** The domains, the constraint, and a labeling if anything is to be labelled. */
  query(domains: Domains): string {
    const labeling =
      this.slots.length > 0 ? [`labeling([${this.slots.map(slotName).join(",")}])`] : [];
    return [this.pruning(domains), ...labeling].join(", ");
  }

  /** The domains and the constraint. */
  pruning(domains: Domains): string {
    const goal = spellGoal(this.definition, this.instance.arguments);
    return [...this.slots.map((slot) => spellDomain(slot, domains)), goal].join(", ");
  }

  domains(domains: Domains): string {
    return this.slots.map((slot) => spellDomain(slot, domains)).join(", ") || "no variables";
  }

  assignment(assignment: readonly number[]): string {
    const domains = assignment.map((value) => [value]);
    const spelt = this.slots.map((slot) => {
      const value =
        slot instanceof IntSlot ? assignment[slot.variable] : braces(elementsOf(slot, domains, 0));
      return `${slotName(slot)} = ${value}`;
    });
    return spelt.join(", ") || "the ground goal";
  }

  /** Says that a variable has a value, which for a member of a set is 0 or 1. */
  value(variable: number, value: number): string {
    for (const slot of this.slots) {
      const member = slot instanceof SetSlot && slot.members.find((it) => it.variable === variable);
      if (member) return `${member.element} ${value === 1 ? "in" : "not in"} ${slotName(slot)}`;
    }
    return `${slotName(new IntSlot(variable))} = ${value}`;
  }
}

export function spellGoal(definition: Definition, templates: readonly Template[]): string {
  const spelt = definition.arguments.map(({ type }, i) => spell(templates[i], type));
  return `${spellAtom(definition.name)}(${spelt.join(", ")})`;
}

function spell(template: Template, type: Type): string {
  if (isSlot(template)) return slotName(template);
  if (typeof template === "number") return String(template);
  if (typeof template === "string") return ATOMS.get(template) ?? spellAtom(template);
  if (type.kind !== "collection") return braces(template);
  const items = (isItems(template) ? template : []).map((item) =>
    type.attributes
      .filter(({ name }) => Object.hasOwn(item, name))
      .map(({ name, type: inner }) => {
        const value = spell(item[name], inner);
        return type.list
          ? value
          : `${spellAtom(name)}-${/^[-=<>]/.test(value) ? `(${value})` : value}`;
      })
      .join(","),
  );
  return type.list || items.length === 0 ? `[${items.join(", ")}]` : `{${items.join(" ; ")}}`;
}

function spellAtom(text: string): string {
  return /^([a-z]\w*|[=<>]+)$/.test(text) ? text : `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function spellDomain(slot: Slot, domains: Domains): string {
  if (slot instanceof IntSlot) {
    const values = domains[slot.variable];
    const [min, max] = [values[0], values[values.length - 1]];
    const isRange = values.length > 2 && max - min < values.length;
    return `${slotName(slot)} in ${isRange ? `${min}..${max < 0 ? `(${max})` : max}` : braces(values)}`;
  }
  const [sure, possible] = [0, -1].map((end) => braces(elementsOf(slot, domains, end)));
  return `${slotName(slot)} in ${sure}..${possible}`;
}

/** The elements whose member has a 1 at that end of its domain. */
function elementsOf({ members }: SetSlot, domains: Domains, end: number): number[] {
  return members.filter(({ variable }) => domains[variable].at(end) === 1).map((it) => it.element);
}

function slotName(slot: Slot): string {
  return slot instanceof IntSlot ? `X${slot.variable + 1}` : `S${slot.members[0].variable + 1}`;
}

function braces(values: readonly unknown[]): string {
  return `{${values.join(",")}}`;
}
