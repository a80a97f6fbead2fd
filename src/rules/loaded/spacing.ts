/**
 * Reads a condition on two items as: one comes some constant gap after the other, unless constants
 * excuse the pair, a guard one of the items, or their keys differ. The reading may say less than
 * the condition does, so it serves rules that only add pruning.
 */
import { allOf, conjunctsOf } from "../../analysis/build.js";
import { casesOf } from "../../analysis/cases.js";
import * as linear from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Compare, Condition, Expression } from "../../check/definition.js";

/** Distributing the connectives of one conjunct stops at this many branches. */
const MOST_BRANCHES = 16;

/** Where the constants of `when` hold, the later item starts at least `gap` after the `end`. */
export interface Way {
  readonly when: Condition;
  /** The first end of the arc is the earlier. */
  readonly forward: boolean;
  readonly gap: Expression;
}

/** Unless one of the constant `excuses` holds, one of the ways does. */
export interface Choice {
  readonly excuses: readonly Condition[];
  readonly ways: readonly Way[];
}

/** What is no constant speaks of the first item. The `end` has no constant part: it may be the start. */
export interface Spacing {
  readonly start: Expression;
  readonly end: Expression;
  readonly key?: Expression;
  readonly guards: readonly Condition[];
  readonly choices: readonly Choice[];
}

type Precedence = Omit<Way, "when"> & Pick<Spacing, "start" | "end">;

function branchesOf(condition: Condition): Condition[][] | undefined {
  const cases = condition.kind === "compare" ? casesOf(condition) : undefined;
  if (cases) return branchesOf(cases);
  const splits =
    (condition.kind === "and" || condition.kind === "or") && terms.isVariable(condition);
  if (!splits) return [[condition]];
  const parts = condition.operands.map(branchesOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (condition.kind === "or") return parts.flat();
  if (parts.reduce((count, part) => count * part.length, 1) > MOST_BRANCHES) return undefined;
  return parts.reduce((all, part) => all.flatMap((a) => part.map((b) => [...a, ...b])));
}

class Reader {
  constructor(
    private readonly a: string,
    private readonly b: string,
  ) {}

  read(clause: Condition): Spacing | undefined {
    const excuses: Condition[] = [];
    const guards: Condition[] = [];
    const keys: Expression[] = [];
    const ways: (Precedence & Way)[] = [];
    for (const branch of branchesOf(clause) ?? []) {
      const when = allOf(branch.filter((it) => !terms.isVariable(it)));
      const said = branch.filter(terms.isVariable);
      const comparisons = said.filter((it) => it.kind === "compare");
      const [precedence] = comparisons.flatMap((it) => this.precedence(it) ?? []);
      const [key] = comparisons.flatMap((it) => this.key(it) ?? []);
      const escape = said.find((it) => !terms.mentions(it, this.a) || !terms.mentions(it, this.b));
      if (said.length === 0) excuses.push(when);
      else if (precedence) ways.push({ ...precedence, when });
      else if (key) keys.push(key);
      else if (escape) guards.push(negate(normalise(this.ofFirst(escape), () => true)));
      else return undefined;
    }
    const [key, ...otherKeys] = terms.uniqueTerms(keys);
    if (otherKeys.length > 0 || new Set(ways.map(({ forward }) => forward)).size < 2)
      return undefined;
    const [{ start, end }] = ways;
    if (!ways.every((way) => terms.sameTerm(way.start, start) && terms.sameTerm(way.end, end)))
      return undefined;
    return { start, end, key, guards: terms.uniqueTerms(guards), choices: [{ excuses, ways }] };
  }

  private ofFirst<T>(term: T): T {
    return terms.renameItem(term, this.b, this.a);
  }

  private precedence(comparison: Compare): Precedence | undefined {
    const [times, gap] = linear.partition(linear.differenceOf(comparison), terms.isVariable);
    const [later, earlier] = linear.partition(times, (atom) =>
      times.terms.some((term) => term.atom === atom && term.factor < 0),
    );
    const [start, end] = [linear.scale(later, -1), earlier].map(linear.fromLinear);
    if (comparison.operator !== "<=" || !terms.isPlainVariable(start)) return undefined;
    const forward = terms.mentions(start, this.b);
    const [first, second] = forward ? [this.a, this.b] : [this.b, this.a];
    const owns = (time: Expression, own: string, other: string): boolean =>
      terms.mentions(time, own) && !terms.mentions(time, other);
    if (!owns(end, first, second) || !owns(start, second, first)) return undefined;
    const own = { start: this.ofFirst(start), end: linear.canonical(this.ofFirst(end)) };
    return { ...own, forward, gap: linear.fromLinear(gap) };
  }

  private key(comparison: Compare): Expression | undefined {
    const sides = comparison.operator === "!=" && linear.separate(comparison, this.a, this.b);
    if (!sides || !terms.isPlainVariable(sides.first)) return undefined;
    return linear.sameOfEach(sides.first, this.a, sides.second, this.b) ? sides.first : undefined;
  }
}

export function findSpacing(arc: Condition, [a, b]: readonly Binder[]): Spacing | undefined {
  const reader = new Reader(a.name, b.name);
  const [first, ...others] = conjunctsOf(arc).flatMap((clause) => reader.read(clause) ?? []);
  if (!first) return undefined;
  const outline = ({ start, end, key, guards }: Spacing): string =>
    [start, end, key, allOf(guards)].map((term) => term && terms.keyOf(term)).join();
  const alike = [first, ...others.filter((other) => outline(other) === outline(first))];
  return { ...first, choices: alike.flatMap(({ choices }) => choices) };
}
