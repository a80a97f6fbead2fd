import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS } from "../../runtime/kernel/facts.js";
import { locate } from "../../runtime/kernel/locate.js";
import { Explainer } from "../../runtime/learning/explainer.js";
import { loadConstraint } from "../../src/verify/load.js";
import { catalogDefinition, checkedDefinitions, readSources } from "../support/compile.js";
import { expectAgreement } from "../support/index.js";

const definitions = checkedDefinitions(
  readSources(fileURLToPath(new URL("reasons.adl", import.meta.url))),
);
const KINDS = { ">=": AT_LEAST, "<=": AT_MOST, "=": EQUALS, "!=": DIFFERS };

it.each(definitions)("the reasons of $name pass the checking mode", async (definition) => {
  const { audit } = await expectAgreement(definition, {
    runs: 12,
    assignments: 100,
    gauge: "nothing",
  });
  expect(audit.reasons).toBeGreaterThan(audit.fallbacks);
});

/** The premises of a fact after some decisions, on variables `a` to `e` from 0 to 9. */
async function reasonFor(name, makeArguments, decisions, goal) {
  const rule = await loadConstraint(
    definitions.find((it) => it.name === name) ?? catalogDefinition(name),
  );
  const model = new Model();
  const xs = Object.fromEntries([..."abcde"].map((letter) => [letter, model.intVar(0, 9)]));
  model.post(rule(...makeArguments(xs)));
  const read = (text) => {
    const [letter, kind, value] = text.split(" ");
    return [xs[letter].offset, KINDS[kind], Number(value)];
  };
  const premises = [];
  const inspect = (learner) => {
    const { store } = learner;
    for (const decision of decisions) {
      learner.decide(...read(decision));
      expect(store.propagate()).toBe(true);
    }
    const [x, kind, value] = read(goal);
    const explainer = new Explainer(store);
    const entry = locate(store, x, kind, value);
    store.rewind(entry);
    explainer.begin(entry);
    explainer.reduce(kind, value);
    explainer.explain();
    const { items, size } = explainer.facts;
    for (let at = 0; at < size; at += 2) {
      const letter = Object.keys(xs).find((it) => xs[it].offset === items[at] >> 2);
      const spelling = Object.keys(KINDS).find((it) => KINDS[it] === (items[at] & 3));
      premises.push(`${letter} ${spelling} ${items[at + 1]}`);
    }
    learner.backtrack(0);
  };
  model.solve({ learning: true, inspect });
  return [...new Set(premises)].sort();
}

describe("a reason cites no more than the inference needs", () => {
  it("forced: the one arc, with the slack spent", async () => {
    const decisions = ["e <= 7", "a >= 5", "c >= 1"];
    const premises = await reasonFor(
      "weighted_triples",
      ({ a, b, c, e }) => [[a, b, c, e]],
      decisions,
      "b >= 2",
    );
    expect(premises).toEqual(["a >= 3"]);
  });

  it("counted: the arcs that use up the slack, by the values that matter", async () => {
    const decisions = ["d <= 8", "a = 3", "b = 7", "c = 2"];
    const among = ({ a, b, c, d }) => [0, 2, [a, b, c, d], [1, 2, 3]];
    expect(await reasonFor("among_low_up", among, decisions, "d != 2")).toEqual([
      "a <= 3",
      "a >= 1",
      "c <= 3",
      "c >= 1",
    ]);
  });

  it("order: the one variable that holds the result down", async () => {
    const decisions = ["b >= 2", "c <= 8", "a <= 4"];
    expect(
      await reasonFor("minimum", ({ a, b, c, e }) => [e, [a, b, c]], decisions, "e <= 6"),
    ).toEqual(["a <= 6"]);
  });

  it("general: the arcs that the bound rests on", async () => {
    const decisions = ["d = 9", "a = 1", "b = 3"];
    expect(
      await reasonFor("chained", ({ a, b, c, d }) => [2, [a, b, c, d]], decisions, "c != 3"),
    ).toEqual(["a = 1", "b = 3"]);
  });
});

describe("a counted shape gives the relaxation its rows", () => {
  it("so that counts which no propagator can add up are refuted without a search", async () => {
    const [amongLowUp, model] = [
      await loadConstraint(catalogDefinition("among_low_up")),
      new Model(),
    ];
    const xs = Array.from({ length: 30 }, () => model.intVar(1, 4));
    for (const value of [1, 2, 3]) model.post(amongLowUp(10, 30, xs, [value]));
    const fours = model.intVar(0, 30);
    model.post((await loadConstraint(catalogDefinition("among")))(fours, xs, [4]));
    const { status, bound } = model.maximize(fours, { nodeLimit: 200 });
    expect([status, bound]).toEqual(["complete", 0]);
  });
});
