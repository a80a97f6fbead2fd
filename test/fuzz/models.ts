/** Random models of several constraints that share variables, some reified, against brute force. */
import { LimitError, Model, not, reify } from "../../runtime/index.js";
import type { Strength } from "../../runtime/index.js";
import type { Definition } from "../../src/check/definition.js";
import { EvaluationError, holds } from "../../src/reference/index.js";
import { ascending, Dice, range } from "../../src/verify/dice.js";
import { GroundDrawer } from "../../src/verify/draw-ground.js";
import { spellGoal } from "../../src/verify/goal.js";
import { assignmentsOf, ground, IntSlot, mapLeaves, mapSlots } from "../../src/verify/instance.js";
import type { Template } from "../../src/verify/instance.js";
import type { LoadedConstraint } from "../../src/verify/load.js";

export interface Compiled {
  readonly definition: Definition;
  readonly constraint: LoadedConstraint;
}

interface Post extends Compiled {
  readonly templates: Template[];
  /** The variable that reifies it, or the truth that it is to have. */
  readonly truth: IntSlot | boolean;
  readonly strength: Strength;
}

const INTEGERS = 3;
const BOOLEANS = 2;

/** The number of solutions. Throws, with the whole model, if the solver finds other ones. */
export function checkRandomModel(pool: readonly Compiled[], seed: number, items?: number): number {
  const dice = new Dice(seed);
  const palette = range(dice.pick([-1, 0, 0, 1]), 4);
  const domains = [
    ...range(1, BOOLEANS).map(() => [0, 1]),
    ...range(1, INTEGERS).map(() => ascending(range(1, 3).map(() => dice.pick(palette)))),
  ];
  try {
    let expected = assignmentsOf(domains);
    const posts: Post[] = [];
    for (let tries = 0, wanted = dice.between(2, 4); posts.length < wanted && tries < 8; tries++) {
      const post = drawPost(dice.pick(pool), palette, dice, items);
      const left = post ? expected.filter((assignment) => isSatisfied(post, assignment)) : [];
      // Most random constraints would leave no solution, and such models test little.
      if (!post || (left.length === 0 && dice.chance(0.9))) continue;
      posts.push(post);
      expected = left;
    }
    const found = solve(posts, domains, dice);
    if (String(found.map(String).sort()) === String(expected.map(String).sort()))
      return found.length;
    const text = [
      ...domains.map((values, i) => `X${i + 1} in {${values}}`),
      ...posts.map(spellPost),
    ];
    throw new Error(
      `Model ${seed} has ${expected.length} solutions; ${found.length} were found:\n${text.join("\n")}`,
    );
  } catch (error) {
    if (error instanceof LimitError || error instanceof EvaluationError) return 0;
    throw error;
  }
}

function drawPost(
  compiled: Compiled,
  palette: number[],
  dice: Dice,
  items?: number,
): Post | undefined {
  const values = new GroundDrawer(compiled.definition, items).draw(dice, palette);
  if (!values) return undefined;
  const unused = dice.shuffle(range(0, BOOLEANS + INTEGERS - 1));
  const templates = compiled.definition.arguments.map(({ name, type }, i) =>
    mapLeaves(values[i], type, name, (leaf, { kind }) => {
      if (kind !== "dvar" || dice.chance(0.15)) return leaf;
      return new IntSlot(unused.pop() ?? dice.between(0, BOOLEANS + INTEGERS - 1));
    }),
  );
  const truth = dice.pick([true, true, true, false, new IntSlot(0), new IntSlot(1)]);
  return {
    ...compiled,
    templates,
    truth,
    strength: dice.pick(["full", "full", "fast", "exhaustive"]),
  };
}

function isSatisfied({ definition, templates, truth }: Post, assignment: number[]): boolean {
  const wanted = truth instanceof IntSlot ? assignment[truth.variable] === 1 : truth;
  return holds(definition, ground(templates, assignment)) === wanted;
}

function solve(posts: Post[], domains: number[][], dice: Dice): number[][] {
  const model = new Model();
  const vars = domains.map((values) => model.intVar(values));
  for (const { constraint, templates, truth, strength } of posts) {
    const values = templates.map((it) =>
      mapSlots(it, (slot) => (slot instanceof IntSlot ? vars[slot.variable] : [])),
    );
    const applied = constraint(...values);
    if (truth instanceof IntSlot) model.post(reify(vars[truth.variable], applied), { strength });
    else model.post(truth ? applied : not(applied), { strength });
    if (dice.chance(0.3)) model.propagate();
  }
  const search = {
    vars: dice.shuffle(vars),
    order: dice.pick(["input", "first-fail", undefined] as const),
  };
  return Array.from(model.solutions(search), (solution) => vars.map((it) => solution.value(it)));
}

function spellPost({ definition, templates, truth, strength }: Post): string {
  const goal = spellGoal(definition, templates);
  if (truth instanceof IntSlot) return `reify(X${truth.variable + 1}, ${goal}) at ${strength}`;
  return `${truth ? goal : `not(${goal})`} at ${strength}`;
}
