import { END, type Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { Kind, Variable } from "../kernel/layout.js";
import type { Store } from "../kernel/store.js";
import type { Activity } from "./activity.js";
import { Stage, orderedValue, type Plan } from "./plan.js";
import type { Random } from "./random.js";

/** A domain that spans more is decided by its bounds, from which more general nogoods follow. */
const WIDEST_BY_VALUE = 32;

/** The decisions of a search that learns. */
export class Brancher {
  variable: Var = 0;
  kind: number = Kind.Equals;
  value = 0;
  /** The value to head for, by variable index, or `END`. It overrules the value held last. */
  readonly targets: Int32Array;
  /** Times of tasks, and their like. */
  readonly floating = new Set<Var>();
  /** Whether `targets` is followed. */
  guided = true;
  /** Asked first for a value to head for; it gives `END` where it has none. */
  steer: ((x: Var) => number) | undefined = undefined;
  /** Whether a variable with no value to head for takes a random one. */
  explores = false;
  /** Variables in a given order, which goes before activity. It gives 0 once they are fixed. */
  ordered: (() => Var) | undefined = undefined;
  /** Decisions of the modeller's own, which go before all others. */
  scripted: (() => Fact | undefined) | undefined = undefined;
  /** These may range over billions, so a value order must not step through them. */
  private readonly hidden: ReadonlySet<Var>;

  constructor(
    private readonly store: Store,
    private readonly plan: Plan,
    private readonly activity: Activity,
    /** What a variable takes when it has no value to head for. */
    readonly preferences: Map<Var, () => number>,
    private readonly random: Random,
  ) {
    this.targets = new Int32Array(activity.lastKey.length).fill(END);
    this.hidden = new Set(plan.stages.slice(Stage.FirstHidden).flat());
  }

  /** Makes the next decision, as `advised` unless the user gave an order. False if all is fixed. */
  next(advised?: Fact): boolean {
    const isFree = !this.ordered && this.plan.valueOrder === undefined;
    const given = this.scripted?.() ?? (isFree ? advised : undefined);
    if (given) {
      this.variable = given.variable;
      this.decide(given.kind, given.value);
      return true;
    }
    const x = this.ordered?.() || this.activity.pick();
    if (x === 0) return false;
    this.variable = x;
    if (!this.followValueOrder(x)) this.headFor(x, this.targetOf(x));
    return true;
  }

  private followValueOrder(x: Var): boolean {
    const { store } = this;
    const { valueOrder } = this.plan;
    if (valueOrder === undefined || this.hidden.has(x)) return false;
    const isFunction = typeof valueOrder === "function";
    const value = isFunction ? valueOrder(x) : orderedValue(store, x, valueOrder, this.random);
    if (value === undefined) return false;
    this.decide(valueOrder === "split" ? Kind.AtMost : Kind.Equals, value);
    return true;
  }

  private targetOf(x: Var): number {
    const { store } = this;
    let target = this.steer === undefined ? END : this.steer(x);
    if (target === END && this.guided) target = this.targets[store.cells[x + Variable.Index]];
    if (target === END) target = store.cells[x + Variable.LastValue];
    if (target !== END && (store.has(x, target) || this.isWide(x))) return target;
    if (this.explores) return orderedValue(store, x, "random", this.random);
    return (
      this.preferences.get(x)?.() ??
      (target !== END && target > store.max(x) ? store.max(x) : store.min(x))
    );
  }

  private isWide(x: Var): boolean {
    return this.store.max(x) - this.store.min(x) > WIDEST_BY_VALUE;
  }

  private headFor(x: Var, target: number): void {
    const { store, activity } = this;
    const min = store.min(x);
    const max = store.max(x);
    const index = store.cells[x + Variable.Index];
    const key = activity.lastKey[index];
    const kind = key & 3;
    const last = activity.lastValue[index];
    // The last value of the lower side, if a conflict has turned on a bound that is still open.
    let cut = key === 0 || kind > Kind.AtMost ? END : kind === Kind.AtMost ? last : last - 1;
    if (cut < min || cut >= max) {
      // What follows from other decisions goes as far as it can, so that no gain depends on a unit.
      if (this.floating.has(x)) return this.decide(Kind.Equals, this.preferences.get(x)?.() ?? min);
      if (!this.isWide(x) || (kind > Kind.AtMost && store.has(x, target)))
        return this.decide(Kind.Equals, target);
      const bisects = key !== 0 && !store.has(x, target);
      cut = bisects ? (min + max) >> 1 : Math.min(Math.max(target - 1, min), max - 1);
    }
    if (target <= cut) this.decide(Kind.AtMost, cut);
    else this.decide(Kind.AtLeast, cut + 1);
  }

  private decide(kind: number, value: number): void {
    this.kind = kind;
    this.value = value;
  }
}
