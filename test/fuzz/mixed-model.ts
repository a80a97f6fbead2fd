/**
 * Draws models that mix compiled constraints, logic, sums and repeated variables. Each grows around
 * a planted solution, since random constraints leave none and so teach a search nothing.
 */
import * as solver from "../../runtime/index.js";
import type { Constraint, IntVar, Strength } from "../../runtime/index.js";
import { ascending, Dice, range } from "../../src/verify/dice.js";
import { InstanceDrawer } from "../../src/verify/draw.js";
import { spellGoal } from "../../src/verify/goal.js";
import { IntSlot, mapSlots, SetSlot } from "../../src/verify/instance.js";
import type { Instance, Slot, Template } from "../../src/verify/instance.js";
import { probe, Sandbox } from "../../src/verify/sandbox.js";
import type { Compiled } from "./models.js";

/** Once there are this many variables, further arguments repeat one or are constants. */
const ENOUGH_VARIABLES = 12;
const SAMPLES = 12;
const COMPARISONS = { eq: "=", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" } as const;
const METHODS = Object.keys(COMPARISONS) as (keyof typeof COMPARISONS)[];

/** A constraint to be, and its truth in the planted solution. */
interface Formula {
  readonly text: string;
  readonly holds: boolean;
  make(sandbox: Sandbox): Constraint;
}

interface Sample {
  readonly instance: Instance;
  readonly solution: readonly number[];
}

const samples = new WeakMap<Compiled, (Sample | undefined)[]>();

/** Drawing arguments costs more than solving, so the models share a few for each constraint. */
function sampleOf(compiled: Compiled, position: number): Sample | undefined {
  const known = samples.get(compiled) ?? [];
  samples.set(compiled, known);
  if (position in known) return known[position];
  const solve = (instance: Instance) => probe(compiled.constraint, instance);
  const drawer = new InstanceDrawer(compiled.definition, solve, { items: 6 });
  const dice = new Dice(position);
  known[position] = undefined;
  for (let tries = 0; tries < 6 && !known[position]; tries++) {
    const instance = drawer.draw(dice);
    const isModest = instance?.domains.flat().every((value) => Math.abs(value) < 10_000);
    const solution = instance && isModest && instance.domains.length > 1 && solve(instance);
    if (solution) known[position] = { instance, solution };
  }
  return known[position];
}

function compares(left: number, method: keyof typeof COMPARISONS, right: number): boolean {
  const [lt, eq] = [left < right, left === right];
  return { eq, ne: !eq, lt, le: lt || eq, gt: !lt && !eq, ge: !lt }[method];
}

export class MixedModel {
  readonly domains: number[][] = [];
  readonly planted: number[] = [];
  private readonly integers: number[] = [];
  private readonly templates: Template[] = [];
  private readonly posts: { formula: Formula; strength: Strength }[] = [];
  private isBuilt = false;

  constructor(
    private readonly pool: readonly Compiled[],
    private readonly dice: Dice,
  ) {
    range(1, 2).forEach(() => this.variable(dice.between(0, 3), [0, 1, 2, 3]));
    for (let calls = dice.between(1, 4); calls > 0; calls--) this.post(this.wrapped(this.call()));
    for (let others = dice.between(1, 4); others > 0; others--) this.postFormula();
  }

  build(): Sandbox {
    const { templates, domains } = this;
    const sandbox = new Sandbox({ arguments: templates, domains, seed: 0 }, domains);
    this.isBuilt = true;
    this.postFrom(sandbox, 0);
    return sandbox;
  }

  /** Posts more constraints, the more the later the round. */
  tighten(sandbox: Sandbox, round: number): void {
    const from = this.posts.length;
    for (let count = 0; count < 3 + 2 * round; count++) this.postFormula();
    this.postFrom(sandbox, from);
  }

  /** A few terms, as coefficients and positions of variables. One may occur twice. */
  terms(): [number, number][] {
    const { dice } = this;
    const coefficient = () => dice.pick([1, 1, 1, -1, -1, 2, -2, 3, 7]);
    return range(1, dice.between(1, 5)).map(() => [coefficient(), dice.pick(this.integers)]);
  }

  toString(): string {
    return [
      this.domains.map((values, i) => `X${i + 1} in {${values}}`).join(", "),
      ...this.posts.map(({ formula, strength }) => `${formula.text} at ${strength}`),
    ].join("\n");
  }

  private postFrom(sandbox: Sandbox, from: number): void {
    for (const { formula, strength } of this.posts.slice(from))
      sandbox.model.post(formula.make(sandbox), { strength });
  }

  /** A constraint of the runtime's own. A few of them rule out the planted solution. */
  private postFormula(): void {
    const formula = this.formula(this.dice.pick([0, 1, 1, 2]));
    this.post(formula.holds || this.dice.chance(0.02) ? formula : negated(formula));
  }

  private post(formula: Formula): void {
    this.posts.push({ formula, strength: this.dice.pick(["full", "full", "fast"]) });
  }

  private variable(value: number, others: readonly number[], isInteger = true): number {
    if (isInteger) this.integers.push(this.domains.length);
    this.domains.push(ascending([value, ...others]));
    return this.planted.push(value) - 1;
  }

  private slotFor(slot: Slot, { instance, solution }: Sample): Template {
    const { dice } = this;
    if (slot instanceof SetSlot) {
      const members = slot.members.map(({ element, variable }) => ({
        element,
        variable: this.variable(solution[variable], instance.domains[variable], false),
      }));
      return new SetSlot(members);
    }
    const value = solution[slot.variable];
    const twins = this.integers.filter((i) => this.planted[i] === value);
    const isFull = this.domains.length >= ENOUGH_VARIABLES;
    if (twins.length > 0 && dice.chance(isFull ? 0.6 : 0.25)) return new IntSlot(dice.pick(twins));
    if (isFull && dice.chance(0.8)) return value;
    const near = range(1, 3).map(() => value + dice.between(-2, 2));
    return new IntSlot(this.variable(value, [...instance.domains[slot.variable], ...near]));
  }

  private call(): Formula {
    const compiled = this.dice.pick(this.pool);
    const sample = sampleOf(compiled, this.dice.between(0, SAMPLES - 1));
    if (!sample) return this.comparison();
    const templates = sample.instance.arguments.map((template) =>
      mapSlots(template, (slot) => this.slotFor(slot, sample)),
    );
    this.templates.push(...templates);
    return {
      text: spellGoal(compiled.definition, templates),
      holds: true,
      make: (sandbox) => sandbox.apply(compiled.constraint, templates),
    };
  }

  /** Mostly the call itself; else a formula around it that holds. */
  private wrapped(call: Formula): Formula {
    if (call.holds && this.dice.chance(0.7)) return call;
    const formula = this.connect(call, this.dice.chance(0.3) ? this.call() : this.formula(1));
    return formula.holds ? formula : negated(formula);
  }

  private formula(depth: number): Formula {
    if (depth === 0 || this.dice.chance(0.1))
      return this.dice
        .pick([this.comparison, this.comparison, this.sum, this.arithmetic])
        .call(this);
    return this.connect(this.formula(depth - 1), this.formula(depth - 1));
  }

  private connect(a: Formula, b: Formula): Formula {
    const truths = {
      or: a.holds || b.holds,
      and: a.holds && b.holds,
      implies: !a.holds || b.holds,
      iff: a.holds === b.holds,
      xor: a.holds !== b.holds,
    };
    if (!this.isBuilt && this.dice.chance(0.15)) {
      const x = this.variable(Number(a.holds), [0, 1]);
      const make = (sandbox: Sandbox) => solver.reify(sandbox.variables[x], a.make(sandbox));
      return { text: `reify(X${x + 1}, ${a.text})`, holds: true, make };
    }
    const name = this.dice.pick(["or", "or", "and", "implies", "iff", "xor"] as const);
    return {
      text: `${name}(${a.text}, ${b.text})`,
      holds: truths[name],
      make: (sandbox) => solver[name](a.make(sandbox), b.make(sandbox)),
    };
  }

  private comparison(): Formula {
    const { dice, planted } = this;
    const [x, y, method] = [dice.pick(this.integers), dice.pick(this.integers), dice.pick(METHODS)];
    if (dice.chance(0.6)) return this.compared(`X${x + 1}`, planted[x], (xs) => xs[x]);
    const offset = planted[x] - planted[y] + dice.between(-1, 1);
    return {
      text: `X${x + 1} ${COMPARISONS[method]} X${y + 1} + ${offset}`,
      holds: compares(planted[x], method, planted[y] + offset),
      make: ({ variables: xs }) => xs[x][method](xs[y].plus(offset)),
    };
  }

  private sum(): Formula {
    const terms = this.terms();
    const text = terms.map(([factor, x]) => `${factor}*X${x + 1}`).join(" + ");
    const value = terms.reduce((total, [factor, x]) => total + factor * this.planted[x], 0);
    return this.compared(text, value, (xs) => sumOf(terms, xs));
  }

  private arithmetic(): Formula {
    const [x, y] = [this.dice.pick(this.integers), this.dice.pick(this.integers)];
    const [a, b] = [this.planted[x], this.planted[y]];
    const operations: [string, number, (xs: readonly IntVar[]) => solver.Expression][] = [
      ["times", a * b, (xs) => xs[x].times(xs[y])],
      ["distance", Math.abs(a - b), (xs) => solver.abs(xs[x].minus(xs[y]))],
      ["min", Math.min(a, b), (xs) => solver.min(xs[x], xs[y])],
      ["max", Math.max(a, b), (xs) => solver.max(xs[x], xs[y])],
      ["div", Math.trunc(a / b), (xs) => solver.div(xs[x], xs[y])],
      ["rem", a % b, (xs) => solver.rem(xs[x], xs[y])],
      ["mod", a - b * Math.floor(a / b), (xs) => solver.mod(xs[x], xs[y])],
    ];
    const [name, value, make] = this.dice.pick(operations.filter((it) => Number.isFinite(it[1])));
    return this.compared(`${name}(X${x + 1}, X${y + 1})`, value, make);
  }

  /** Compares an expression with a constant near its planted value. */
  private compared(
    text: string,
    value: number,
    make: (xs: readonly IntVar[]) => solver.Expression,
  ): Formula {
    const [method, limit] = [this.dice.pick(METHODS), value + this.dice.between(-1, 1)];
    return {
      text: `${text} ${COMPARISONS[method]} ${limit}`,
      holds: compares(value, method, limit),
      make: ({ variables }) => make(variables)[method](limit),
    };
  }
}

function negated({ text, holds, make }: Formula): Formula {
  return { text: `not(${text})`, holds: !holds, make: (sandbox) => solver.not(make(sandbox)) };
}

export function sumOf(
  terms: readonly [number, number][],
  xs: readonly IntVar[],
): solver.Expression {
  return solver.sum(terms.map(([factor, x]) => xs[x].times(factor)));
}
