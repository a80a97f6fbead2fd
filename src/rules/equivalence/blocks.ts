/** Calls that say of two values that one block of a partition, and no other, holds them. */
import { analyse } from "../../analysis/analyse.js";
import { allOf, compare, integer, parameter } from "../../analysis/build.js";
import { soleGenerator } from "../../analysis/lower.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Call, Condition, Value } from "../../check/definition.js";

/** An item's key is the position of the only item of `binder` that passes the test. */
export interface Block {
  readonly binder: Binder;
  readonly test: Condition;
}

/** Puts the arguments of the call in place of the callee's, if they are spelt alike inside. */
function inCaller<T>({ callee, arguments: values }: Call, root: T): T | undefined {
  const fits = callee.arguments.every(({ type }, i) => {
    const value = values[i];
    if (type.kind !== "collection") return true;
    return terms.isReference(value) && JSON.stringify(value.type) === JSON.stringify(type);
  });
  const passed = (name: string): Value =>
    values[callee.arguments.findIndex((argument) => argument.name === name)];
  return fits
    ? terms.rewrite(root, (term) => (term.kind === "argument" ? passed(term.name) : undefined))
    : undefined;
}

/**
 * The callee has the product of two items with some constant blocks, where both items and one block
 * remain. Then each item is in exactly one block, and it is the same, whether or not blocks overlap.
 */
export function asSameBlock(link: Condition, ...ends: Binder[]): [Block, Block] | undefined {
  if (link.kind !== "call" || link.omits) return undefined;
  const { graphs, restrictions } = analyse(link.callee);
  if (graphs.length !== 1 || restrictions.length > 0) return undefined;
  const graph = graphs[0].literal;
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" || generator.comparison || generator.within) return undefined;
  if (generator.symmetric || graph.forEach || graph.ends.length !== 2) return undefined;
  const [item, block] = graph.ends;
  const wanted = [
    compare(parameter("nsource"), "=", integer(2)),
    compare(parameter("nsink"), "=", integer(1)),
  ];
  const says = (condition: Condition): boolean =>
    graph.properties.some((p) => p.kind === "condition" && terms.sameTerm(p.condition, condition));
  if (graph.properties.length !== 2 || !wanted.every(says)) return undefined;
  const pair = item.collection;
  if (pair.kind !== "comprehension" || pair.parts.length !== 2) return undefined;
  if (pair.parts.some(({ binders, where }) => binders.length > 0 || where)) return undefined;
  if (block.collection.kind !== "argument" || terms.isVariable(block.collection)) return undefined;
  const name = "block''";
  const found = pair.parts.map(({ values }) => {
    const test = terms.rewrite(graph.arc, (term) => {
      if (term.kind !== "attribute" || term.item.kind !== "bound") return undefined;
      if (term.item.name !== item.name) return undefined;
      return values[pair.type.attributes.findIndex((it) => it.name === term.name)];
    });
    // A binder of the callee's could capture a name of the caller's.
    const binds = terms.subterms(test).some((it) => "binder" in it && isEnd(it.binder.name));
    if (binds || terms.mentions(test, item.name)) return undefined;
    const renamed = { binder: { ...block, name }, test: terms.renameItem(test, block.name, name) };
    return inCaller(link, renamed);
  });
  function isEnd(binder: string): boolean {
    return ends.some((end) => end.name === binder);
  }
  const [first, second] = ends.map((end, i) =>
    found.find((it) => {
      if (!it || terms.freeNames(it.binder.collection).some(isEnd)) return false;
      return terms.mentions(it.test, end.name) && !terms.mentions(it.test, ends[1 - i].name);
    }),
  );
  return first && second && terms.scalarVariables(allOf([first.test, second.test]))?.length === 2
    ? [first, second]
    : undefined;
}
