/** Rules on a row are domain consistent however they are worded, by brute force on plain predicates. */
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { Formula } from "../../runtime/algorithms/sequence/formula.js";
import { Model } from "../../runtime/index.js";
import { checking } from "../../runtime/search/checker.js";
import { planDefinition } from "../../src/rules/plan.js";
import { Dice, range } from "../../src/verify/dice.js";
import { checkedDefinitions, loadConstraints, readSources } from "../support/compile.js";

const definitions = checkedDefinitions(
  readSources(fileURLToPath(new URL("sequence.adl", import.meta.url))),
);
let rules;
beforeAll(async () => {
  rules = await loadConstraints(definitions);
}, 60_000);

const matches = (row, pattern) => [...row.matchAll(pattern)].length;
const chunks = (row, size) => row.match(new RegExp(`.{${size}}`, "g"));
const windows = (row, size) => range(0, row.length - size).map((i) => row.slice(i, i + size));
const hoursOf = (row) => 8 * matches(row, /1/g) + 11 * matches(row, /2/g);
const weekendsOf = (xs) =>
  range(0, xs.length / 2 - 1).map((i) => ({ sat: xs[2 * i], sun: xs[2 * i + 1] }));
const shifts = (xs) => xs.map((shift) => ({ shift }));
const MOVES = [1, 2, 3].flatMap((from) => [
  { from, on: 0, to: 1 },
  ...(from < 3 ? [{ from, on: 2, to: from + 1 }] : []),
]);

/** `judge` reads the row as digits. It gives whether the rule holds, or else the cost. */
const FAMILIES = {
  max_work: { args: (xs) => [2, shifts(xs)], judge: (row) => !/[12]{3}/.test(row) },
  night_rest: { args: (xs) => [2, xs], judge: (row) => !/21|20[12]/.test(row) },
  successions: {
    args: (xs) => [
      xs,
      [
        { from: 2, to: 1 },
        { from: 2, to: 2 },
        { from: 0, to: 2 },
      ],
    ],
    judge: (row) => !/21|22|02/.test(row),
  },
  weekends: {
    args: (xs) => [2, 3, weekendsOf(xs)],
    judge: (row) => windows(row, 6).every((w, i) => i % 2 || chunks(w, 2).includes("00")),
  },
  min_block: { args: (xs) => [2, xs], judge: (row) => !/(?<!1)1(?!1)|(?<!2)2(?!2)/.test(row) },
  ring_block: {
    args: (xs) => [2, xs],
    judge: (row) =>
      [...row].every((day, i) => day === row.at(i - 1) || day === row[(i + 1) % row.length]),
  },
  no_gaps: { args: (xs) => [xs], judge: (row) => /^0*[12]*0*$/.test(row) },
  building_changes: {
    args: (xs) => [1, xs.map((b) => ({ b }))],
    judge: (row) => matches(row.replaceAll("0", ""), /(?=12|21)/g) <= 1,
  },
  hours: {
    args: (xs) => [48, 50, xs, [0, 8, 11]],
    judge: (row) => hoursOf(row) >= 48 && hoursOf(row) <= 50,
  },
  no_three_away: { args: (xs) => [xs], judge: (row) => !row.includes("111") },
  soft_max_work: {
    args: (xs, cost) => [cost, 2, xs],
    judge: (row) => matches(row, /(?=[12]{3})/g),
  },
  isolated: {
    args: (xs, cost) => [cost, xs],
    judge: (row) => matches(row, /(?=0[12]0|[12]0[12])/g),
  },
  nonogram: {
    args: (xs) => [xs, [{ len: 2 }, { len: 1 }]],
    judge: (row) => /^0*110+10*$/.test(row),
  },
  dfa: { args: (xs) => [shifts([...xs, 0]), MOVES], judge: (row) => !/1|222/.test(row) },
  double_rest: {
    args: (xs) => [5, xs],
    judge: (row) => windows(row, 5).every((w) => w.includes("00")),
  },
  weekly: {
    args: (xs) => [xs],
    judge: (row) =>
      chunks(row, 3).every((week) => new Set(week).size <= 2 && matches(week, /1/g) % 2 === 1),
  },
  contract: {
    args: (xs, cost) => [cost, xs],
    judge: (row) => !/[12]{4}|21|20[12]/.test(row) && matches(row, /[12]/g),
  },
  longest_stint: {
    args: (xs, cost) => [cost, xs],
    judge: (row) => Math.max(...row.match(/0+|1+|2+/g).map((run) => run.length)),
  },
};

const familyOf = (name) => FAMILIES[Object.keys(FAMILIES).find((it) => name.startsWith(it))];

function solutions(domains, costs, judge) {
  const rows = domains.reduce(
    (all, values) => all.flatMap((row) => values.map((v) => row + v)),
    [""],
  );
  return rows.map((row) => [row, judge(row)]).filter(([, it]) => it === true || costs.includes(it));
}

/** The values that some solution has, for each day and then for the cost; undefined if there is none. */
function supports(domains, costs, judge) {
  const judged = solutions(domains, costs, judge);
  if (judged.length === 0) return undefined;
  const days = domains.map((values, i) =>
    values.filter((v) => judged.some(([row]) => row[i] === `${v}`)),
  );
  return [...days, costs.filter((cost) => judged.some(([, it]) => it === true || it === cost))];
}

function post(name, domains, costs) {
  const model = new Model();
  const variables = [...domains, costs].map((values) => model.intVar(values));
  model.post(rules[name](...familyOf(name).args(variables.slice(0, -1), variables.at(-1))));
  return { model, variables };
}

describe.each(definitions)("$name", (definition) => {
  const { name } = definition;
  const { judge } = familyOf(name);

  it("needs no general shape, and gives sound reasons", () => {
    expect(planDefinition(definition).shapes).not.toContain("general");
    const domains = range(1, 8).map((day) =>
      day % 3 === 0 ? [0, 2] : day % 4 ? [0, 1] : [0, 1, 2],
    );
    const { model, variables } = post(name, domains, [2]);
    model.post(variables[0].eq(variables[7]));
    const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
    const expected = solutions(domains, [2], judge).filter(([row]) => row[0] === row[7]);
    expect(model.count(checking(audit)).count).toBe(expected.length);
  });

  it("is domain consistent at the post, and as values go", () => {
    const dice = new Dice(14);
    const subset = (values) => {
      const kept = values.filter(() => dice.chance(0.8));
      return kept.length > 0 ? kept : values;
    };
    for (let run = 0; run < 5; run++) {
      const domains = [...range(1, 8).map(() => subset([0, 1, 2])), subset(range(0, 6))];
      const { model, variables } = post(name, domains.slice(0, -1), domains.at(-1));
      for (let step = 0; step < 8; step++) {
        const expected = supports(domains.slice(0, -1), domains.at(-1), judge);
        expect(model.propagate() ? variables.map((x) => x.values()) : undefined).toEqual(expected);
        const open = range(0, 8).filter((i) => expected?.[i].length > 1);
        if (open.length === 0) break;
        const i = dice.pick(open);
        const value = dice.pick(expected[i]);
        expected.forEach(
          (values, j) => (domains[j] = values.filter((v) => j !== i || v !== value)),
        );
        model.post(variables[i].ne(value));
      }
    }
  });
});

describe("a year", () => {
  const year = (model, values = [0, 1, 2]) => range(1, 365).map(() => model.intVar(values));

  it("is unrolled once for all rows with the same constants, whatever is fixed in them", () => {
    const unrolled = vi.spyOn(Formula.prototype, "complete");
    const model = new Model();
    const rows = range(0, 5).map(() => year(model));
    rows.forEach((row, person) => {
      model.post(row[person].eq(1));
      model.post(rules.double_rest(28, row));
    });
    expect(unrolled).toHaveBeenCalledTimes(1);
    model.post(rules.double_rest(7, rows[0]));
    expect(unrolled).toHaveBeenCalledTimes(2);
    unrolled.mockRestore();
    for (const day of rows[1].slice(100, 125)) model.post(day.ne(0));
    expect(model.propagate()).toBe(true);
    expect(rows[1].slice(97, 128).map((day) => day.size())).toEqual([
      3,
      1,
      1,
      ...Array(25).fill(2),
      1,
      1,
      3,
    ]);
  });

  it("carries a cost as weights, which prune against its bound and give sound reasons", () => {
    const model = new Model();
    const dice = new Dice(3);
    const known = range(1, 365).map(() => dice.pick([0, 1, 1]));
    const open = [10, 11, 13, 100, 101, 102, 300, 364];
    const domains = known.map((value, day) => (open.includes(day) ? [0, 1] : [value]));
    const [row, cost] = [year(model, [0, 1]), model.intVar(0, 365)];
    model.post(rules.isolated(cost, row));
    row.forEach((day, i) => open.includes(i) || model.post(day.eq(known[i])));
    const { judge } = FAMILIES.isolated;
    const least = Math.min(...solutions(domains, range(0, 365), judge).map(([, it]) => it));
    const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
    const count = model.count({ ...checking(audit), assume: [cost.eq(least + 2)] }).count;
    expect(count).toBe(solutions(domains, [least + 2], judge).length);
    expect(audit.reasons).toBeGreaterThan(0);
    expect(audit.fallbacks).toBe(0);
    model.post(cost.le(least));
    expect(model.propagate()).toBe(true);
    expect([...row, cost].map((x) => x.values())).toEqual(supports(domains, [least], judge));
  });

  it("keeps to its rules while the bound on its weights is slack", () => {
    const model = new Model();
    const row = year(model);
    model.post(rules.contract(model.intVar(0, 365), row));
    for (const day of row.slice(100, 103)) model.post(day.eq(1));
    expect(model.propagate()).toBe(true);
    expect(row[103].values()).toEqual([0]);
  });

  it("falls back where the tables would be too large, and has them once the domains are small", () => {
    const model = new Model();
    const row = model.intVars(365, 0, 100_000);
    model.post(rules.min_block(3, row));
    model.post(row[0].eq(2));
    for (const day of row) model.post(day.le(2));
    expect(model.propagate()).toBe(true);
    expect(row.slice(0, 4).map((day) => day.values())).toEqual([[2], [2], [2], [0, 1, 2]]);
  });
});
