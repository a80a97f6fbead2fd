import { describe, expect, it } from "vitest";
import { examine } from "../../src/reference/index.js";
import { definitionOf, expectAgreement } from "../support/index.js";

const ASCENT = "{A;B} => A.x #< B.x";
const WINDOW = "Window => sum_ctr(Window, =<, 2)";

/** The arcs are those on items 1 to 4, or on 1 to 3 and a to b for two inputs. */
const GENERATORS = [
  ["self", "{A} => A.x #> 0", "1 2 3 4"],
  ["loop", "{A;B} => A.x #= B.key", "11 22 33 44"],
  ["void", ASCENT, ""],
  ["path", ASCENT, "12 23 34"],
  ["path", "{A;B;C} => A.x + B.x #= C.x", "123 234"],
  ["path(3)", WINDOW, "123 234"],
  ["path_1", WINDOW, "1 12 123 1234"],
  ["path_n", WINDOW, "1 12 123 1234 2 23 234 3 34 4"],
  ["chain", ASCENT, "12 21 23 32 34 43"],
  ["circuit", ASCENT, "12 23 34 41"],
  ["cycle", ASCENT, "12 14 21 23 32 34 41 43"],
  ["clique", ASCENT, "11 12 13 14 21 22 23 24 31 32 33 34 41 42 43 44"],
  ["clique(>)", ASCENT, "21 31 32 41 42 43"],
  ["clique(<)", "{A;B;C} => A.x + B.x #= C.x", "123 124 134 234"],
  ["grid([2, 2])", ASCENT, "12 13 21 24 31 34 42 43"],
  ["[path, circuit, loop]", "{A;B} => A.x #=< B.x", "11 12 22 23 33 34 41 44"],
  ["product", ASCENT, "1a 1b 2a 2b 3a 3b"],
  ["product(=\\=)", ASCENT, "1b 2a 3a 3b"],
  ["symmetric_product(=)", ASCENT, "1a 2b a1 b2"],
  ["product(path, void)", ASCENT, "12 1a 1b 23 2a 2b 3a 3b"],
  ["product(circuit, loop, =)", "{A;B} => A.x #=< B.x", "12 1a 23 2b 31 aa bb"],
];

describe.each(GENERATORS)("%s with %s", (generator, arc, expected) => {
  const inputs = generator.includes("product") ? ["Xs", "Ys"] : ["Xs"];
  const adl = `
    global(arcs_kept(N, ${inputs}), [N-dvar, ${inputs.map((it) => `${it}-collection(x-dvar)`)}],
      [${inputs.map((it) => `required(${it}.x)`)}], [${inputs}], ${generator}, ${arc}, narc = N).`;

  it("generates its arcs", () => {
    const values =
      inputs.length === 1
        ? [[0, 0, 0, 0]]
        : [
            [0, 0, 0],
            [0, 0],
          ];
    const [{ vertices, arcs }] = examine(definitionOf(adl), [0, ...values]).graphs;
    const labels = vertices.map(({ side, key }) => (side === 0 ? key : "ab"[key - 1]));
    const names = arcs.map(({ ends }) => ends.map((end) => labels[end]).join(""));
    expect(names.sort().join(" ")).toBe(expected);
  });

  it("propagates as the reference says", () => expectAgreement(adl, { runs: 8 }));
});
