/** Draws instances: ground arguments, moved to a solution if one is near, then opened into domains. */
import type { Definition, Ground, Type } from "../check/definition.js";
import { brokenPreconditions, isWellTyped, MAXINT } from "../reference/index.js";
import { ascending, range } from "./dice.js";
import type { Dice } from "./dice.js";
import { drawPalette, drawPlainPalette, GroundDrawer } from "./draw-ground.js";
import { compact, ground, IntSlot, isItems, mapFields, mapLeaves, SetSlot } from "./instance.js";
import type { Instance, Template } from "./instance.js";
import { attributesAskedFor, integersIn } from "./mentions.js";

/** Bounds on the number of assignments of an instance, which brute force must go through. */
const BUDGETS = [1, 12, 50, 50, 150, 150, 400];
const MAX_EXAMPLE_LEAVES = 150;
const EXAMPLE_SHARE = 0.2;
const PLAIN_SHARE = 0.4;
const PLAIN_TRIES = 4;

export interface Limits {
  /** The most assignments of an instance, of which brute force tries each. */
  readonly assignments?: number;
  /** The most items in a collection that is drawn, from 2. */
  readonly items?: number;
}

/** Ground arguments, to be opened into domains. */
interface Start {
  readonly values: readonly Template[];
  readonly palette: readonly number[];
  /** Neighbouring variables open first, so that those which one arc relates are open together. */
  readonly focused: boolean;
}

/** Some solution of an instance with wide domains, if one is found quickly. It need not be right. */
export type Probe = (instance: Instance) => readonly number[] | undefined;

export class InstanceDrawer {
  private readonly groundDrawer: GroundDrawer;
  private readonly omissible: readonly string[];
  /** The small numbers that the definition spells, such as the shift that means a day off. */
  private readonly constants: readonly number[];
  private readonly examples: readonly (readonly Ground[])[];

  constructor(
    private readonly definition: Definition,
    private readonly probe: Probe,
    private readonly limits: Limits = {},
  ) {
    this.groundDrawer = new GroundDrawer(definition, limits.items);
    this.omissible = attributesAskedFor(definition);
    this.constants = ascending(integersIn(definition).filter((it) => Math.abs(it) < 100));
    this.examples = definition.examples
      .map((example) => example.arguments)
      .filter(
        (values) => this.admits(values) && this.numbersIn(values).length <= MAX_EXAMPLE_LEAVES,
      );
  }

  /** Undefined if no arguments were found that meet the preconditions. */
  draw(dice: Dice): Instance | undefined {
    const start =
      (dice.chance(EXAMPLE_SHARE) ? this.fromExample(dice) : undefined) ??
      (dice.chance(PLAIN_SHARE) ? this.plain(dice) : undefined) ??
      this.odd(dice) ??
      this.fromExample(dice);
    if (!start) return undefined;
    const omits = this.omissible.length > 0 && dice.chance(0.3);
    return this.open(omits ? { ...start, values: this.omitSome(start.values, dice) } : start, dice);
  }

  /** An example's constants, with its own solution or another. */
  private fromExample(dice: Dice): Start | undefined {
    if (this.examples.length === 0) return undefined;
    const example = dice.pick(this.examples);
    const palette = ascending(this.numbersIn(example));
    const other = dice.chance(0.5) ? this.solutionNear(example, palette, dice) : undefined;
    return { values: other ?? example, palette: [], focused: dice.chance(0.7) };
  }

  /** Arguments as a user has them, which have a solution. */
  private plain(dice: Dice): Start | undefined {
    for (let tries = 0; tries < PLAIN_TRIES; tries++) {
      const palette = drawPlainPalette(dice);
      const drawn = this.groundDrawer.draw(dice, palette, true);
      if (!drawn) return undefined;
      const values = this.solutionNear(drawn, palette, dice);
      if (values) return { values, palette, focused: true };
    }
    return undefined;
  }

  /** Any arguments: empty, negative, sparse or huge ones too. */
  private odd(dice: Dice): Start | undefined {
    const palette = drawPalette(dice);
    const drawn = this.groundDrawer.draw(dice, palette);
    if (!drawn) return undefined;
    const near = dice.chance(0.8) ? this.solutionNear(drawn, palette, dice) : undefined;
    return { values: near ?? drawn, palette, focused: false };
  }

  admits(values: readonly unknown[]): boolean {
    const { definition } = this;
    return isWellTyped(definition, values) && brokenPreconditions(definition, values).length === 0;
  }

  private replaceLeaves(
    values: readonly Template[],
    replace: (leaf: Template, type: Type, path: string) => Template,
  ): Template[] {
    return this.definition.arguments.map(({ name, type }, i) =>
      mapLeaves(values[i], type, name, replace),
    );
  }

  private numbersIn(values: readonly Template[], only?: string): number[] {
    const numbers: number[] = [];
    this.replaceLeaves(values, (leaf, _, path) => {
      if (only === undefined || only === path) numbers.push(...numbersOf(leaf));
      return leaf;
    });
    return numbers;
  }

  /** Keeps the constants, and lets the probe choose the variables. */
  private solutionNear(
    values: readonly Template[],
    palette: readonly number[],
    dice: Dice,
  ): Ground[] | undefined {
    const keys = range(1, Math.max(2, ...values.map((it) => (isItems(it) ? it.length : 0))));
    const anyValue = ascending([...palette, ...range(-12, 40), ...this.numbersIn(values)]);
    for (const pool of [palette, ascending([0, ...keys, ...palette]), anyValue]) {
      const domains: (readonly number[])[] = [];
      const templates = this.replaceLeaves(values, (leaf, { kind }, path) => {
        if (kind === "dvar")
          return new IntSlot(domains.push(path.includes(".") ? pool : anyValue) - 1);
        if (kind !== "svar") return leaf;
        const elements = ascending([...numbersOf(leaf), ...keys]);
        return new SetSlot(
          elements.map((element) => ({ element, variable: domains.push([0, 1]) - 1 })),
        );
      });
      const solution = this.probe({ arguments: templates, domains, seed: dice.seed() });
      if (solution) return ground(templates, solution);
    }
    return undefined;
  }

  private omitSome(values: readonly Template[], dice: Dice): readonly Template[] {
    const omit = (template: Template): Template => {
      if (!isItems(template)) return template;
      return template.map((item) => {
        const candidates = Object.keys(item).filter((name) => this.omissible.includes(name));
        const omitted = dice.chance(0.6) ? dice.pick(candidates) : undefined;
        const kept = Object.entries(mapFields(item, omit)).filter(([name]) => name !== omitted);
        return Object.fromEntries(kept);
      });
    };
    const fewer = values.map(omit);
    return this.admits(fewer) ? fewer : values;
  }

  /** Makes variables of the values, and widens their domains for as long as the budget lasts. */
  private open({ values, palette, focused }: Start, dice: Dice): Instance {
    const variables: { values: number[]; others: readonly number[]; isMember: boolean }[] = [];
    const sets: SetSlot[] = [];
    const aliasing = dice.chance(0.15) ? 0.3 : 0;
    const everyNumber = this.numbersIn(values);

    const templates = this.replaceLeaves(values, (leaf, { kind }, path) => {
      if (kind !== "dvar" && kind !== "svar") return leaf;
      if (dice.chance(0.06)) return leaf;
      const peers = [...this.numbersIn(values, path), ...palette];
      if (typeof leaf !== "number") {
        if (sets.length > 0 && dice.chance(aliasing)) return dice.pick(sets);
        const extra = range(1, 3).map(() => dice.pick([1, 2, ...peers, ...everyNumber]));
        const members = ascending([...numbersOf(leaf), ...extra]).map((element) => {
          const values = [Number(numbersOf(leaf).includes(element))];
          return {
            element,
            variable: variables.push({ values, others: [0, 1], isMember: true }) - 1,
          };
        });
        return sets[sets.push(new SetSlot(members)) - 1];
      }
      const earlier = [...variables.keys()].filter((i) => !variables[i].isMember);
      const twins = earlier.filter((i) => variables[i].values[0] === leaf);
      if (earlier.length > 0 && dice.chance(aliasing)) {
        return new IntSlot(dice.pick(twins.length > 0 ? twins : earlier));
      }
      const near = [-2, -1, -1, 1, 1, 2].map((step) => leaf + step);
      const others = [
        ...peers,
        ...near,
        ...(path.includes(".") ? peers : near),
        dice.pick(everyNumber),
        ...(focused ? this.constants : []),
      ];
      const inRange = others.filter((value) => Math.abs(value) <= MAXINT);
      return new IntSlot(variables.push({ values: [leaf], others: inRange, isMember: false }) - 1);
    });

    const budget = Math.min(
      this.limits.assignments ?? Infinity,
      dice.pick(focused ? BUDGETS.slice(-3) : BUDGETS),
    );
    const first = dice.between(0, Math.max(0, variables.length - 4));
    let assignments = 1;
    for (let turn = 0; turn < 5 * variables.length; turn++) {
      const isNear = focused && turn < 12 && dice.chance(0.8);
      const { values: domain, others } = dice.pick(
        isNear ? variables.slice(first, first + 5) : variables,
      );
      const value = dice.pick(others);
      const grown = (assignments / domain.length) * (domain.length + 1);
      if (domain.includes(value) || grown > budget) continue;
      domain.push(value);
      assignments = grown;
    }
    // Without the value that it grew from, the instance may only just have no solution.
    const shifted = variables.length > 0 && dice.chance(0.25) ? dice.pick(variables) : undefined;
    if (shifted) shifted.values[0] = dice.pick(shifted.others);
    const domains = variables.map((variable) => ascending(variable.values));
    return compact({ arguments: templates, domains, seed: dice.seed() });
  }
}

function numbersOf(leaf: Template): number[] {
  const all: readonly unknown[] = Array.isArray(leaf) ? leaf : [leaf];
  return all.filter((value) => typeof value === "number");
}
