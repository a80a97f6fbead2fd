import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { Dice, range } from "../../src/verify/dice.js";
import { loadConstraint } from "../../src/verify/load.js";
import { checkedDefinitions, readSources } from "../support/compile.js";
import { expectAgreement } from "../support/index.js";

const wordings = checkedDefinitions(
  readSources(fileURLToPath(new URL("job-shops.adl", import.meta.url))),
);

/** Of the shop below, by a plain search with `disjunctive`. */
const OPTIMUM = 45;

function shop(rule, side, unit) {
  const dice = new Dice(7);
  const model = new Model();
  const tasks = range(1, side).flatMap((job) =>
    dice.shuffle(range(1, side)).map((machine) => ({
      job,
      machine,
      d: unit * dice.between(1, 9),
      s: model.intVar(0, 300 * unit),
    })),
  );
  const span = model.intVar(0, 300 * unit);
  model.post(rule(span, tasks));
  return { model, span };
}

// Deciding on start times, a search would need steps for each of the thousand units of time.
it.each(wordings.filter(({ graphs }) => graphs.length > 0))(
  "the search decides the orders of $name",
  async (definition) => {
    const rule = await loadConstraint(definition);
    const { model, span } = shop(rule, 6, 1000);
    const { status, solution } = model.minimize(span, { nodeLimit: 5000 });
    expect([status, solution?.value(span)]).toEqual(["complete", 1000 * OPTIMUM]);
    await expectAgreement(definition, { runs: 5, items: 4, assignments: 50, gauge: "nothing" });
  },
);
