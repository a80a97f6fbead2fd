/** Code that lays a sequence out as a trellis and fills in its weights. */
import { attributeOf } from "../../analysis/build.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression, Reference } from "../../check/definition.js";
import { test } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf } from "../../code/tables.js";
import { lines, type Code } from "../../code/text.js";
import { declareFlags } from "./columns.js";
import { isOwnedBy, memberCondition, type Sequence } from "./sequence.js";

/** What the slots of a layer stand for. */
export type Layers =
  /** Whether the item meets the one condition that an arc asks of both its ends. */
  | { readonly kind: "flags"; readonly member: Condition }
  /** The values of these attributes. The `shared` variables belong to no item. */
  | { readonly kind: "values"; readonly attributes: string[]; readonly shared: Reference[] };

/** A slot, which is `a` or `b`, with the position of its item. */
export interface Slot {
  readonly name: "a" | "b";
  readonly item: Code;
}

/** The weights of a trellis. `b` follows `a`. */
export interface Weights {
  ofSlot?(a: Slot): Code;
  ofPair(a: Slot, b: Slot): Code;
  /** A further column of variables, with the name of its values. */
  readonly extra?: { readonly column: Code; readonly values: Code };
  /** What an arc weighs, if that is not a number. */
  readonly weight?: Expression;
}

/** The layers that decide the arc constraint and these weights, if values can. */
export function layersFor(sequence: Sequence, weights: readonly Expression[]): Layers | undefined {
  const { first, second, arc } = sequence;
  const member = weights.some(terms.isVariable) ? undefined : memberCondition(sequence);
  if (member) return { kind: "flags", member };
  const lists = [arc, ...weights].map(terms.scalarVariables);
  if (!lists.every((list) => list !== undefined)) return undefined;
  const variables = terms.uniqueTerms(lists.flat());
  const own = variables.filter((x) => isOwnedBy(x, first) || isOwnedBy(x, second));
  const shared = variables.filter((x) => !own.includes(x));
  const strays = shared.some((x) => [first, second].some(({ name }) => terms.mentions(x, name)));
  if (own.length === 0 || strays) return undefined;
  return { kind: "values", attributes: [...new Set(own.map(({ name }) => name))], shared };
}

export class LayerCode {
  private readonly valueNames: Code[];

  constructor(
    private readonly scope: Scope,
    readonly sequence: Sequence,
    readonly layers: Layers,
  ) {
    const hints = layers.kind === "flags" ? ["meets"] : layers.attributes.map((a) => `${a} in`);
    this.valueNames = hints.map((hint) => scope.unit.module.names.of(`slots ${hint}`, hint));
  }

  get count(): Code {
    return countOf(this.scope, this.sequence.first.collection);
  }

  /** Statements that declare `columns`. */
  declareColumns(): Code {
    const { scope, layers } = this;
    const { first, circular } = this.sequence;
    const columns =
      layers.kind === "flags"
        ? ["flags"]
        : layers.attributes.map((name) => columnOf(scope, first, attributeOf(first, name)));
    return lines(
      layers.kind === "flags" && declareFlags(scope, first, layers.member),
      `const columns = [${columns.map((c) => (circular ? `closeRing(${c})` : c)).join(", ")}];`,
    );
  }

  /** The scope of the arc from one slot to another. */
  between(from: Slot, to: Slot): Scope {
    const place = (scope: Scope, end: Binder, { name, item }: Slot): Scope =>
      (this.layers.kind === "flags" ? [] : this.layers.attributes).reduce(
        (inner, attribute, c) =>
          inner.assuming(attributeOf(end, attribute), `${this.valueNames[c]}[${name}]`),
        scope.at(end, item),
      );
    return place(place(this.scope, this.sequence.first, from), this.sequence.second, to);
  }

  /** A boolean: whether that arc holds. */
  holds(from: Slot, to: Slot): Code {
    if (this.layers.kind === "values") return test(this.between(from, to), this.sequence.arc);
    const names = [...new Set([from.name, to.name])];
    return `(${names.map((name) => `${this.valueNames[0]}[${name}] === 1`).join(" && ")})`;
  }

  /** Statements that declare `trellis` and fill it. */
  tabulate(weights: Weights): Code {
    const { circular } = this.sequence;
    const { extra } = weights;
    const a: Slot = { name: "a", item: "i" };
    const b: Slot = { name: "b", item: circular ? `(i + 1) % ${this.count}` : "i + 1" };
    const slotsOf = ({ name }: Slot, layer: Code, next: Code, body: Code): Code =>
      `for (let ${name} = starts[${layer}]; ${name} < starts[${next}]; ${name}++) {\n${body}\n}`;
    const own = weights.ofSlot?.(a);
    const pair = `trellis.pairWeights[at++] = ${weights.ofPair(a, b)};`;
    const names = [...this.valueNames, ...(extra ? [extra.values] : [])];
    const columns = extra ? `[...columns, ${extra.column}]` : "columns";
    return lines(
      `const trellis = new Trellis(store, ${columns}, ${this.isUniform(weights.weight)});`,
      "const { starts } = trellis;",
      ...names.map((name, c) => `const ${name} = trellis.values[${c}];`),
      own &&
        `for (let i = 0; i < ${this.count}; i++) {
          ${slotsOf(a, "i", "i + 1", `trellis.slotWeights[a] = ${own};`)}
        }`,
      "let at = 0;",
      `for (const i of trellis.distinctLinks) {
        ${slotsOf(a, "i", "i + 1", slotsOf(b, "i + 1", "i + 2", pair))}
      }`,
    );
  }

  /** Whether the values in two slots decide their weight, wherever the items stand. */
  private isUniform(weight: Expression | undefined): boolean {
    const { first, second, arc } = this.sequence;
    const scope = this.between({ name: "a", item: "i" }, { name: "b", item: "i" });
    return [this.layers.kind === "values" ? arc : undefined, weight].every(
      (term) =>
        !term || ![first, second].some((end) => terms.mentions(scope.resolve(term), end.name)),
    );
  }
}
