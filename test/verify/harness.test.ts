import { describe, expect, it } from "vitest";
import { AT_LEAST, CHEAP, defineConstraint, ON_DOMAIN, ON_FIXED } from "../../runtime/v1.js";
import { loadConstraint, verifyDefinition } from "../../src/verify/index.js";
import { catalogDefinition, definitionOf } from "../support/index.js";

const rising = definitionOf(`
  global(rising(Xs), [Xs-collection(x-dvar)], [required(Xs.x)],
    [Xs], path, {A;B} => A.x #< B.x, narc = all).`);
const { implementation } = await loadConstraint(rising);

/** `rising` with a hand-made rule, which is right unless it is given a fault. */
function verifyRule({ gap = 1, events = ON_DOMAIN, forward = true, forgetful = false }) {
  const constraint = defineConstraint({
    ...implementation,
    post(store, { Xs }) {
      const xs = Xs.columns.x;
      let done = false;
      const p = store.propagator(CHEAP, () => {
        if (done) return true;
        for (let i = 1; i < xs.length; i++) {
          if (!store.setMax(xs[i - 1], store.max(xs[i]) - gap)) return false;
          if (forward && !store.setMin(xs[i], store.min(xs[i - 1]) + gap)) return false;
        }
        done = forgetful && xs.every((x, i) => i === 0 || store.max(xs[i - 1]) < store.min(x));
        return true;
      });
      store.watchAll(p, xs, events);
      return xs.every((x, i) => store.isFixed(x) || !xs.includes(x, i + 1));
    },
  });
  return verifyDefinition(rising, {
    runs: 60,
    constraint,
    consistency: { full: "domain", fast: "domain" },
  });
}

describe("a hand-made rule", () => {
  it("passes if it is right, and removes every removable value", async () => {
    const { passed, instances, satisfiable, removable, removed } = await verifyRule({});
    expect({ passed, instances }).toEqual({ passed: true, instances: 60 });
    expect(satisfiable).toBeGreaterThan(20);
    expect(removable).toBeGreaterThan(0);
    expect(removed.full).toBe(removable);
  });

  it.each([
    ["prunes too much", { gap: 2 }, /is lost|holds\(\) is false/],
    ["prunes too little", { gap: 0 }, /is no solution|holds\(\) is true/],
    ["is weaker than it claims", { forward: false }, /against the claim of domain consistency/],
    ["sleeps through changes", { events: ON_FIXED }, /against the claim|a fresh post/],
    ["keeps state across backtracking", { forgetful: true }, /is no solution|against the claim/],
  ])("is caught if it %s, on a goal shrunk to a few items", async (_, fault, message) => {
    const { passed, failure } = await verifyRule(fault);
    expect(passed).toBe(false);
    expect(failure).toMatchObject({ message: expect.stringMatching(message), seed: 1 });
    expect(failure?.goal).toMatch(/rising\(\{x-[^;]+( ; x-[^;]+){1,2}\}\)/);
  });

  it("fails in the same way on the same seed", async () => {
    expect((await verifyRule({ gap: 2 })).failure).toEqual((await verifyRule({ gap: 2 })).failure);
  });
});

describe("a hand-made reason", () => {
  /** `rising` again. Its reason cites the neighbour's bound, moved by `slip`, or nothing. */
  function verifyReason({ slip = 0, forgets = false, wrongArc = false }) {
    const constraint = defineConstraint({
      ...implementation,
      post(store, { Xs }) {
        const xs = Xs.columns.x;
        const reason = store.reason((why, i) => {
          if (why.kind === AT_LEAST) why.atLeast(xs[i - 1], why.value - 1 + slip);
          else if (!forgets) why.atMost(xs[i], why.value + 1);
        });
        const p = store.explained(CHEAP, reason, () => {
          for (let i = 1; i < xs.length; i++) {
            store.because(reason, wrongArc ? 1 : i);
            if (!store.setMax(xs[i - 1], store.max(xs[i]) - 1)) return false;
            if (!store.setMin(xs[i], store.min(xs[i - 1]) + 1)) return false;
          }
          return true;
        });
        store.watchAll(p, xs, ON_DOMAIN);
        return xs.every((x, i) => store.isFixed(x) || !xs.includes(x, i + 1));
      },
    });
    return verifyDefinition(rising, { runs: 60, constraint, gauge: "nothing" });
  }

  it("passes if it is right, and has been asked", async () => {
    const { failure, audit } = await verifyReason({});
    expect(failure).toBeUndefined();
    expect(audit.reasons - audit.fallbacks).toBeGreaterThan(100);
  });

  it.each([
    ["cites too weak a bound", { slip: -1 }, /cuts off a solution/],
    ["leaves a premise out", { forgets: true }, /cuts off a solution/],
    ["cites what was not true yet", { slip: 1 }, /was not true before the change/],
    ["has the wrong payload", { wrongArc: true }, /cuts off a solution|was not true/],
  ])("is caught if it %s", async (_, fault, message) => {
    const { failure } = await verifyReason(fault);
    expect(failure?.message).toMatch(/a reason is wrong/);
    expect(failure?.message).toMatch(message);
  });
});

describe("drawing arguments", () => {
  it.each(["element_matrix", "cumulatives", "in_relation"])(
    "meets the preconditions of %s",
    async (name) => {
      const withoutExamples = { ...catalogDefinition(name), examples: [] };
      const { passed, instances, satisfiable } = await verifyDefinition(withoutExamples, {
        runs: 30,
      });
      expect(passed).toBe(true);
      expect(instances).toBeGreaterThan(10);
      expect(satisfiable).toBeGreaterThan(4);
    },
  );

  it("says when it cannot", async () => {
    const impossible = definitionOf(`
      global(impossible(Xs), [Xs-collection(x-dvar)], [required(Xs.x), size(Xs) = 99],
        [Xs], self, {A} => A.x #> 0, narc = all).`);
    expect(await verifyDefinition(impossible, { runs: 3 })).toMatchObject({ instances: 0 });
  });
});

it("reports a definition that rejects its own example", async () => {
  const mistaken = definitionOf(`
    constraint(mistaken(Xs), [
      arguments([Xs-collection(x-dvar)]), restrictions([required(Xs.x)]),
      graph([Xs], self, {A} => A.x #> 0, narc = all), holds(mistaken([0])) ]).`);
  expect(await verifyDefinition(mistaken, { runs: 1 })).toMatchObject({
    passed: false,
    examples: [{ goal: "mistaken({x-0})", definitionAgrees: false, codeAgrees: true }],
  });
});
