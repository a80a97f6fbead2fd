/**
 * One layer's part in a cut. To explain a fact, suppose its opposite: no path is then left, and
 * the reason is a set of lost labels that every path would need one of.
 */
import { END, type Var } from "../../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS } from "../../kernel/facts.js";
import type { Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";

/** Segment `s` holds the integers from `bounds[s]` up to `bounds[s + 1]`. */
export interface Labelling {
  readonly bounds: ArrayLike<number>;
  readonly labelOfSegment: ArrayLike<number>;
  readonly labelCount: number;
}

export const enum Label {
  /** Ruled out at the root, or by what is supposed. */
  Barred,
  /** Its values are gone, and the reason can do without saying so. */
  Lost,
  Open,
  /** Its values are gone, and the reason says so. */
  Blamed,
}

export class Blame {
  /** A `Label` for each label of the layer that was read last. */
  readonly labels: Uint8Array;
  // The values that count in that layer: `low..high` without `except`.
  private low = 0;
  private high = 0;
  private except: number = END;

  constructor(
    private readonly store: Store,
    mostLabels: number,
  ) {
    this.labels = new Uint8Array(mostLabels);
  }

  /** With `supposing`, the variable breaks the fact in `why`. Gives whether a label is lost. */
  read(why: Why, x: Var, layer: Labelling, supposing: boolean): boolean {
    const { store, labels } = this;
    const { bounds, labelOfSegment } = layer;
    this.suppose(why, x, supposing);
    for (let label = 0; label < layer.labelCount; label++) labels[label] = Label.Barred;
    let someLost = false;
    for (let s = 0; s < labelOfSegment.length && bounds[s] <= this.high; s++) {
      const from = Math.max(bounds[s], this.low);
      const to = Math.min(bounds[s + 1] - 1, this.high);
      const label = labelOfSegment[s];
      if (from > to || labels[label] === Label.Open || (from === to && to === this.except))
        continue;
      let value = store.next(x, from - 1);
      if (value === this.except) value = store.next(x, value);
      labels[label] = value <= to ? Label.Open : Label.Lost;
      if (value > to) someLost = true;
    }
    return someLost;
  }

  /** Lists the blamed labels. If it says instead that `x` is fixed, that blames all the lost ones. */
  state(why: Why, x: Var, layer: Labelling): void {
    const { store, labels } = this;
    if (store.isFixed(x) && this.listRanges(undefined, x, layer) > 1) {
      why.equals(x, store.min(x));
      for (let label = 0; label < layer.labelCount; label++) {
        if (labels[label] === Label.Lost) labels[label] = Label.Blamed;
      }
    } else this.listRanges(why, x, layer);
  }

  private suppose(why: Why, x: Var, supposing: boolean): void {
    const { kind, value } = why;
    this.low = why.rootLow(x);
    this.high = why.rootHigh(x);
    this.except = supposing && kind === EQUALS ? value : END;
    if (!supposing) return;
    if (kind === AT_LEAST) this.high = value - 1;
    else if (kind === AT_MOST) this.low = value + 1;
    else if (kind === DIFFERS) this.low = this.high = value;
  }

  /** Counts the ranges of blamed values, and lists them if there is a list. */
  private listRanges(why: Why | undefined, x: Var, { bounds, labelOfSegment }: Labelling): number {
    const { labels, except } = this;
    let count = 0;
    for (let s = 0; s < labelOfSegment.length; s++) {
      if (labels[labelOfSegment[s]] !== Label.Blamed) continue;
      let from = Math.max(bounds[s], this.low);
      while (s + 1 < labelOfSegment.length && labels[labelOfSegment[s + 1]] === Label.Blamed) s++;
      const to = Math.min(bounds[s + 1] - 1, this.high);
      if (from > to) continue;
      count++;
      if (from <= except && except <= to) {
        why?.outside(x, from, except - 1);
        from = except + 1;
      }
      why?.outside(x, from, to);
    }
    return count;
  }
}
