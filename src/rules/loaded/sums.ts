/** Reading the condition on a set of vertices as sums compared with limits, through any calls. */
import { allOf, conjunctsOf, integer, TRUE } from "../../analysis/build.js";
import { shareOf as splitShare } from "../../analysis/conditionals.js";
import * as linear from "../../analysis/linear.js";
import { mayBeUndefined, negate, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type {
  Binder,
  Compare,
  Comparison,
  Condition,
  Expression,
  Loops,
  Reference,
  Value,
} from "../../check/definition.js";
import { inline } from "./inline.js";

/** What one member adds to a sum: its height if it passes the filter, and else nothing. */
export interface Share {
  readonly height: Expression;
  readonly filter: Condition;
}

/** `sum of shares RELATION limit`. */
export interface SetSum extends Share {
  /** A reference is an atom that holds a comparison. */
  readonly relation: Comparison | Reference;
  readonly limit: Expression;
}

export interface SetSums {
  readonly sums: readonly SetSum[];
  /** Constant conditions without which the sums do not say what the condition does. */
  readonly assumptions: readonly Condition[];
}

/** The term with the attributes of a derived item replaced by the values that fill them. */
export function itemOfPart<T>(root: T, { name, collection }: Binder, values: readonly Value[]): T {
  const { attributes } = terms.typeOfCollection(collection);
  return terms.rewrite(root, (term) => {
    if (term.kind !== "attribute" || term.item.kind !== "bound") return undefined;
    if (term.item.name !== name) return undefined;
    return values[attributes.findIndex((attribute) => attribute.name === term.name)];
  });
}

/** Reads conditions on the local collection `set`, one of whose items is `member`. */
export class SumReader {
  constructor(
    private readonly set: string,
    private readonly member: Binder,
  ) {}

  read(condition: Condition): SetSums | undefined {
    const conjuncts = conjunctsOf(condition);
    const parts = conjuncts.flatMap((conjunct) => this.readConjunct(conjunct) ?? []);
    if (parts.length < conjuncts.length) return undefined;
    return {
      sums: parts.flatMap(({ sums }) => sums),
      assumptions: terms.uniqueTerms(parts.flatMap(({ assumptions }) => assumptions)),
    };
  }

  private readConjunct(condition: Condition): SetSums | undefined {
    if (!terms.isVariable(condition) && terms.freeNames(condition).length === 0) {
      return { sums: [], assumptions: [condition] };
    }
    if (condition.kind === "call" && terms.mentions(condition, this.set)) {
      const meaning = inline(condition, this.set);
      const found = meaning && this.read(normalise(meaning.condition, () => true));
      return found && { ...found, assumptions: [...meaning.assumptions, ...found.assumptions] };
    }
    const sum = condition.kind === "compare" ? this.readComparison(condition) : undefined;
    const found = sum ?? this.countBreaches(condition);
    return found && { sums: [found], assumptions: [] };
  }

  /** A condition on each member, or on none, is that no member breaks it. */
  private countBreaches(condition: Condition): SetSum | undefined {
    const one = integer(1);
    let share: Share | undefined;
    if (!terms.mentions(condition, this.set)) share = { height: one, filter: negate(condition) };
    else if (condition.kind === "forall") {
      share = this.shareOf({ binders: [condition.binder], where: negate(condition.body) }, one);
    }
    return share && { ...share, relation: "<=", limit: integer(0) };
  }

  private readComparison(comparison: Compare): SetSum | undefined {
    const difference = linear.differenceOf(comparison);
    const [own, rest] = linear.partition(difference, (atom) => terms.mentions(atom, this.set));
    const { operator } = comparison;
    const sign =
      typeof operator === "string" && own.terms.every(({ factor }) => factor < 0) ? -1 : 1;
    const shares = own.terms.flatMap(({ atom, factor }) => {
      const share = this.shareOfAtom(atom);
      return share
        ? [{ ...share, height: linear.scale(linear.linearise(share.height), sign * factor) }]
        : [];
    });
    if (shares.length === 0 || shares.length < own.terms.length) return undefined;
    const [{ filter }] = shares;
    if (!shares.every((share) => terms.sameTerm(share.filter, filter))) return undefined;
    return {
      height: linear.fromLinear(shares.map(({ height }) => height).reduce(linear.add)),
      filter,
      relation: sign < 0 && operator === "<=" ? ">=" : operator,
      limit: linear.fromLinear(linear.scale(rest, -sign)),
    };
  }

  private shareOfAtom(atom: Expression): Share | undefined {
    if (atom.kind === "size") {
      return this.shareOf(
        { binders: [{ name: "counted'", collection: atom.collection }] },
        integer(1),
      );
    }
    const isSum = atom.kind === "aggregate" && atom.operator === "sum";
    return isSum ? this.shareOf(atom, atom.value) : undefined;
  }

  /**
   * The share in terms of `member`, if the loop runs once over each member of the set. Only in a sum
   * may a member that gives 0 be filtered out.
   */
  shareOf({ binders, where = TRUE }: Loops, height: Expression, isSum = true): Share | undefined {
    if (binders.length !== 1) return undefined;
    const [binder] = binders;
    const { name, collection } = binder;
    const parts = [height, where];
    // A key here is a position in the set, not in the collection.
    const isKey = (term: terms.Term): boolean => term.kind === "key" && terms.mentions(term, name);
    if (parts.some((part) => terms.subterms(part).some(isKey) || terms.mentions(part, this.set)))
      return undefined;
    if (collection.kind === "local" && collection.name === this.set) {
      if (mayBeUndefined(height)) return undefined;
      const own = isSum ? splitShare(height) : { height, filter: TRUE };
      const filter = allOf([where, normalise(own.filter)]);
      const share = terms.renameItem({ height: own.height, filter }, name, this.member.name);
      return { ...share, filter: normalise(share.filter, () => true) };
    }
    if (collection.kind !== "comprehension" || collection.parts.length !== 1) return undefined;
    const [part] = collection.parts;
    if (part.values.some(mayBeUndefined)) return undefined;
    const filter = allOf([part.where ?? TRUE, itemOfPart(where, binder, part.values)]);
    return this.shareOf(
      { binders: part.binders, where: filter },
      itemOfPart(height, binder, part.values),
      isSum,
    );
  }
}
