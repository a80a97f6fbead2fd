/** What the restrictions of a definition prove. */
import type { Binder, Collection, Condition, Definition, Expression } from "../check/definition.js";
import { attributeOf, compare, conjunctsOf, integer, sizeOf } from "./build.js";
import { againstZero } from "./comparisons.js";
import { add, differenceOf, linearise, sameValue, scale, type Linear } from "./linear.js";
import { normalise } from "./normalise.js";
import { freeNames, isVariable, renameItem, rewrite, sameTerm } from "./terms.js";

/** A normal condition that holds for every item of each binder. */
interface Fact {
  readonly binders: readonly Binder[];
  readonly condition: Condition;
}

function split(condition: Condition, binders: readonly Binder[]): Fact[] {
  if (condition.kind === "forall") return split(condition.body, [...binders, condition.binder]);
  if (condition.kind === "and") return conjunctsOf(condition).flatMap((c) => split(c, binders));
  return [{ binders, condition }];
}

/** The forms that a normal comparison shows to be at most 0. */
function nonPositive(condition: Condition): Linear[] {
  if (condition.kind !== "compare") return [];
  const difference = differenceOf(condition);
  if (condition.operator === "=") return [difference, scale(difference, -1)];
  return condition.operator === "<=" ? [difference] : [];
}

/** The size of a collection in terms of the arguments, as far as that can be told. */
export function sizeExpression(collection: Collection): Expression {
  if (collection.kind !== "comprehension") return sizeOf(collection);
  const { parts } = collection;
  if (parts.every((part) => part.binders.length === 0 && !part.where)) return integer(parts.length);
  const [{ binders, where }] = parts;
  const copies = parts.length === 1 && binders.length === 1 && !where;
  return copies ? sizeExpression(binders[0].collection) : sizeOf(collection);
}

/**
 * Preconditions hold whenever a rule runs. Restrictions on variables are posted first, so a bound
 * against a constant holds of the domains too; the others hold in every solution.
 */
export class Facts {
  private readonly facts: readonly Fact[];

  constructor(definition: Definition) {
    this.facts = definition.restrictions.flatMap(({ condition }) =>
      split(normalise(condition), []),
    );
  }

  /**
   * Whether the restrictions imply a comparison, for every item of the binder that it may mention.
   * At most two of them are chained, so false means only that no proof was found.
   */
  proves(condition: Condition, binder?: Binder): boolean {
    if (condition.kind !== "compare" || typeof condition.operator !== "string") return false;
    const plain = rewrite(condition, (term) =>
      term.kind === "size" ? sizeExpression(term.collection) : undefined,
    );
    const difference = differenceOf(plain);
    const goal = againstZero(difference, condition.operator);
    if (goal.kind !== "compare") return goal.kind === "truth" && goal.value;
    const known = this.about(binder);
    if (known.some((fact) => sameTerm(fact, goal))) return true;
    const bounds = known.flatMap(nonPositive);
    const follows = (form: Linear): boolean => {
      const evident = ({ terms, constant }: Linear): boolean =>
        constant <= 0 && terms.every(({ factor, atom }) => factor < 0 && atom.kind === "size");
      const once = bounds.map((fact) => add(form, scale(fact, -1)));
      const twice = once.flatMap((rest) => bounds.map((fact) => add(rest, scale(fact, -1))));
      return [form, ...once, ...twice].some(evident);
    };
    if (goal.operator !== "!=") return nonPositive(goal).every(follows);
    const one = linearise(integer(1));
    return follows(add(difference, one)) || follows(add(scale(difference, -1), one));
  }

  /** Whether `value`, which speaks of the binder's item, lies within these bounds for every item. */
  provesRange(binder: Binder, value: Expression, min: Expression, max: Expression): boolean {
    return (
      this.proves(compare(value, ">=", min), binder) &&
      this.proves(compare(value, "<=", max), binder)
    );
  }

  sameSize(a: Collection, b: Collection): boolean {
    return this.proves(compare(sizeOf(a), "=", sizeOf(b)));
  }

  hasOneItem(collection: Collection): boolean {
    return this.proves(compare(sizeOf(collection), "=", integer(1)));
  }

  /** Whether no two items agree on all these constants, which speak of the binder's item. */
  areDistinct(binder: Binder, values: readonly Expression[]): boolean {
    if (values.some(isVariable)) return false;
    if (this.hasOneItem(binder.collection)) return true;
    const isAmongValues = (wanted: Expression): boolean =>
      values.some((value) => {
        // Adding one number to every item's value, or scaling it, keeps them apart.
        const own = linearise(value).terms.filter((t) => freeNames(t.atom).includes(binder.name));
        return own.length === 1 && sameValue(own[0].atom, wanted);
      });
    if (isAmongValues({ kind: "key", item: { kind: "bound", name: binder.name } })) return true;
    return this.facts.some(({ binders, condition }) => {
      const strict = condition.kind === "ordered" && condition.operator === "<";
      if (binders.length > 0 || !(condition.kind === "distinct" || strict)) return false;
      const [own, ...others] = condition.binders;
      if (others.length > 0 || condition.where) return false;
      if (!own || !sameTerm(own.collection, binder.collection)) return false;
      return renameItem(condition.values, own.name, binder.name).every(isAmongValues);
    });
  }

  /** Whether an attribute numbers the items from 1 to their count, in any order. */
  isNumbering(binder: Binder, attribute: string): boolean {
    const value = attributeOf(binder, attribute);
    return (
      this.areDistinct(binder, [value]) &&
      this.provesRange(binder, value, integer(1), sizeOf(binder.collection))
    );
  }

  private about(binder: Binder | undefined): Condition[] {
    return this.facts.flatMap(({ binders, condition }) => {
      if (binders.length === 0) return [condition];
      if (!binder || binders.length > 1) return [];
      if (!sameTerm(binders[0].collection, binder.collection)) return [];
      return [normalise(renameItem(condition, binders[0].name, binder.name))];
    });
  }
}
