/** Reads the condition on a set of vertices as one on aggregates over it, through any calls. */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, compare, conjunctsOf, integer } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type {
  Aggregate,
  Binder,
  Condition,
  Expression,
  Loops,
  Reference,
} from "../../check/definition.js";
import { measure } from "../equivalence/measures.js";
import { isMiss, readClasses } from "../equivalence/relation.js";
import { besidesDistinct, translateClique } from "../equivalence/translate.js";
import { asSums, inline } from "../loaded/inline.js";
import { SumReader, type Share } from "../loaded/sums.js";
import { localVariable } from "./gates.js";

/** A method of `Selection`, on what each member gives, and the variable that stands for its result. */
export interface SetAggregate extends Share {
  readonly operator: Aggregate["operator"];
  readonly local: Reference;
}

export interface SetCondition {
  /** It mentions the set only through the aggregates' variables. */
  readonly condition: Condition;
  readonly aggregates: readonly SetAggregate[];
  /** Constant conditions without which it does not say what the written one does. */
  readonly assumptions: readonly Condition[];
}

const ONE = integer(1);

function aggregate(operator: "sum" | "nval", loops: Loops, value: Expression): Aggregate {
  return { kind: "aggregate", operator, binders: loops.binders, where: loops.where, value };
}

/** A callee's clique of equal keys as a condition on how many keys there are. */
function asKeyCount(graph: AnalysedGraph, facts: Facts): Condition | undefined {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "clique" || graph.ends.length !== 2 || graph.forEach) return undefined;
  if (graph.inputs.length > 1 || graph.assumptions.length > 0) return undefined;
  const forced = graph.properties.length === 1 ? forcedArc(graph) : undefined;
  const found = readClasses(
    forced ? negate(forced.arc) : graph.arc,
    graph,
    generator.comparison,
    facts,
  );
  if (isMiss(found) || found.key.parts.length !== 1) return undefined;
  const { key, pairing } = found;
  const loops = { binders: [key.binder], where: key.guard };
  const [classes, present] = [aggregate("nval", loops, key.parts[0]), aggregate("sum", loops, ONE)];
  const distinct = compare(classes, "=", present);
  if (forced) return pairing.loops ? undefined : distinct;
  const translation = translateClique(graph, pairing, measure("present"));
  if (translation.size < graph.properties.length) return undefined;
  const conditions = [...translation.values()].flat().map((it) => {
    const rest = besidesDistinct(it, measure("present"));
    return rest ? allOf([distinct, rest]) : it;
  });
  const counted = terms.replaceTerm(allOf(conditions), measure("classes"), classes);
  const condition = terms.replaceTerm(counted, measure("present"), present);
  return terms.freeNames(condition).length === 0 ? condition : undefined;
}

/** A quantifier over the set, or `distinct` on it, as a comparison of aggregates. */
function asComparison(term: terms.Term, set: string): Condition | undefined {
  if (term.kind === "distinct" && term.values.length === 1) {
    return compare(aggregate("nval", term, term.values[0]), "=", aggregate("sum", term, ONE));
  }
  if (term.kind !== "forall" && term.kind !== "exists") return undefined;
  if (!terms.mentions(term.binder.collection, set)) return undefined;
  const where = term.kind === "forall" ? negate(term.body) : term.body;
  const count = aggregate("sum", { binders: [term.binder], where }, ONE);
  return compare(count, term.kind === "forall" ? "<=" : ">", integer(0));
}

/** `set` names the local collection, one of whose items is `member`. */
export function readAggregates(
  written: Condition,
  set: string,
  member: Binder,
): SetCondition | undefined {
  const reader = new SumReader(set, member);
  const aggregates: SetAggregate[] = [];
  const assumptions: Condition[] = [];
  const variableOf = ({ operator, ...loops }: Aggregate): Reference | undefined => {
    const share =
      operator === "first" || operator === "last"
        ? undefined
        : reader.shareOf(loops, loops.value, operator === "sum");
    if (!share) return undefined;
    const isSame = (it: SetAggregate): boolean =>
      it.operator === operator &&
      terms.sameTerm(it.height, share.height) &&
      terms.sameTerm(it.filter, share.filter);
    const local = localVariable(`${operator} ${aggregates.length}`);
    if (!aggregates.some(isSame)) aggregates.push({ ...share, operator, local });
    return aggregates.find(isSame)!.local;
  };
  const read = (root: Condition): Condition =>
    terms.rewrite(root, (term) => {
      if (!terms.mentions(term, set)) return term;
      if (term.kind === "aggregate") return variableOf(term) ?? term;
      if (term.kind === "size") {
        const binders = [{ name: "counted'", collection: term.collection }];
        return variableOf(aggregate("sum", { binders }, ONE)) ?? term;
      }
      const meaning =
        term.kind === "call" &&
        inline(term, set, (graph, facts) => asSums(graph) ?? asKeyCount(graph, facts));
      if (meaning) assumptions.push(...meaning.assumptions);
      const restated = meaning ? normalise(meaning.condition, () => true) : asComparison(term, set);
      // What binds a name of its own is not looked into: an aggregate there could mention that name.
      const isConnective = [
        "and",
        "or",
        "iff",
        "not",
        "compare",
        "binary",
        "unary",
        "member",
        "conditional",
      ];
      return restated ? read(restated) : isConnective.includes(term.kind) ? undefined : term;
    });
  const condition = allOf(conjunctsOf(normalise(read(written), () => true)));
  return terms.mentions(condition, set) ? undefined : { condition, aggregates, assumptions };
}
