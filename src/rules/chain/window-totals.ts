/** Reads a condition on a window as limits on counts and sums, looking into the definitions it calls. */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import * as build from "../../analysis/build.js";
import {
  differenceOf,
  fromLinear,
  linearise,
  partition,
  sameValue,
  scale,
} from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import { normalise } from "../../analysis/normalise.js";
import { boundsOn, type ParameterBound } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type * as ir from "../../check/definition.js";
import { inlinedGraphs } from "./inline.js";

export interface Windows {
  /** Ranges over the whole sequence. */
  readonly item: ir.Binder;
  readonly length: ir.Expression;
  /** The name of a window, or else those of its ends. */
  readonly name: string | undefined;
  readonly ends: readonly ir.Binder[];
}

/** A limit on the sum over a window of what each item adds. */
export interface WindowTotal {
  /** There is such a sum for each item of this collection. */
  readonly forEach?: ir.Binder;
  /** Speaks of `Windows.item`. An item adds 1 if it meets a condition, or else its value. */
  readonly share: { readonly meets: ir.Condition } | { readonly value: ir.Expression };
  readonly operator: ParameterBound["operator"];
  readonly limit: ir.Expression;
}

export interface Reading {
  readonly totals: readonly WindowTotal[];
  /** The condition says no more than the totals do. */
  readonly exact: boolean;
}

function isWindow(term: terms.Term, { name }: Windows): boolean {
  return term.kind === "local" && term.name === name;
}

/** The term with the size of a window put in, unless it says more of the window or its ends. */
function outsideWindow<T extends terms.Term>(root: T, windows: Windows): T | undefined {
  const sized = terms.rewrite(root, (term) =>
    term.kind === "size" && isWindow(term.collection, windows) ? windows.length : undefined,
  );
  const names = [windows.name, ...windows.ends.map(({ name }) => name)];
  return terms.freeNames(sized).some((name) => names.includes(name)) ? undefined : sized;
}

/** What is said of a member of a window, said of an item. Its key would count within the window. */
function ofItem<T extends terms.Term>(root: T, member: string, windows: Windows): T | undefined {
  const usesKey = terms
    .subterms(root)
    .some((term) => terms.sameTerm(term, build.keyOfItem(member)));
  return usesKey
    ? undefined
    : outsideWindow(terms.renameItem(root, member, windows.item.name), windows);
}

function fromComparison(comparison: ir.Compare, windows: Windows): WindowTotal[] | undefined {
  const [own, rest] = partition(differenceOf(comparison), (atom) => !outsideWindow(atom, windows));
  const sign = Math.sign(own.terms[0]?.factor ?? 0);
  const summed = scale(own, sign);
  const [first] = summed.terms;
  const { operator } = comparison;
  if (!first || (typeof operator !== "string" && sign < 0)) return undefined;
  let value: ir.Expression | undefined;
  if (windows.name === undefined) {
    const shares = windows.ends.map(({ name }) => {
      const [part] = partition(summed, (atom) => terms.mentions(atom, name));
      return ofItem(fromLinear(part), name, windows);
    });
    const [share] = shares;
    if (share && shares.every((other) => other && sameValue(other, share))) value = share;
  } else if (summed.terms.length === 1 && first.factor === 1 && first.atom.kind === "aggregate") {
    const { binders, where, operator: aggregator } = first.atom;
    const isSum = aggregator === "sum" && binders.length === 1 && !where;
    if (isSum && isWindow(binders[0].collection, windows)) {
      value = ofItem(first.atom.value, binders[0].name, windows);
    }
  }
  const limit = outsideWindow(fromLinear(scale(rest, -sign)), windows);
  if (!value || !limit) return undefined;
  const turned = operator === "<=" && sign < 0 ? ">=" : (operator as WindowTotal["operator"]);
  return [{ share: { value }, operator: turned, limit }];
}

function fromBound(
  graph: AnalysedGraph,
  { parameter, operator, limit }: ParameterBound,
  windows: Windows,
): WindowTotal[] {
  const [{ name }, other = { name }] = graph.ends;
  // Both ends of a loop are one member.
  const ofEnd = <T extends terms.Term>(term: T): T | undefined =>
    ofItem(terms.renameItem(term, other.name, name), name, windows);
  const most = limit.kind === "initialArcs" ? windows.length : outsideWindow(limit, windows);
  let share: WindowTotal["share"] | undefined;
  if (parameter.kind === "narc") {
    const meets = ofEnd(graph.arc);
    share = meets && { meets: normalise(meets, () => true) };
  } else if (terms.sameTerm(graph.arc, build.TRUE)) {
    let value: ir.Expression | undefined;
    if (parameter.kind === "sum") value = ofItem(parameter.value, parameter.vertex.name, windows);
    if (parameter.kind === "sum_weight_arc") value = ofEnd(parameter.weight);
    share = value && { value };
  }
  return share && most ? [{ forEach: graph.forEach, share, operator, limit: most }] : [];
}

function fromCall(call: ir.Call, windows: Windows, caller: AnalysedDefinition): Reading {
  const graphs = inlinedGraphs(call, caller.source);
  const totals = (graphs ?? []).flatMap((graph) => {
    const { inputs, ends, forEach, assumptions } = graph;
    const isCounted =
      ["self", "loop"].includes(`${soleGenerator(graph)?.kind}`) &&
      inputs.length === 1 &&
      ends.length > 0;
    const isPlain =
      assumptions.length === 0 && (!forEach || outsideWindow(forEach.collection, windows));
    if (!isCounted || !isPlain || !isWindow(inputs[0], windows)) return [];
    return boundsOn(graph).flatMap((bound) => fromBound(graph, bound, windows));
  });
  const exact =
    graphs?.flatMap(({ properties }) => properties).length === totals.length &&
    call.callee.restrictions.every(({ precondition }) => precondition);
  return { totals, exact };
}

/** Whether the limit is a constant, or one variable plus a constant, on one or both sides. */
function isUsable({ operator, limit }: WindowTotal): boolean {
  const [own, ...others] = partition(linearise(limit), terms.isVariable)[0].terms;
  const isPlain =
    !own || (others.length === 0 && own.factor === 1 && terms.isPlainVariable(own.atom));
  return operator !== "!=" && isPlain;
}

export function readWindows(
  arc: ir.Condition,
  windows: Windows,
  caller: AnalysedDefinition,
): Reading {
  const readings = build.conjunctsOf(arc).map((conjunct): Reading => {
    if (conjunct.kind === "call" && !conjunct.omits) return fromCall(conjunct, windows, caller);
    const totals = conjunct.kind === "compare" ? fromComparison(conjunct, windows) : undefined;
    return { totals: totals ?? [], exact: totals !== undefined };
  });
  const totals = readings.flatMap((reading) => reading.totals);
  return {
    totals: totals.filter(isUsable),
    exact: readings.every(({ exact }) => exact) && totals.every(isUsable),
  };
}
