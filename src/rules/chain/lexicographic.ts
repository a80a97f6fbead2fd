/**
 * A path through the items, each of which also has an arc to one last vertex, and a property that
 * asks whether the first item reaches that vertex. It does if some item exits and all before it
 * step onward, which is how the lexicographic orders are described. Items that cannot exit must
 * step, up to the first that can; that one must exit or step, and must exit if no later item can
 * finish. Its exit supports every later value, so this is domain consistent. The position of that
 * item only advances; a run costs O(1) plus the later items that can step but not exit.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import * as build from "../../analysis/build.js";
import { differenceOf, linearise, sameValue } from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { boundsOn } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Comprehension, Condition, Expression } from "../../check/definition.js";
import { enforce, status } from "../../code/conditions.js";
import { test } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { countOf, stored } from "../../code/tables.js";
import { lines, must, repeat, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";
import { NO_CLAIM, type Match, type Miss } from "../rule.js";
import { byCases, casesOf, simplified } from "./cases.js";
import { isOwnedBy } from "./sequence.js";

const { allOf, anyOf, binary, compare, integer, keyOfItem } = build;

/** Each condition speaks of `item`. Running past the last item succeeds or not, by `pastEnd`. */
interface Scan {
  readonly item: Binder;
  readonly exit: Condition;
  readonly exitOrStep: Condition;
  readonly pastEnd: boolean;
}

/** What a derived collection of one part puts in an attribute. */
function contentOf({ type, parts }: Comprehension, attribute: string): Expression | undefined {
  const position = type.attributes.findIndex(({ name }) => name === attribute);
  const isNumber = ["int", "dvar"].includes(type.attributes[position]?.type.kind);
  return isNumber && parts.length === 1 ? (parts[0].values[position] as Expression) : undefined;
}

/** If the attribute is each item's position plus a number, that number. */
function shiftOf({ collection }: Binder, attribute: string): number | undefined {
  if (attribute === "key") return 0;
  if (collection.kind !== "comprehension") return undefined;
  const content = contentOf(collection, attribute);
  const [{ binders, where }] = collection.parts;
  if (!content || binders.length !== 1) return undefined;
  const key = keyOfItem(binders[0].name);
  // Such a condition cuts the end off, and moves no item.
  const keepsPrefix = build.conjunctsOf(where ?? build.TRUE).every((part) => {
    if (part.kind !== "compare" || part.operator !== "<=") return false;
    return terms.sameTerm(part.left, key) && !terms.mentions(part.right, binders[0].name);
  });
  const { constant } = linearise(content);
  return keepsPrefix && sameValue(content, binary(key, "+", integer(constant)))
    ? constant
    : undefined;
}

/** The ends of an arc, read from the item that it leaves. */
class Ends {
  readonly item: Binder;

  constructor(
    private readonly graph: AnalysedGraph,
    private readonly last: Comprehension,
  ) {
    this.item = { name: graph.ends[0].name, collection: graph.inputs[0] };
  }

  ofItem(attribute: string, offset: number): Expression {
    const { item } = this;
    const key = keyOfItem(item.name);
    const shift = shiftOf(item, attribute);
    if (shift !== undefined) return binary(key, "+", integer(shift + offset));
    const own = build.attributeOf(item, attribute);
    if (offset === 0 || own.kind !== "attribute") return own;
    const index = binary(key, "+", integer(offset));
    return { ...own, item: { kind: "indexed", collection: item.collection, index } };
  }

  ofLast(attribute: string): Expression | undefined {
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
    const { collection } = this.item;
    const sources = collection.kind === "comprehension" ? collection.parts[0].binders : [];
    const isBeyond =
      sizes.length === 1 &&
      sizes[0].factor === 1 &&
      [this.item, ...sources].some((it) =>
        terms.sameTerm(sizes[0].atom, build.sizeOf(it.collection)),
      );
    return (
      sameValue(own, to) && (sizes.length === 0 ? constant <= shift : isBeyond && constant > shift)
    );
  }
}

/** A linear inequality can only be lost through one bound of each variable. */
function watchForLoss(scope: Scope, conditions: readonly Condition[]): Code {
  const statements = conditions.flatMap((condition) => {
    const isOrder = condition.kind === "compare" && condition.operator === "<=";
    const parts = isOrder
      ? differenceOf(condition).terms.filter((t) => terms.isVariable(t.atom))
      : [];
    const watches = parts.map(({ factor, atom }) =>
      terms.isPlainVariable(atom)
        ? `store.watch(self, ${stored(scope, atom)}, ${factor > 0 ? "ON_MIN" : "ON_MAX"});`
        : "",
    );
    return isOrder && watches.every(Boolean) ? watches : [watch(scope, condition, "self")];
  });
  return lines(...new Set(statements));
}

function emitScan(scope: Scope, { item, exit, exitOrStep, pastEnd }: Scan): Code {
  const n = countOf(scope, item.collection);
  const inner = scope.at(item, "i");
  const can = (condition: Condition): Code =>
    byCases(inner, condition, (part) =>
      terms.isVariable(part) ? `${status(inner, part)} !== FAILS` : test(inner, part),
    );
  const keep = (condition: Condition): Code =>
    byCases(inner, condition, (part) => enforce(inner, part));
  const exits = byCases(inner, exit, (part) => `${status(inner, part)} === HOLDS`);
  const watches = watchForLoss(inner, [...casesOf(exit), ...casesOf(exitOrStep)]);
  const run = `let i = store.get(position);
    for (; i < ${n} && !canExit(i); i++) ${must(keep(exitOrStep))}
    if (i === ${n}) return ${pastEnd ? "store.retire()" : "false"};
    if (i !== store.get(position)) store.set(position, i);
    if (${exits}) return store.retire();
    return canFinish(i + 1) ? ${keep(exitOrStep)} : ${keep(exit)};`;
  return lines(
    "const position = store.allocate(1);",
    `const canExit = (i: number): boolean => ${can(exit)};`,
    `const canFinish = (from: number): boolean => {
      for (let i = from; i < ${n}; i++) {
        if (canExit(i)) return true;
        if (!(${can(exitOrStep)})) return false;
      }
      return ${pastEnd};
    };`,
    `${watches && "const self = "}store.propagator(CHEAP, () => {\n${run}\n});`,
    watches && repeat("i", n, watches),
    "return true;",
  );
}

/** Whether status and enforcement see every value: one variable, or a plain comparison of two. */
function isExact(condition: Condition, item: Binder): boolean {
  const variables = terms.scalarVariables(condition);
  if (!variables?.every((x) => isOwnedBy(x, item))) return false;
  if (variables.length <= 1) return true;
  if (condition.kind !== "compare" || condition.operator !== "<=") return false;
  return differenceOf(condition).terms.every(
    ({ atom }) => !terms.isVariable(atom) || terms.isPlainVariable(atom),
  );
}

export function matchLexicographic(graph: AnalysedGraph): Match[] | Miss | undefined {
  const generator = soleGenerator(graph);
  const [bound] = boundsOn(graph, "path_from_to");
  if (generator?.kind !== "product" || bound?.parameter.kind !== "path_from_to") return undefined;
  const [along, within] = generator.within ?? [];
  const last = graph.inputs[1];
  const isPath = along?.kind === "path" && terms.sameTerm(along.arity, integer(2));
  const isOne =
    last.kind === "comprehension" &&
    last.parts.length === 1 &&
    last.parts[0].binders.length === 0 &&
    !last.parts[0].where;
  if (!isPath || !within || !isOne || generator.comparison || generator.symmetric) {
    return {
      reason: "The arcs are not those of a path, with an arc from each item to one last vertex",
      closeness: 2,
    };
  }
  const ends = new Ends(graph, last);
  const { item } = ends;
  const { label, from, to, vertex } = bound.parameter;
  const isLabelled =
    vertex.side === "either" &&
    label.kind === "attribute" &&
    [from, to].every((end) => end.kind !== "set" && !("type" in end && end.type.kind === "sint")) &&
    ends.joinsFirstToLast(label.name, from as Expression, to as Expression);
  const [step, exit] = [ends.arc("next"), ends.arc("last")];
  if (!isLabelled || !step || !exit || bound.property.kind !== "condition") {
    return {
      reason: "The path is not known to lead from the first item to the last vertex",
      closeness: 3,
    };
  }
  if (terms.isVariable(bound.limit)) {
    return { reason: "Whether the path must exist depends on a variable", closeness: 3 };
  }
  const { property } = bound;
  const allows = (found: number): Condition =>
    normalise(
      terms.rewrite(property.condition, (term) =>
        term.kind === "parameter" ? integer(found) : undefined,
      ),
      () => true,
    );
  // The last item has no step, and running past it fails anyway.
  const isLast = compare(keyOfItem(item.name), "=", build.sizeOf(item.collection));
  const readsNext = terms.contains(step, "indexed");
  const either = anyOf([exit, readsNext ? allOf([negate(isLast), step]) : step]);
  const reaching: Scan = { item, exit, exitOrStep: either, pastEnd: false };
  const missing: Scan = { item, exit: negate(either), exitOrStep: negate(exit), pastEnd: true };
  const isWhole = [exit, either].flatMap(casesOf).every((part) => isExact(part, item));
  return [
    {
      name: "first difference",
      facts: [
        "The items form a path, and each has an arc to one last vertex.",
        `\`${property.text}\` asks whether an item takes that arc while all before it stay on the path.`,
      ],
      algorithms: [
        {
          name: "scan from the first item that can leave the path",
          cost: "at most O(n) per change",
          strength: "fast",
        },
      ],
      covers: [property],
      consistency: isWhole ? { full: "domain", fast: "domain" } : NO_CLAIM,
      emit(scope) {
        const branch = (when: Code, scan: Scan): Code => {
          if (when === "false") return "";
          return when === "true"
            ? emitScan(scope, scan)
            : `if (${when}) {\n${emitScan(scope, scan)}\n}`;
        };
        const [onlyPresent, onlyAbsent] = [
          test(scope, allOf([allows(1), negate(allows(0))])),
          test(scope, allOf([allows(0), negate(allows(1))])),
        ];
        const isDecided = [onlyPresent, onlyAbsent].includes("true");
        return lines(
          branch(onlyPresent, reaching),
          branch(onlyAbsent, missing),
          !isDecided && `return ${test(scope, allows(1))};`,
        );
      },
    },
  ];
}
