/**
 * A call that passes a variable for a constant gets a variant of the callee: the same clause,
 * checked again with a variable in that place. It is compiled beside its caller, and not exported.
 */
import type { Argument, Definition, Type } from "./definition.js";
import { exportName } from "./names.js";

/** The name of an argument, and then of the attributes that lead into it. */
export type Place = readonly string[];

const VARIABLE_KINDS = { int: "dvar", sint: "svar" } as const;

/** Changes the types, which each check of a clause makes anew, before anything has read them. */
export function makeVariable(parameters: readonly Argument[], place: Place): void {
  let fields = parameters;
  let type: Type | undefined;
  for (const step of place) {
    type = fields.find(({ name }) => name === step)?.type;
    fields = type?.kind === "collection" ? type.attributes : [];
  }
  if (type?.kind === "int" || type?.kind === "sint")
    Object.assign(type, { kind: VARIABLE_KINDS[type.kind] });
}

/** Such as `bin_packing_with_variable_capacity`. `taken` are the names that it must not have. */
export function variantName(name: string, places: readonly Place[], taken: string[]): string {
  const words = places.map((place) => place[place.length - 1].toLowerCase().replace(/\W/g, ""));
  const base = `${name}_with_variable_${words.join("_")}`.slice(0, 90);
  const claimOf = (each: string): string => exportName(each).toLowerCase();
  const claims = new Set(taken.map(claimOf));
  let free = base;
  for (let n = 2; claims.has(claimOf(free)); n++) free = `${base}_${n}`;
  return free;
}

/** A call skips preconditions, so one that now mentions a variable does not join the relation. */
export function asVariant(checked: Definition, original: Definition, name: string): Definition {
  const isSkipped = (start: number, text: string): boolean =>
    original.restrictions.some(
      (it) => it.precondition && it.span.start === start && it.text === text,
    );
  const restrictions = checked.restrictions.filter(
    ({ precondition, span, text }) => precondition || !isSkipped(span.start, text),
  );
  const { doc, graphs, span } = checked;
  const body = { arguments: checked.arguments, restrictions, graphs, examples: [], span };
  return { name, ...(doc && { doc }), ...body, variantOf: original.name };
}
