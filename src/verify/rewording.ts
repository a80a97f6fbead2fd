/**
 * Finds rewordings that take a definition out of the general shape. Nothing is guessed: each is
 * compiled, and compared with the original by the reference on drawn arguments.
 */
import type { Definition, Ground } from "../check/definition.js";
import { EvaluationError, judge } from "../reference/index.js";
import { planDefinition } from "../rules/plan.js";
import type { Shape } from "../rules/rule.js";
import { readSource } from "../syntax/read.js";
import { Dice, range } from "./dice.js";
import { InstanceDrawer } from "./draw.js";
import { Editor } from "./edits.js";
import { spellGoal } from "./goal.js";
import { assignmentsOf, ground } from "./instance.js";
import { loadConstraint } from "./load.js";
import { probe } from "./sandbox.js";

const MOST_SHOWN = 3;
const INSTANCES = 60;

export interface Rewording {
  /** What to change, as a sentence without its full stop. */
  readonly advice: string;
  readonly shapes: readonly Shape[];
  readonly meaning:
    | { readonly kind: "same"; readonly goals: number }
    | { readonly kind: "narrower" }
    | { readonly kind: "other"; readonly goal: string };
}

async function drawGoals(definition: Definition): Promise<Ground[][]> {
  const constraint = await loadConstraint(definition);
  const drawer = new InstanceDrawer(definition, (it) => probe(constraint, it), {
    assignments: 12,
    items: 5,
  });
  return range(1, INSTANCES).flatMap((seed) => {
    const instance = drawer.draw(new Dice(seed));
    return instance
      ? assignmentsOf(instance.domains).map((it) => ground(instance.arguments, it))
      : [];
  });
}

function compareMeanings(
  a: Definition,
  b: Definition,
  goals: readonly Ground[][],
): Rewording["meaning"] {
  const differing = goals.filter((goal) => {
    try {
      return judge(a, goal).holds !== judge(b, goal).holds;
    } catch (error) {
      if (error instanceof EvaluationError) return false;
      throw error;
    }
  });
  const [goal] = differing.map((it) => spellGoal(a, it)).sort((x, y) => x.length - y.length);
  return goal ? { kind: "other", goal } : { kind: "same", goals: goals.length };
}

function weakness(shapes: readonly Shape[]): number {
  return shapes.includes("general") ? 2 : Number(shapes.includes("decomposed"));
}

/** The best first. `check` gives the definition of a clause, if that has no error. */
export async function findRewordings(
  definition: Definition,
  check: (clause: string) => Definition | undefined,
): Promise<Rewording[]> {
  const declaration = readSource(definition.span.source).declarations.find(
    ({ name, dialect }) => name.name === definition.name && dialect === "adl",
  );
  if (!declaration) return [];
  const editor = new Editor(declaration, definition);
  const found: Rewording[] = [];
  const fitting: string[] = [];
  let goals: Ground[][] | undefined;
  for (const edit of editor.edits()) {
    if (fitting.some((text) => edit.narrows && edit.text.startsWith(`${text},`))) continue;
    const reworded = check(editor.apply(edit));
    const shapes = reworded && planDefinition(reworded).shapes;
    if (!shapes || weakness(shapes) >= weakness(planDefinition(definition).shapes)) continue;
    fitting.push(edit.text);
    const meaning = edit.narrows
      ? ({ kind: "narrower" } as const)
      : compareMeanings(definition, reworded, (goals ??= await drawGoals(definition)));
    if (meaning.kind !== "same" || meaning.goals > 0)
      found.push({ advice: edit.advice, shapes, meaning });
  }
  const best = (["same", "narrower", "other"] as const)
    .map((kind) => found.filter(({ meaning }) => meaning.kind === kind))
    .find((group) => group.length > 0);
  return best?.slice(0, MOST_SHOWN) ?? [];
}
