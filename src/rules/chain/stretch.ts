/**
 * Constant limits on the length of every run, where a run is made of items that meet one condition
 * or, with a graph for each item of a table, that lie in that item's class of values. The states
 * (class, length so far) that lie on a solution are kept for each position, a word at a time, and
 * a value stays while its class has one. That is domain consistent on a path (Hellsten, Pesant and
 * van Beek), and costs a few word operations for each position whose states change.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { isPlainVariable, isVariable, mentions } from "../../analysis/terms.js";
import type { Binder, Condition } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { expr, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { declareFlags, declareRow } from "./columns.js";
import { runLimitsOf, speaksOfSizes, type RunLimit } from "./run-limits.js";
import { hasOneOwnVariable, memberCondition, type Sequence } from "./sequence.js";
import { mapItems, valueClassOf, type ValueClass } from "./value-class.js";
import { quoted } from "./weaker.js";

interface Stretched {
  readonly sequence: Sequence;
  readonly limits: readonly RunLimit[];
}

function classCode(scope: Scope, { sequence, limits }: Stretched, ranges: Expr): Expr {
  const tightest = (side: RunLimit["side"], pick: Expr, none: Expr): Expr => {
    const lengths = limits.filter((it) => it.side === side).map((it) => scope.value(it.length));
    return lengths.length > 1 ? expr`Math.${pick}(${lengths})` : (lengths[0] ?? none);
  };
  const longest = tightest("longest", expr`min`, countOf(scope, sequence.first.collection));
  return expr`{ ranges: ${ranges}, shortest: ${tightest("shortest", expr`max`, expr`0`)}, longest: ${longest} }`;
}

function postClasses(
  { circular, loops }: Sequence,
  row: Expr,
  classes: Expr,
  fallback: Expr,
): Stmts {
  const options = expr`{ circular: ${circular}, loops: ${loops} }`;
  return stmts`return postStretch(store, ${row}, ${classes}, ${options}) ?? ${fallback};`;
}

function asMatch(
  { sequence, limits }: Stretched,
  isExact: boolean,
  fact: string,
): Omit<Match, "emit"> {
  const covers = [...new Set(limits.filter((it) => it.exact).map((it) => it.property))];
  const isWhole = isExact && !sequence.circular && limits.every((it) => it.exact);
  return {
    name: "run lengths",
    facts: [
      "Arcs join neighbours only.",
      fact,
      `Every run has constant limits, by ${quoted(limits.map((it) => it.property))}.`,
    ],
    algorithms: [
      {
        name: "tables over class and run length, a word at a time",
        cost: "O(s / 32) for each position that changes, with s states",
        strength: "fast",
      },
    ],
    because: "a cut through the tables, near the change",
    covers,
    suffices: isExact && limits.every((it) => it.exact),
    consistency: isWhole ? { full: "domain", fast: "domain" } : NO_CLAIM,
  };
}

function byFlags(stretched: Stretched, member: Condition): Match {
  const { sequence } = stretched;
  const isExact = hasOneOwnVariable(member, sequence.first);
  return {
    ...asMatch(stretched, isExact, "An arc asks the same of both its ends."),
    emit: (scope, fallback) =>
      lines(
        declareFlags(scope, sequence.first, member),
        postClasses(
          sequence,
          expr`flags`,
          expr`[${classCode(scope, stretched, expr`[[1, 1]]`)}]`,
          fallback(),
        ),
      ),
  };
}

function byClasses(
  stretched: Stretched,
  owner: Binder,
  { key, ranges, disjoint }: ValueClass,
): Match {
  const { sequence } = stretched;
  const isExact = disjoint && isPlainVariable(key) && hasOneOwnVariable(key, sequence.first);
  const fact = `In each graph, an arc asks that both its ends lie in the values of \`${owner.name}\`.`;
  return {
    ...asMatch(stretched, isExact, fact),
    takesForEach: true,
    emit(scope, fallback) {
      const classes = mapItems(scope, owner, (inner) => classCode(inner, stretched, ranges(inner)));
      return stmts`
        ${declareRow(scope, sequence.first, key, fallback)}
        const classes = ${classes};
        ${postClasses(sequence, expr`row`, expr`classes`, fallback())}`;
    },
  };
}

export function matchStretch(
  { forEach, properties }: AnalysedGraph,
  { facts }: AnalysedDefinition,
  sequence: Sequence,
): Match | undefined {
  const member = memberCondition(sequence);
  // Without loops, a circuit of one item still has one.
  if (!member || !isVariable(member) || (sequence.circular && !sequence.loops)) return undefined;
  const limits = properties.flatMap((property) => runLimitsOf(sequence, property));
  if (limits.length === 0) return undefined;
  const stretched = { sequence, limits };
  const isShared = forEach && !mentions(sequence.first.collection, forEach.name);
  const values = isShared && valueClassOf(member, sequence.first, forEach, facts);
  if (values) return byClasses(stretched, forEach, values);
  // The tables of `postRunSizes` see these limits together with whatever else is said of the sizes.
  const isWhole = properties.every(
    (property) =>
      !speaksOfSizes(sequence, property) ||
      limits.some((limit) => limit.exact && limit.property === property),
  );
  return isWhole || sequence.circular ? byFlags(stretched, member) : undefined;
}
