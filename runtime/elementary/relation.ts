import { HOLDS, FAILS, UNKNOWN, type Status } from "../kernel/constants.js";

/** The least and the greatest difference of the two sides, and whether the comparison is outside them. */
const SPELLINGS: readonly (readonly [string, number, number, boolean])[] = [
  ["= #= =:=", 0, 0, false],
  ["!= =\\= #\\= \\=", 0, 0, true],
  ["< #<", -Infinity, -1, false],
  ["<= =< #=<", -Infinity, 0, false],
  ["> #>", 1, Infinity, false],
  [">= #>=", 0, Infinity, false],
];

/** A comparison passed as an atom, folded into what it allows of left side less right side. */
export class Relation {
  /** Only `!=` excludes 0, and it has no bounds. */
  private constructor(
    readonly min: number,
    readonly max: number,
    readonly excludesZero: boolean,
  ) {}

  /** An atom that is no comparison gives the relation that never holds. */
  static of(atom: string): Relation {
    const found = SPELLINGS.find(([spellings]) => spellings.split(" ").includes(atom));
    if (!found) return new Relation(Infinity, -Infinity, false);
    return found[3]
      ? new Relation(-Infinity, Infinity, true)
      : new Relation(found[1], found[2], false);
  }

  get isEquality(): boolean {
    return this.min === this.max;
  }

  get isComparison(): boolean {
    return this.min <= this.max;
  }

  negated(): Relation {
    if (this.excludesZero) return new Relation(0, 0, false);
    if (this.isEquality || !this.isComparison)
      return new Relation(-Infinity, Infinity, this.isEquality);
    if (this.min === -Infinity) return new Relation(this.max + 1, Infinity, false);
    return new Relation(-Infinity, this.min - 1, false);
  }

  holds(difference: number): boolean {
    return (
      difference >= this.min && difference <= this.max && (difference !== 0 || !this.excludesZero)
    );
  }

  /** Whether it holds of a difference within `min..max`, given the status of its being 0. */
  status(min: number, max: number, zero: Status): Status {
    if (this.excludesZero) return HOLDS - zero;
    if (this.isEquality) return zero;
    if (max < this.min || min > this.max) return FAILS;
    return min >= this.min && max <= this.max ? HOLDS : UNKNOWN;
  }
}

/** Whether two atoms are the same text, or spellings of one comparison. */
export function sameAtom(a: string, b: string): boolean {
  const isSpelling = (atom: string, spellings: string): boolean =>
    spellings.split(" ").includes(atom);
  return a === b || SPELLINGS.some(([all]) => isSpelling(a, all) && isSpelling(b, all));
}

export function isOneOf(atom: string, atoms: readonly string[]): boolean {
  return atoms.some((other) => sameAtom(atom, other));
}
