/**
 * An inner function that several functions have moves to the top level, once. What it read of the
 * function around it becomes its first parameters.
 */
import { rewrite } from "../tree/fold.js";
import { isName } from "../tree/nodes.js";
import type { Expr, Name, NodeOf, Parameter, Stmts, TypeNode } from "../tree/nodes.js";
import { typeNamed } from "../tree/quote.js";
import { codeKey, countNodes, walk } from "../tree/walk.js";
import { substitute } from "./inline.js";
import { isResolved } from "./resolve.js";
import { declaredWithin } from "./share.js";
import { Usage } from "./usage.js";

type Declaration = NodeOf<"function">;

/** With more, its calls would be harder to read than a second copy. */
const MOST_PASSED = 6;

/** The class of `new C(…)`, and of `C.make(…)`. */
function classOf(value: Expr | undefined): TypeNode | undefined {
  // A call site has a type argument that only inference knows.
  if (value?.kind === "new" && value.callee.kind === "name" && !isName(value.callee, "CallSite"))
    return { kind: "namedType", name: value.callee.id, args: value.types };
  if (value?.kind !== "call" || value.callee.kind !== "member") return undefined;
  const { object } = value.callee;
  const maker = ["Relation", "SetDomain"].find((text) => isName(object, text));
  return maker ? typeNamed(maker) : undefined;
}

/** The types of the parameters and of the constants that a function starts with, where known. */
function typesIn({ parameters, body }: Declaration): Map<string, TypeNode | undefined> {
  const types = new Map<string, TypeNode | undefined>();
  for (const { target, type } of parameters) if (target.kind === "name") types.set(target.id, type);
  for (const node of body) {
    if (
      node.kind !== "declare" ||
      node.mutable ||
      node.target.kind !== "name" ||
      !node.target.isMadeUp
    )
      break;
    types.set(node.target.id, node.target.type ?? classOf(node.value));
  }
  return types;
}

interface Lifted {
  readonly inner: Declaration;
  readonly passed: readonly (Parameter & { target: Name })[];
  readonly meaning: string;
}

function lifted(inner: Declaration, outer: Declaration, topLevel: ReadonlySet<string>): Lifted[] {
  const own = declaredWithin(inner);
  const free = new Map<string, Name>();
  walk(inner, (node) => {
    if (node.kind === "name" && isResolved(node) && !own.has(node.id) && !topLevel.has(node.id))
      free.set(node.id, node);
  });
  const types = typesIn(outer);
  const passed = [...free.values()]
    .toSorted((a, b) => Number(!!a.isMadeUp) - Number(!!b.isMadeUp))
    .map((target) => ({ kind: "parameter", target, type: types.get(target.id) }) as const);
  if (passed.length > MOST_PASSED || passed.some(({ type }) => !type)) return [];
  passed.forEach(({ target }) => own.set(target.id, own.size));
  return [
    { inner, passed, meaning: codeKey([...passed, inner], ({ id }) => `${own.get(id) ?? id}`) },
  ];
}

export function lift(module: Stmts): Stmts {
  const outers = module.filter((node) => node.kind === "function");
  const topLevel = new Set(outers.map(({ name }) => name.id));
  const inners = outers.flatMap((outer) =>
    outer.body.flatMap((inner) =>
      inner.kind === "function" ? { inner, outer, size: countNodes(inner) } : [],
    ),
  );
  const candidates = inners
    .filter((it) => inners.some((other) => other.outer !== it.outer && other.size === it.size))
    .flatMap(({ inner, outer }) => lifted(inner, outer, topLevel));
  const repeated = candidates.filter((it) =>
    candidates.some((other) => other !== it && other.meaning === it.meaning),
  );
  if (repeated.length === 0) return module;
  const usage = new Usage(module);
  const moved = new Map(
    repeated
      .filter(({ inner }) => usage.isOnlyCalled(inner.name))
      .map((it) => [it.inner.name.id, it]),
  );
  if (moved.size === 0) return module;
  const firstLike = ({ meaning }: Lifted): Lifted | undefined =>
    [...moved.values()].find((it) => it.meaning === meaning);

  const shared = [...moved.values()]
    .filter((it) => firstLike(it) === it)
    .flatMap(({ inner, passed }) => {
      const renamed = passed.map(({ target }): [string, Name] => [
        target.id,
        { ...target, id: `${target.id}${inner.name.id}` },
      ]);
      return substitute(
        [{ ...inner, parameters: [...passed, ...inner.parameters] }],
        new Map(renamed),
      );
    });
  const rest = rewrite(module, (node) => {
    if (node.kind === "function") return moved.has(node.name.id) ? [] : undefined;
    const callee = node.kind === "call" && node.callee.kind === "name" && moved.get(node.callee.id);
    if (!callee) return undefined;
    const args = [...callee.passed.map(({ target }) => target), ...node.args];
    return { ...node, callee: (firstLike(callee) ?? callee).inner.name, args };
  });
  return [...rest, ...shared];
}
