/** Code that lays a sequence out as a trellis and fills in its weights. */
import { attributeOf } from "../../analysis/build.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression, Reference } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf } from "../../code/tables.js";
import { and, expr, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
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
  readonly item: Expr;
}

/** The weights of a trellis. `b` follows `a`. */
export interface Weights {
  ofSlot?(a: Slot): Expr;
  ofPair(a: Slot, b: Slot): Expr;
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
  private readonly valueNames: Expr[];

  constructor(
    private readonly scope: Scope,
    readonly sequence: Sequence,
    readonly layers: Layers,
  ) {
    const hints = layers.kind === "flags" ? ["meets"] : layers.attributes.map((a) => `${a} in`);
    this.valueNames = hints.map((hint) => scope.unit.module.names.of(`slots ${hint}`, hint));
  }

  get count(): Expr {
    return countOf(this.scope, this.sequence.first.collection);
  }

  /** Statements that declare `columns`. */
  declareColumns(): Stmts {
    const { scope, layers } = this;
    const { first, circular } = this.sequence;
    const columns =
      layers.kind === "flags"
        ? [expr`flags`]
        : layers.attributes.map((name) => columnOf(scope, first, attributeOf(first, name)));
    return stmts`
      ${layers.kind === "flags" && declareFlags(scope, first, layers.member)}
      const columns = [${columns.map((c) => (circular ? expr`closeRing(${c})` : c))}];`;
  }

  /** The scope of the arc from one slot to another. */
  between(from: Slot, to: Slot): Scope {
    const place = (scope: Scope, end: Binder, { name, item }: Slot): Scope =>
      (this.layers.kind === "flags" ? [] : this.layers.attributes).reduce(
        (inner, attribute, c) =>
          inner.assuming(attributeOf(end, attribute), expr`${this.valueNames[c]}[${name}]`),
        scope.at(end, item),
      );
    return place(place(this.scope, this.sequence.first, from), this.sequence.second, to);
  }

  /** A boolean: whether that arc holds. */
  holds(from: Slot, to: Slot): Expr {
    if (this.layers.kind === "values") return this.between(from, to).test(this.sequence.arc);
    const names = [...new Set([from.name, to.name])];
    return expr`${and(...names.map((name) => expr`${this.valueNames[0]}[${name}] === 1`))}`;
  }

  /** Statements that declare `trellis` and fill it. */
  tabulate(weights: Weights): Stmts {
    const { circular } = this.sequence;
    const a: Slot = { name: "a", item: expr`i` };
    const b: Slot = { name: "b", item: circular ? expr`(i + 1) % ${this.count}` : expr`i + 1` };
    const slotsOf = ({ name }: Slot, layer: Expr, next: Expr, body: Stmts): Stmts =>
      stmts`for (let ${name} = starts[${layer}]; ${name} < starts[${next}]; ${name}++) {
        ${body}
      }`;
    const own = weights.ofSlot?.(a);
    const pair = stmts`trellis.pairWeights[at++] = ${weights.ofPair(a, b)};`;
    return lines(
      stmts`const trellis = new Trellis(store, columns, ${this.isUniform(weights.weight)});
        const { starts } = trellis;`,
      this.valueNames.map((name, c) => stmts`const ${name} = trellis.values[${c}];`),
      own &&
        stmts`for (let i = 0; i < ${this.count}; i++) {
          ${slotsOf(a, expr`i`, expr`i + 1`, stmts`trellis.slotWeights[a] = ${own};`)}
        }`,
      stmts`let at = 0;
        for (const i of trellis.distinctLinks) {
          ${slotsOf(a, expr`i`, expr`i + 1`, slotsOf(b, expr`i + 1`, expr`i + 2`, pair))}
        }`,
    );
  }

  /** Whether the values in two slots decide their weight, wherever the items stand. */
  private isUniform(weight: Expression | undefined): boolean {
    const { first, second, arc } = this.sequence;
    const scope = this.between({ name: "a", item: expr`i` }, { name: "b", item: expr`i` });
    return [this.layers.kind === "values" ? arc : undefined, weight].every(
      (term) =>
        !term || ![first, second].some((end) => terms.mentions(scope.resolve(term), end.name)),
    );
  }
}
