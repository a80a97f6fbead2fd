/**
 * A variable that names a place in the row, such as the start of a block, is read bit by bit: the
 * layer before item `k` asks only whether it is below, at or above `k`. The states then know which
 * places have come, and not where they were.
 */
import type { Layout } from "./layout.js";
import { firstOf, Kind, type Node, type Term } from "./nodes.js";
import type { Terms } from "./terms.js";

export class Places {
  constructor(
    private readonly terms: Terms,
    private readonly layout: Layout,
  ) {}

  /** A place lies before a key exactly if it had come at the key before, and it does come. */
  coherence(): Term[] {
    return this.layout.ladders.flatMap((rungs, place) => {
      const [least] = this.layout.domains[place];
      const links = rungs.flatMap((layer, rung) => {
        const key = least + rung;
        const isBefore = this.terms.atMost(this.terms.read(layer, key - 1, key + 1), key - 1);
        const hadCome = this.hasCome(place, key - 1);
        return [this.implies(hadCome, isBefore), this.implies(isBefore, hadCome)];
      });
      return [...links, this.hasCome(place, least + rungs.length - 1)];
    });
  }

  /** Says of the rungs what a comparison says of places. */
  spelt(condition: Term): Term {
    const { terms, layout } = this;
    if (typeof condition === "number" || condition.first >= layout.start) return condition;
    const { kind, k, a, first: place } = condition;
    const isPlain = typeof a !== "number" && a.kind === Kind.Read;
    if (kind === Kind.AtMost && isPlain) return this.hasCome(place, k);
    if (kind === Kind.Equals && isPlain) return this.isAt(place, k);
    if (kind === Kind.AtMost && (a as Node).kind === Kind.AtMost) return terms.not(this.spelt(a));
    const slope = kind === Kind.AtMost ? this.slopeOf(a as Node) : 0;
    const domain = layout.domains[place];
    const cases: Term[] = [];
    for (let key = domain[0]; key < domain[domain.length - 1]; key++) {
      terms.assign(place, key, key);
      const there = this.spelt(terms.residual(condition));
      // A bound as the premise shows a breach before the place has come.
      let premise = this.isAt(place, key);
      if (slope > 0) premise = terms.not(this.hasCome(place, key - 1));
      else if (slope < 0) premise = this.hasCome(place, key);
      cases.push(this.implies(premise, there));
    }
    return terms.list(Kind.Least, cases);
  }

  /** The factor of the first place in a sum, if nothing else there reads it; else 0. */
  private slopeOf({ kind, k, a, b, first }: Node): number {
    return kind === Kind.Sum && (a as Node).kind === Kind.Read && firstOf(b) > first ? k : 0;
  }

  private hasCome(place: number, key: number): Term {
    const rungs = this.layout.ladders[place];
    const rung = key - this.layout.domains[place][0];
    if (rung < 0 || rung >= rungs.length) return Number(rung >= 0);
    return this.terms.atMost(this.terms.read(rungs[rung], key - 1, key + 1), key);
  }

  private isAt(place: number, key: number): Term {
    const early = this.hasCome(place, key - 1);
    return this.terms.list(Kind.Least, [this.hasCome(place, key), this.terms.not(early)]);
  }

  private implies(premise: Term, conclusion: Term): Term {
    return this.terms.list(Kind.Greatest, [this.terms.not(premise), conclusion]);
  }
}
