/** A path of items that each have an arc to one last vertex, read from the item that an arc leaves. */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import * as build from "../../analysis/build.js";
import { linearise, sameValue } from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Comprehension, Condition, Expression } from "../../check/definition.js";
import { simplified } from "./cases.js";

const { binary, integer, keyOfItem } = build;

/** What a derived collection of one part puts in an attribute. */
function contentOf({ type, parts }: Comprehension, attribute: string): Expression | undefined {
  const position = type.attributes.findIndex(({ name }) => name === attribute);
  const isNumber = ["int", "dvar"].includes(type.attributes[position]?.type.kind);
  return isNumber && parts.length === 1 ? (parts[0].values[position] as Expression) : undefined;
}

/** If a filter only cuts the end off a collection, and so moves no item, the keys that it cuts at. */
function cutsOf({ name }: Binder, where: Condition = build.TRUE): Expression[] | undefined {
  const cuts = build.conjunctsOf(where).map((part) => {
    if (part.kind !== "compare" || part.operator !== "<=") return undefined;
    const isCut = terms.sameTerm(part.left, keyOfItem(name)) && !terms.mentions(part.right, name);
    return isCut ? part.right : undefined;
  });
  return cuts.every((cut) => cut !== undefined) ? cuts : undefined;
}

/** If the attribute is each item's position plus a number, that number. */
function shiftOf({ collection }: Binder, attribute: string): number | undefined {
  if (attribute === "key") return 0;
  if (collection.kind !== "comprehension") return undefined;
  const content = contentOf(collection, attribute);
  const [{ binders, where }] = collection.parts;
  if (!content || binders.length !== 1) return undefined;
  const key = keyOfItem(binders[0].name);
  const keepsPrefix = cutsOf(binders[0], where) !== undefined;
  const { constant } = linearise(content);
  return keepsPrefix && sameValue(content, binary(key, "+", integer(constant)))
    ? constant
    : undefined;
}

export class Ladder {
  readonly item: Binder;

  constructor(
    private readonly graph: AnalysedGraph,
    private readonly last: Comprehension,
  ) {
    this.item = { name: graph.ends[0].name, collection: graph.inputs[0] };
  }

  /** Expressions that no item's key exceeds. */
  sizes(): Expression[] {
    const { collection } = this.item;
    const [part, ...others] = collection.kind === "comprehension" ? collection.parts : [];
    const sources = others.length === 0 && part?.binders.length === 1 ? part.binders : [];
    const cuts = sources.flatMap((source) => cutsOf(source, part.where) ?? []);
    return [...[this.item, ...sources].map((it) => build.sizeOf(it.collection)), ...cuts];
  }

  private ofItem(attribute: string, offset: number): Expression {
    const { item } = this;
    const key = keyOfItem(item.name);
    const shift = shiftOf(item, attribute);
    if (shift !== undefined) return binary(key, "+", integer(shift + offset));
    const own = build.attributeOf(item, attribute);
    if (offset === 0 || own.kind !== "attribute") return own;
    const index = binary(key, "+", integer(offset));
    return { ...own, item: { kind: "indexed", collection: item.collection, index } };
  }

  private ofLast(attribute: string): Expression | undefined {
    return attribute === "key" ? integer(1) : contentOf(this.last, attribute);
  }

  /** The arc constraint toward the next item, or toward the last vertex. */
  arc(toward: "next" | "last"): Condition | undefined {
    const [from, to] = this.graph.ends.map(({ name }) => name);
    const arc = terms.rewrite(this.graph.arc, (term) => {
      const isKey = term.kind === "key";
      if ((!isKey && term.kind !== "attribute") || term.item.kind !== "bound") return undefined;
      const attribute = isKey ? "key" : term.name;
      if (term.item.name === from) return this.ofItem(attribute, 0);
      if (term.item.name !== to) return undefined;
      return toward === "next" ? this.ofItem(attribute, 1) : this.ofLast(attribute);
    });
    return terms.mentions(arc, to) ? undefined : simplified(arc, keyOfItem(from));
  }

  /** Whether only the first item has the label `from`, and only the last vertex the label `to`. */
  joinsFirstToLast(label: string, from: Expression, to: Expression): boolean {
    const shift = shiftOf(this.item, label);
    const own = this.ofLast(label);
    if (shift === undefined || !own || !sameValue(from, integer(shift + 1))) return false;
    const { terms: sizes, constant } = linearise(own);
    const isBeyond =
      sizes.length === 1 &&
      sizes[0].factor === 1 &&
      this.sizes().some((size) => terms.sameTerm(size, sizes[0].atom));
    return (
      sameValue(own, to) && (sizes.length === 0 ? constant <= shift : isBeyond && constant > shift)
    );
  }
}

export function asLadder(graph: AnalysedGraph): Ladder | undefined {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" || generator.comparison || generator.symmetric)
    return undefined;
  const along = generator.within?.[0];
  const last = graph.inputs[1];
  if (along?.kind !== "path" || !terms.sameTerm(along.arity, integer(2))) return undefined;
  if (last.kind !== "comprehension" || last.parts.length !== 1) return undefined;
  const [{ binders, where }] = last.parts;
  return binders.length === 0 && !where ? new Ladder(graph, last) : undefined;
}
