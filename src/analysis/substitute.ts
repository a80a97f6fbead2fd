/** What a call says, in the caller's terms. */
import type {
  Binder,
  Call,
  Collection,
  Comparison,
  Condition,
  Loops,
  Value,
} from "../check/definition.js";
import { analyse } from "./analyse.js";
import { allOf, forAll } from "./build.js";
import { withBindersOf } from "./dependencies.js";
import { soleGenerator } from "./lower.js";
import { negate, normalise } from "./normalise.js";
import { forcedArc } from "./properties.js";
import * as terms from "./terms.js";

/** Puts the caller's values into a term of the callee, whose own names get a suffix. */
export function substitute<T>(
  root: T,
  call: Call,
  outer: ReadonlyMap<string, Collection> = new Map(),
): T {
  const own = (name: string): string => `${name}' of ${call.callee.name}`;
  return terms.rewrite(root, (term): terms.Term | undefined => {
    const ranges = withBindersOf(term, outer);
    const inner = <Part>(part: Part): Part => substitute(part, call, ranges);
    const binder = (b: Binder): Binder => ({ name: own(b.name), collection: inner(b.collection) });
    const loops = ({ binders, where }: Loops): Loops => ({
      binders: binders.map(binder),
      where: where && inner(where),
    });
    switch (term.kind) {
      case "argument":
        return call.arguments[call.callee.arguments.findIndex(({ name }) => name === term.name)];
      case "bound":
        return { ...term, name: own(term.name) };
      case "attribute": {
        const { item } = term;
        const collection = item.kind === "indexed" ? item.collection : ranges.get(item.name);
        const passed = collection ? terms.typeOfCollection(inner(collection)).attributes : [];
        // A collection of one attribute is passed whatever that is called.
        const { name, type } = passed.find((a) => a.name === term.name) ?? passed[0];
        return { kind: "attribute", item: inner(item), name, type };
      }
      case "compare": {
        const atom: Comparison | Value = inner(term.operator);
        const operator =
          typeof atom !== "string" && "text" in atom
            ? (atom.text as Comparison)
            : inner(term.operator);
        return { ...term, operator, left: inner(term.left), right: inner(term.right) };
      }
      case "forall":
      case "exists":
        return { ...term, binder: binder(term.binder), body: inner(term.body) };
      case "aggregate":
        return { ...term, ...loops(term), value: inner(term.value) };
      case "distinct":
      case "ordered":
        return { ...term, ...loops(term), values: inner(term.values) };
      case "comprehension":
        return {
          ...term,
          parts: term.parts.map((p) => ({ ...loops(p), values: inner(p.values) })),
        };
      default:
        return undefined;
    }
  });
}

/** The normal condition that a call, or its negation, comes to, if the callee only names one on scalars. */
export function spelledOut(condition: Condition): Condition | undefined {
  if (condition.kind === "not") {
    const opposite = spelledOut(condition.operand);
    return opposite && negate(opposite);
  }
  if (condition.kind !== "call") return undefined;
  const { callee } = condition;
  if (callee.arguments.some(({ type }) => type.kind === "collection")) return undefined;
  // The analysis relies on the preconditions, which a call skips.
  if (callee.graphs.length > 0 && callee.restrictions.some((it) => it.precondition))
    return undefined;
  const { restrictions, graphs } = analyse(callee);
  const parts = graphs.map((graph) => {
    const isPlain =
      graph.properties.length === 1 && graph.assumptions.length === 0 && !graph.forEach;
    const isUnary =
      soleGenerator(graph)?.kind === "self" && graph.inputs.length === 1 && graph.ends.length === 1;
    const forced = isPlain && isUnary ? forcedArc(graph) : undefined;
    return forced && forAll({ binders: graph.ends }, forced.arc);
  });
  if (!parts.every((part) => part !== undefined)) return undefined;
  const whole = normalise(allOf([...restrictions, ...parts]), () => true);
  return terms.contains(whole, "comprehension")
    ? undefined
    : normalise(substitute(whole, condition), () => true);
}
