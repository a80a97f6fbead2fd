/** A model with the variables of an instance, which the harness can narrow and backtrack at will. */
import { MAXINT, MININT, Model } from "../../runtime/index.js";
import type { Constraint, IntVar, SetVar } from "../../runtime/index.js";
import { checking, type Audit } from "../../runtime/search/checker.js";
import { Dice } from "./dice.js";
import { IntSlot, mapSlots, SetSlot, slotsOf } from "./instance.js";
import type { Domains, Instance } from "./instance.js";
import type { LoadedConstraint } from "./load.js";

/** Far above what a correct search of an instance needs. */
const SEARCH_NODES = 200_000;
const PROBE_NODES = 150;

export class Sandbox {
  readonly model = new Model();
  readonly variables: IntVar[] = [];
  private readonly sets = new Map<number, SetVar>();

  /**
   * `domains` may have further variables than the instance. Members of sets are 0 or 1. A variable
   * with a margin takes every value from that far below its least to that far above its greatest.
   */
  constructor(
    private readonly instance: Instance,
    domains: Domains,
    margins: readonly (number | undefined)[] = [],
  ) {
    for (const slot of slotsOf(instance.arguments)) {
      if (!(slot instanceof SetSlot) || this.sets.has(slot.members[0].variable)) continue;
      const possible = slot.members.filter(({ variable }) => domains[variable].includes(1));
      const required = possible.filter(({ variable }) => !domains[variable].includes(0));
      const set = this.model.setVar(
        possible.map(({ element }) => element),
        { required: required.map(({ element }) => element) },
      );
      this.sets.set(slot.members[0].variable, set);
      possible.forEach(({ variable }, i) => (this.variables[variable] = set.members[i]));
    }
    domains.forEach((values, i) => (this.variables[i] ??= this.declare(values, margins[i])));
  }

  private declare(values: readonly number[], margin: number | undefined): IntVar {
    const [min, max] = [values[0], values[values.length - 1]];
    if (margin === undefined && max - min >= values.length) return this.model.intVar(values);
    const reach = margin ?? 0;
    return this.model.intVar(Math.max(MININT, min - reach), Math.min(MAXINT, max + reach));
  }

  apply(constraint: LoadedConstraint, templates = this.instance.arguments): Constraint {
    const inputs = templates.map((template) =>
      mapSlots(template, (slot) =>
        slot instanceof IntSlot
          ? this.variables[slot.variable]
          : this.sets.get(slot.members[0].variable),
      ),
    );
    return constraint(...inputs);
  }

  /** The domains at the fixpoint; undefined on failure. */
  propagate(): Domains | undefined {
    return this.model.propagate() ? this.variables.map((x) => x.values()) : undefined;
  }

  /**
   * Keeps only these values, all at once and straight in the store, as a search would, and shows
   * `visit` the fixpoint (undefined on failure). Then it backtracks.
   */
  narrow(domains: Domains, visit: (left: Domains | undefined) => void): void {
    if (!this.model.propagate()) return visit(undefined);
    if (this.variables.length === 0) return visit([]);
    const { store } = this.variables[0].owner.space;
    store.push();
    const consistent = this.keep(domains) && store.propagate();
    visit(consistent ? this.variables.map(({ offset }) => store.values(offset)) : undefined);
    store.pop();
  }

  /** Keeps only these values, without propagating. False if a domain would be empty. */
  keep(domains: Domains): boolean {
    return this.variables.every(({ offset, owner: { space } }, i) => {
      const values = domains[i];
      const between = (value: number, at: number): boolean =>
        at === 0 || space.store.removeRange(offset, values[at - 1] + 1, value - 1);
      return (
        space.store.setRange(offset, values[0], values[values.length - 1]) && values.every(between)
      );
    });
  }

  /** Every solution, found in a random order. With an `audit`, by a search that learns and is checked. */
  solutions(dice: Dice, audit?: Audit): number[][] {
    const search = this.model.solutions({
      ...(audit && checking(audit)),
      vars: dice.shuffle(this.variables),
      order: dice.pick(["input", "input", "first-fail", undefined]),
      valueOrder: dice.pick(["min", "max", "random"]),
      seed: dice.seed(),
      nodeLimit: SEARCH_NODES,
    });
    return Array.from(search, (solution) => solution.values(this.variables));
  }
}

/** A random solution, if generated code finds one soon. Its faults are for a trial to show. */
export function probe(constraint: LoadedConstraint, instance: Instance): number[] | undefined {
  const sandbox = new Sandbox(instance, instance.domains);
  const { model, variables } = sandbox;
  try {
    model.post(sandbox.apply(constraint), { strength: "fast" });
    // Counts and costs have the widest domains, and follow from the rest.
    const width = (x: IntVar): number => instance.domains[variables.indexOf(x)].length;
    const vars = new Dice(instance.seed).shuffle(variables).sort((a, b) => width(a) - width(b));
    const search = {
      vars,
      order: "input",
      valueOrder: "random",
      seed: instance.seed,
      nodeLimit: PROBE_NODES,
    } as const;
    return model.solve(search).solution?.values(variables);
  } catch {
    return undefined;
  }
}
