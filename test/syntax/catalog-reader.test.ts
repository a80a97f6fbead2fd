import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { checkSources } from "../../src/check/index.js";
import { holds } from "../../src/reference/index.js";
import { renderDiagnostic } from "../../src/syntax/render.js";
import { sound } from "../check/mistakes.js";
import { catalogSources } from "../support/compile.js";

const facts = readFileSync(new URL("shifts.pl", import.meta.url), "utf8");
const check = (text: string) => checkSources([{ name: "shifts.pl", text }]);
const names = (text: string) => check(text).definitions.map(({ name }) => name);

describe("a catalog file", () => {
  const { definitions, diagnostics } = check(facts);
  const [shifts, led, inversions] = definitions;

  it("gives its descriptions, and passes over everything else in silence", () => {
    expect(diagnostics).toEqual([]);
    expect(names(facts)).toEqual(["short_shifts", "led_by_first", "few_inversions"]);
  });

  it("gives its examples, which hold", () => {
    expect(shifts.examples.map((example) => example.arguments)).toEqual([
      [
        [
          { worker: 1, hours: 3, needs: [{ skill: 1 }] },
          { worker: 1, hours: 4, needs: [] },
        ],
        [{ id: 1, most: 7 }],
        2,
        "<=",
      ],
      [[], [], 0, "<"],
    ]);
    for (const each of definitions) expect(holds(each, each.examples[0].arguments)).toBe(true);
  });

  it("tells an argument from a parameter of the same name, and reads the item of a foreach", () => {
    const [tasks, workers] = shifts.examples[0].arguments;
    expect(holds(shifts, [tasks, workers, 1, "<="])).toBe(false);
    expect(holds(shifts, [tasks, workers, 2, "<"])).toBe(false);
  });

  it("derives a set from the vertices in it, with every pattern", () => {
    const team = (low: number, high: number) => [
      [
        { boss: 0, low: 1, high: 5 },
        { boss: 1, low, high },
        { boss: 0, low: 9, high: 9 },
      ],
    ];
    expect([team(5, 6), team(6, 6), team(5, 7)].map((args) => holds(led, args))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it("compares the outer keys of nested selectors", () => {
    const [, rows] = inversions.examples[0].arguments;
    expect([2, 3, 4].map((count) => holds(inversions, [count, rows]))).toEqual([
      false,
      true,
      false,
    ]);
  });

  it("shows an error in its own words, and loses only that description", () => {
    const text = facts.replace("nodes1^boss", "nodes1^bos");
    expect(
      check(text)
        .diagnostics.map((each) => renderDiagnostic(each))
        .join("\n"),
    ).toMatchInlineSnapshot(`
      "shifts.pl:57:19: error: Unknown attribute \`bos\`.
       57 |           [nodes1^bos = nodes2^key],
          |                   ^^^
          hint: Did you mean \`boss\`?"
    `);
    expect(names(text)).toEqual(["short_shifts", "few_inversions"]);
  });

  it("keeps a description whose example is faulty", () => {
    const text = facts.replace("boss-0", "boss-0.5");
    expect(check(text).diagnostics.map(({ severity }) => severity)).toEqual(["warning"]);
    expect(names(text)).toContain("led_by_first");
  });

  it("recovers from a lost quote in a fact that it does not need", () => {
    expect(names(facts.replace("'20240101'", "'20240101"))).toEqual(names(facts));
  });

  it("refuses a description of too many facts", () => {
    const { diagnostics } = check("ctr_graph(c, []).\n".repeat(1000));
    expect(diagnostics.map(({ message }) => message).join()).toContain("limit on width");
  });

  it("may hold the paper's clauses instead", () => {
    expect(names(`graphfd:${sound}`)).toEqual(["spread"]);
  });
});

describe("constructs in combination", () => {
  const text = readFileSync(new URL("corners.pl", import.meta.url), "utf8");
  const { definitions, diagnostics } = checkSources([{ name: "corners.pl", text }], catalogSources);

  it("are all accepted", () => {
    expect(diagnostics.map((each) => renderDiagnostic(each))).toEqual([]);
    expect(definitions).toHaveLength(text.split("ctr_arguments").length - 1);
  });

  it.each(definitions)("mean what the example says: $name", (definition) => {
    const [count, ...rest] = definition.examples[0].arguments;
    const verdicts = [0, 1].map((more) => holds(definition, [Number(count) + more, ...rest]));
    expect(verdicts).toEqual([true, false]);
  });
});
