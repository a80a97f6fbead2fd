import { expect, it } from "vitest";
import { describeFaults } from "../../src/cli/verify.js";
import { verifyDefinition } from "../../src/verify/index.js";
import { compileText, definitionOf } from "../support/index.js";
import { shellWords } from "../docs/markdown.js";
import { adlc, BROKEN, enterProject, RISING } from "./session.js";

const verify = (...flags: string[]) => adlc("verify", "a.adl", "--runs", "15", ...flags);

it("prints the share of values that each strength removed", async () => {
  enterProject({ "a.adl": RISING });
  const { status, stdout } = await verify();
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^ok +rising +15 instances; removed full \d+%, fast \d+%, exhaustive 100%\n/,
  );
});

it("leaves repeated variables out of the shares, and prints the smallest weak query", async () => {
  const clause = (name: string, property: string) =>
    `global(${name}(Xs), [Xs-collection(x-dvar)], [required(Xs.x)], [Xs], ${property}).\n`;
  enterProject({
    "a.adl":
      clause("apart", "clique(<), {A;B} => A.x #\\= B.x, narc = all") +
      clause("far", "clique(<), {A;B} => abs(A.x - B.x) #>= 1 + A.key mod 2, narc = all"),
  });
  const { status, stdout } = await adlc("verify", "a.adl", "--runs", "60");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ok +apart +60 instances; removed full 100%.*\nok +far /);
  const [, name, value, command] =
    /Weak on \d+ of \d+ queries\. In the smallest, (X\d) = (-?\d+) stays.*\n(.*)/.exec(stdout)!;
  const [, , query, file] = shellWords(command);
  expect(query.split(" ; ")).toHaveLength(3);
  expect((await adlc("solve", query, file)).status).toBe(0);
  const labelled = `${name} in {${value}}, ${query}, labeling([${query.match(/X\d(?= in)/g)}])`;
  expect((await adlc("solve", labelled, file)).status).toBe(1);
});

it("reports a definition that rejects its own example", async () => {
  enterProject({
    "a.adl": `constraint(none(Xs), [arguments([Xs-collection(x-dvar)]), restrictions([required(Xs.x)]),
      graph([Xs], self, {A} => A.x #= 0, narc = 0), holds(none([0]))]).`,
  });
  const { status, stdout } = await verify();
  expect(status).toBe(1);
  expect(stdout).toMatch(/^FAILED none +the definition and its examples disagree\n/);
  expect(stdout).toMatch(/a\.adl:2:\d+: the definition rejects its own example/);
  expect(stdout).toContain("adlc test 'none({x-0})' a.adl");
});

it("says so if it cannot draw arguments", async () => {
  enterProject({ "a.adl": RISING.replace("required(Xs.x)", "required(Xs.x), size(Xs) < 0") });
  expect((await verify()).stdout).toContain("could not draw arguments that meet the restrictions");
});

it("goes past errors only with --keep-going, and exits 1 either way", async () => {
  enterProject({ "a.adl": RISING + BROKEN });
  expect(await verify()).toMatchObject({ status: 1, stdout: "" });
  expect(await verify("--keep-going")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^ok +rising/),
  });
});

it("prints a failure as a command that runs", async () => {
  enterProject({ "a.adl": RISING });
  const { rising: wrong } = await compileText(RISING.replace("#<", "#=<"));
  const result = await verifyDefinition(definitionOf(RISING), { constraint: wrong });
  const [message, command] = describeFaults(result, ["a.adl"]);
  expect(message).toContain("--seed 1");
  const [, ...args] = shellWords(command);
  expect(args[0]).toBe("solve");
  expect((await adlc(...args)).stderr).toBe("");
});
