/** Shorter and cheaper ways to say what the emitters say in general. */
import { not, rewrite } from "../tree/fold.js";
import { isFalse, isName, isTrue, numberIn } from "../tree/nodes.js";
import type { Expr, Node, NodeOf, Statement, Stmts } from "../tree/nodes.js";
import { expr, stmts } from "../tree/quote.js";
import { sum, summands } from "../tree/sum.js";
import { isPure, sameCode, type Tree } from "../tree/walk.js";

const STATUSES = ["FAILS", "UNKNOWN", "HOLDS"];

function statusIn(code: Expr): number {
  return STATUSES.findIndex((text) => isName(code, text));
}

/** The `x` of `HOLDS - x`, which is the status of the opposite. */
function opposed(code: Expr): Expr | undefined {
  const isOpposite = code.kind === "binary" && code.operator === "-" && isName(code.left, "HOLDS");
  return isOpposite ? code.right : undefined;
}

function argumentsOf(code: Expr, callee: string): readonly Expr[] | undefined {
  return code.kind === "call" && isName(code.callee, callee) ? code.args : undefined;
}

/** `total <= 0`, with what it subtracts on the right. */
function isNonPositive(total: Expr): Expr {
  const { terms, constant } = summands([1, total]);
  const side = (sign: number, extra = 0): Expr =>
    sum(...terms.flatMap(([k, value]) => (k * sign > 0 ? [[k * sign, value] as const] : [])), [
      1,
      extra,
    ]);
  if (terms.every(([factor]) => factor < 0)) return expr`${side(-1)} >= ${constant}`;
  if (constant === 1) return expr`${side(1)} < ${side(-1)}`;
  return expr`${side(1)} <= ${side(-1, -constant)}`;
}

/** A cheaper test of whether a status is the wanted one, if there is one. */
function hasStatus(status: Expr, wanted: number): Expr | undefined {
  const either = (code: Expr, it: number): Expr =>
    hasStatus(code, it) ?? expr`${code} === ${STATUSES[it]}`;
  if (statusIn(status) >= 0) return expr`${statusIn(status) === wanted}`;
  const inner = opposed(status);
  if (inner) return either(inner, 2 - wanted);
  if (status.kind === "conditional") {
    const { test, then, otherwise } = status;
    const [known, other, holds] =
      statusIn(then) >= 0 ? [then, otherwise, test] : [otherwise, then, not(test)];
    if (statusIn(known) < 0) return undefined;
    const rest = either(other, wanted);
    return statusIn(known) === wanted ? expr`${holds} || ${rest}` : expr`${not(holds)} && ${rest}`;
  }
  if (!isPure(status) || STATUSES[wanted] === "UNKNOWN") return undefined;
  const holds = STATUSES[wanted] === "HOLDS";
  const [min, max] = argumentsOf(status, "nonPositiveStatus") ?? [];
  if (min) return holds ? isNonPositive(max) : not(isNonPositive(min));
  const [store, x, value] = argumentsOf(status, "valueStatus") ?? [];
  return x && !holds ? expr`!${store}.has(${x}, ${value})` : undefined;
}

/** One atom that is compared with several. */
function amongAtoms({ left, right }: NodeOf<"binary">): Expr | undefined {
  const [atom, last] = argumentsOf(right, "sameAtom") ?? [];
  const [same, others] = argumentsOf(left, "sameAtom") ?? argumentsOf(left, "isOneOf") ?? [];
  if (!atom || !same || !sameCode(atom, same)) return undefined;
  return expr`isOneOf(${atom}, [${others.kind === "array" ? others.items : others}, ${last}])`;
}

function simplerBinary(node: NodeOf<"binary">): Expr | undefined {
  const { operator, left, right } = node;
  if (operator === "||") return amongAtoms(node);
  const inner = opposed(node);
  if (inner) return statusIn(inner) >= 0 ? expr`${STATUSES[2 - statusIn(inner)]}` : opposed(inner);
  if (operator !== "===" && operator !== "!==") return undefined;
  const test = statusIn(right) >= 0 ? hasStatus(left, statusIn(right)) : undefined;
  return test && (operator === "===" ? test : not(test));
}

/** The call in `if (!store.method(…)) return false;`, or in `store.method(…);`. */
function storeCall(code: Expr | undefined, method: string): readonly Expr[] | undefined {
  if (code?.kind !== "call" || code.callee.kind !== "member") return undefined;
  const { object, key } = code.callee;
  return isName(object, "store") && key.kind === "literal" && key.value === method
    ? code.args
    : undefined;
}

/** The test of `if (test) return value;`, if the value is this boolean. */
function exitTest(node: Statement, isValue: (value: Expr) => boolean): Expr | undefined {
  if (node.kind !== "if" || node.otherwise.length > 0) return undefined;
  const [first] = node.then;
  return first.kind === "return" && first.value && isValue(first.value) ? node.test : undefined;
}

function onlyWatches({ body }: NodeOf<"for">): boolean {
  return body.every((it) => it.kind === "evaluate" && storeCall(it.value, "watch"));
}

/** The bodies of two loops over one range in one loop, or undefined if they count differently. */
function fused(first: NodeOf<"for">, second: NodeOf<"for">): Stmts | undefined {
  const [a, b] = [first, second].map(({ start: [counter, other] }) =>
    counter?.kind === "declare" && !other && counter.value && numberIn(counter.value) === 0
      ? counter.target
      : undefined,
  );
  if (a?.kind !== "name" || b?.kind !== "name") return undefined;
  const [renamed] = rewrite([second], (node) =>
    node.kind === "name" && node.id === b.id ? a : undefined,
  ) as NodeOf<"for">[];
  const isAlike = sameCode({ ...first, body: [] }, { ...renamed, body: [] });
  return isAlike ? [{ ...first, body: [...first.body, ...renamed.body] }] : undefined;
}

/** Joins neighbouring loops over one range. The caller knows that the order of their steps is free. */
export function fuseLoops(body: Stmts): Stmts {
  const isFlat = (node: Statement): node is NodeOf<"for"> =>
    node.kind === "for" && node.body.every(({ kind }) => kind !== "declare");
  return shorter(body, (first, second) =>
    isFlat(first) && isFlat(second) ? fused(first, second) : undefined,
  );
}

/** One statement for two that follow each other. */
function joined(first: Statement, second: Statement): Stmts | undefined {
  if (first.kind === "for" && second.kind === "for") {
    return onlyWatches(first) && onlyWatches(second) ? fused(first, second) : undefined;
  }
  const [fails, failsNext] = [first, second].map((it) => exitTest(it, isFalse));
  if (second.kind === "return" && second.value) {
    const succeeds = exitTest(first, isTrue);
    if (isTrue(second.value) && fails && not(fails).kind === "call")
      return stmts`return ${not(fails)};`;
    if (isTrue(second.value) && succeeds && isPure(succeeds)) return [second];
    return undefined;
  }
  const [x, min] = storeCall(fails && not(fails), "setMin") ?? [];
  const [y, max] = storeCall(failsNext && not(failsNext), "setMax") ?? [];
  if (!x || !y || !sameCode(x, y) || numberIn(min) === undefined || !isPure(max)) return undefined;
  const store = ((not(fails as Expr) as NodeOf<"call">).callee as NodeOf<"member">).object;
  return stmts`if (!${store}.setRange(${x}, ${min}, ${max})) return false;`;
}

function shorter(body: Stmts, join = joined): Stmts {
  const result: Statement[] = [];
  for (const statement of body) {
    const both = result.length > 0 && join(result[result.length - 1], statement);
    if (both) result.splice(-1, 1, ...both);
    else result.push(statement);
  }
  return result.length === body.length ? body : result;
}

function simpler(node: Node): Tree | undefined {
  if (node.kind === "binary") return simplerBinary(node);
  if (node.kind === "if") {
    const [then, otherwise] = [shorter(node.then), shorter(node.otherwise)];
    return then === node.then && otherwise === node.otherwise
      ? undefined
      : { ...node, then, otherwise };
  }
  if (!("body" in node)) return undefined;
  const body = shorter(node.body);
  return body === node.body ? undefined : { ...node, body };
}

export function simplify(module: Stmts): Stmts {
  return rewrite(module, simpler);
}
