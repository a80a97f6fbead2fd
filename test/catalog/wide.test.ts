// Every shipped constraint on wide domains, with repeated variables and circles, answers or stops.
import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { constraints } from "../../generated/index.js";
import { LimitError, MAXINT, MININT, Model, not } from "../../runtime/index.js";
import { Store } from "../../runtime/kernel/store.js";
import { catalogSources, checkedDefinitions } from "../support/compile.js";

/** A step is a call that reads or changes a domain. */
const STEPS = ["update", "next", "previous", "has"];
const STEPS_BEFORE_SIGNAL = 5000;
const MOST_STEPS = 20_000_000;
const RUNS = Number(process.env.RUNS ?? 4);

let steps = 0;

beforeAll(() => {
  for (const name of STEPS) {
    const inherited = Store.prototype[name];
    Store.prototype[name] = function (...args) {
      if (++steps > MOST_STEPS) throw new Error("It is deaf to the signal");
      return inherited.apply(this, args);
    };
  }
});

afterAll(() => STEPS.forEach((name) => delete Store.prototype[name]));

/** An example's argument, with what `replace` gives for each value that a variable may stand for. */
function widened(type, value, replace) {
  if (type === "dvar") return value === undefined ? value : replace(value);
  if (typeof type === "string" || value === undefined) return value;
  return value.map((item) =>
    typeof item !== "object" || Array.isArray(item)
      ? widened(type[0].type, item, replace)
      : Object.fromEntries(
          type.map(({ name, type }) => [name, widened(type, item[name], replace)]),
        ),
  );
}

const draw = fc.record({
  example: fc.nat(),
  places: fc.infiniteStream(fc.nat(5)),
  low: fc.constantFrom(0, MININT),
  circle: fc.array(fc.constantFrom("lt", "le", "eq"), { maxLength: 3 }),
  strength: fc.constantFrom("full", "fast"),
  negated: fc.constantFrom(false, false, true),
  learning: fc.boolean(),
});

it.each(checkedDefinitions(catalogSources, []))("$name answers or stops", ({ name, examples }) => {
  const constraint = constraints[name];
  const property = fc.property(
    fc.noBias(draw),
    ({ example, places, low, circle, strength, negated, learning }) => {
      steps = 0;
      const model = new Model();
      const pool = model.intVars(3, low, MAXINT);
      const replace = (value) => {
        const place = places.next().value;
        return pool[place] ?? (place === 3 ? value : model.intVar(low, MAXINT));
      };
      const args = examples[example % examples.length].arguments.map((value, i) =>
        widened(constraint.implementation.parameters[i].type, value, replace),
      );
      const signal = {
        get aborted() {
          return steps > STEPS_BEFORE_SIGNAL;
        },
      };
      try {
        model.post(negated ? not(constraint(...args)) : constraint(...args), { strength });
        model.post(circle.map((op, i) => pool[i][op](pool[(i + 1) % 3])));
        expect(["complete", "aborted"]).toContain(model.solve({ signal, learning }).status);
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: RUNS, endOnFailure: true });
});
