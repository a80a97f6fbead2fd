/** The connected components of a graph whose arcs join neighbours: runs of items. */
import type { Formula } from "./formula.js";
import type { Term } from "./nodes.js";

type Share = (item: number) => Term;

export class Components {
  /** For each item, that it is a vertex of the final graph. */
  private readonly present: Term[];
  /** That a component starts at each item; and for a ring, last, that one goes all the way round. */
  private readonly starts: Term[];
  private readonly isRing: boolean;

  /** `links[i]` joins item `i` to the next, and `loops[i]` to itself. A ring has as many of both. */
  constructor(
    private readonly f: Formula,
    private readonly links: readonly Term[],
    loops: readonly Term[],
  ) {
    this.isRing = links.length > 0 && links.length === loops.length;
    const before = (i: number): Term => (i > 0 || this.isRing ? links.at(i - 1)! : 0);
    const opens = loops.map((loop, i) => f.any([loop, links[i] ?? 0]));
    this.present = opens.map((open, i) => f.any([before(i), open]));
    this.starts = opens.map((open, i) => f.all([f.not(before(i)), open]));
    if (this.isRing) this.starts.push(f.all(links));
  }

  count(): Term {
    return this.f.sum(this.starts);
  }

  /** The sum over the vertices. */
  total(share: Share = () => 1): Term {
    const { f } = this;
    return f.sum(this.present.map((present, i) => f.choose(present, share(i), 0)));
  }

  // Without a component, each of the next three is 0.

  longest(): Term {
    const { f } = this;
    return f.max(this.sums().map((size, i) => f.choose(this.starts[i], size, 0)));
  }

  shortest(): Term {
    const { f } = this;
    const most = this.present.length;
    const sizes = this.sums().map((size, i) => f.choose(this.starts[i], size, most));
    return f.min([...sizes, f.choose(f.any(this.present), most, 0)]);
  }

  spread(): Term {
    return this.f.sum([this.longest(), this.shortest()], [1, -1]);
  }

  /** For each start, the sum over the component that has it. */
  sums(share: Share = () => 1): Term[] {
    const straight = this.sumsUpTo(share, 0);
    return this.isRing ? [...this.sumsUpTo(share, straight[0]), straight[0]] : straight;
  }

  /** That each component meets a condition, which is told its start. */
  every(condition: (first: number) => Term): Term {
    const { f } = this;
    return f.all(
      this.starts.map((start, i) => (start === 0 ? 1 : f.any([f.not(start), condition(i)]))),
    );
  }

  /** Likewise off a ring, for a condition that is also told the size. This grows with the cube of the row. */
  everyStretch(condition: (first: number, size: number) => Term): Term {
    const { f, links } = this;
    return this.every((first) => {
      let holds = condition(first, links.length + 1 - first);
      for (let last = links.length - 1; last >= first; last--) {
        holds = f.choose(links[last], holds, condition(first, last + 1 - first));
      }
      return holds;
    });
  }

  /** From each item, the sum as far as links lead, which is `beyond` past the last item. */
  private sumsUpTo(share: Share, beyond: Term): Term[] {
    const { f, links } = this;
    const sums: Term[] = this.present.map(() => 0);
    for (let i = sums.length - 1; i >= 0; i--) {
      sums[i] = f.sum([share(i), f.choose(links[i] ?? 0, sums[i + 1] ?? beyond, 0)]);
    }
    return sums;
  }
}
