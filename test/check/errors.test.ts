import { describe, expect, it } from "vitest";
import { checkSources } from "../../src/check/index.js";
import { positionOf, renderDiagnostic } from "../../src/syntax/render.js";
import { mistakes, sound } from "./mistakes.js";
import { oversized } from "./oversized.js";

const check = (text: string) => checkSources([{ name: "a.adl", text }]);
const rendered = (text: string) => check(text).diagnostics.map((each) => renderDiagnostic(each));

describe("one mistake", () => {
  it("is absent from the text that the slips start from", () => {
    expect(rendered(sound)).toEqual([]);
  });

  it.each(Object.keys(mistakes))("gives one error: %s", (name) => {
    expect(check(mistakes[name]).diagnostics.map(({ severity }) => severity)).toEqual(["error"]);
  });

  it("is rendered with its place, cause and fix", async () => {
    const all = Object.entries(mistakes).map(([name, text]) => `# ${name}\n${rendered(text)}\n`);
    await expect(all.join("\n")).toMatchFileSnapshot("errors.snapshot.txt");
  });
});

describe("one run", () => {
  it("reports every error, in order, and keeps the sound definitions", () => {
    const { definitions, diagnostics } = check(
      sound
        .replace("spread", "first")
        .replace("0, distinct", "0 distinct")
        .replace("[ Xs ]", "[ Xs, ]") +
        sound
          .replace("Xs/weight", "Xs/wieght")
          .replace("A.var", "A.vra")
          .replace("narc =<", "nacr <=") +
        sound.replace("spread", "last"),
    );
    expect(diagnostics.map(({ span }) => positionOf(span).line)).toEqual([3, 4, 10, 13, 14, 14]);
    expect(definitions.map(({ name }) => name)).toEqual(["last"]);
  });

  it("makes no definition of a clause with a slip, or of its callers", () => {
    const caller = "constraint(c(X), [arguments([X-int]), restrictions([spread(X, {})])]).";
    const { definitions, diagnostics } = check(sound.replace("narc =<", "narc <=") + caller);
    expect([definitions, diagnostics.length]).toEqual([[], 1]);
  });
});

describe("warnings", () => {
  const withSpare = (name: string) =>
    sound
      .replace("Limit, Xs)", `Limit, Xs, ${name})`)
      .replace("Limit-int", `Limit-int, ${name}-collection(a-int)`)
      .replace("Limit >= 0", `required(${name}.a)`);

  it("name an unused argument, and keep the definition", () => {
    expect(check(withSpare("Spare")).definitions).toHaveLength(1);
    expect(rendered(withSpare("Spare")).join("\n")).toMatchInlineSnapshot(`
      "a.adl:1:26: warning: The argument \`Spare\` is never used.
       1 | global(spread(Limit, Xs, Spare),
         |                          ^^^^^
         hint: Remove it, or name it \`_Spare\`."
    `);
  });

  it("spare a name that starts with an underscore", () => {
    expect(rendered(withSpare("_Spare"))).toEqual([]);
  });
});

describe("rendering", () => {
  it("uses colour only when asked", () => {
    const [diagnostic] = check(mistakes["a misspelt attribute"]).diagnostics;
    expect(renderDiagnostic(diagnostic)).not.toContain("\x1b");
    expect(renderDiagnostic(diagnostic, { colour: true })).toContain("\x1b[1;31merror");
  });

  it("keeps the mark under its place after tabs and on long lines", () => {
    for (const padding of ["\t\t", " ".repeat(500), "/* é😀 */"]) {
      const [, line, mark] = rendered(sound.replace("    clique", `${padding}cliqe`))[0].split(
        "\n",
      );
      expect([...line].slice(mark.indexOf("^"), mark.length).join("")).toBe("cliqe");
    }
  });

  it("sends no control character of the source to the terminal", () => {
    expect(rendered("global(\x1b[2J").join()).not.toContain("\x1b");
  });
});

describe("limits", () => {
  it.each(Object.keys(oversized))("refuse %s by name", (name) => {
    const [text, limit] = oversized[name]();
    expect(check(text).diagnostics.at(-1)?.message).toContain(limit);
  });

  it("leave room for a sum of 150 terms", () => {
    expect(rendered(sound.replace("A.var #=", `A.var${" + A.var".repeat(150)} #=`))).toEqual([]);
  });
});
