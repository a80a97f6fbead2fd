import { expect, it } from "vitest";
import { adlc, BROKEN, enterProject, RISING } from "./session.js";

it("names the shape, its facts, its algorithms with their cost, and the consistency", async () => {
  const { status, stdout } = await adlc("explain", "among");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Shape: +counted\n.*Facts: +\S.*Algorithms: +.*O\(.*Consistency: +domain/s,
  );
});

it("says what kept the nearest shape from applying", async () => {
  enterProject({
    "a.adl": RISING.replace("path", "clique")
      .replace("#< B.x", "* B.x #> 3")
      .replace("narc = all", "ncc = 2"),
  });
  const { stdout } = await adlc("explain", "rising", "a.adl");
  expect(stdout).toMatch(
    /Shape: +general\n +Enforces: +ncc = 2\n +Nearest: +[\w ]+\n +Obstacle: +\S/,
  );
});

const CYCLES = `global(cycles(N, Ns), [N-dvar, Ns-collection(index-int, succ-dvar)],
  [required(Ns,[index,succ]), size(Ns) > 0, N >= 1, N =< Ns.succ, distinct(Ns/succ)],
  [Ns], clique, {A;B} => A.succ #= B.index, [ntree = 0, ncc = N]).`;

it("says how each restriction is enforced", async () => {
  enterProject({ "a.adl": CYCLES });
  const { stdout } = await adlc("explain", "cycles", "a.adl");
  expect(stdout).toMatch(/size\(Ns\) > 0\n +By: +a test at the post/);
  expect(stdout).toMatch(/N >= 1\n +By: +removing every value/);
  expect(stdout).toMatch(/N =< Ns.succ\n +By: +a propagator/);
  expect(stdout).toMatch(/distinct\(Ns\/succ\)\n +By: +a graph/);
});

it("shows a restriction that would give a shape, and it does", async () => {
  enterProject({ "a.adl": CYCLES, "b.adl": CYCLES.replace("N >= 1", "distinct(Ns/index)") });
  expect((await adlc("explain", "cycles", "a.adl")).stdout).toMatch(
    /Change: +Add `distinct\(Ns\/index\)` to the restrictions.\n +Gives: .*function.*\n +Meaning: +the same/,
  );
  expect((await adlc("explain", "cycles", "b.adl")).stdout).not.toContain("general");
});

it("gives a goal on which a rewording means something else", async () => {
  const oneSided = `global(kinds(N, Xs), [N-dvar, Xs-collection(x-dvar, w-dvar)], [required(Xs,[x,w])],
    [Xs], clique, {A;B} => A.x #= B.x #/\\ A.w #> 0, nscc = N).`;
  enterProject({ "a.adl": oneSided, "b.adl": oneSided.replace("#> 0", "#> 0 #/\\ B.w #> 0") });
  const { stdout } = await adlc("explain", "kinds", "a.adl");
  const [, goal] = /B\.w #> 0.*\n.*equivalence\n +Meaning: +another, as on (.*)/.exec(stdout)!;
  const verdicts = [await adlc("test", goal, "a.adl"), await adlc("test", goal, "b.adl")];
  expect(verdicts.map(({ status }) => status).sort()).toEqual([0, 1]);
});

it("refuses a definition that has an error", async () => {
  enterProject({ "a.adl": BROKEN });
  expect(await adlc("explain", "broken", "a.adl")).toMatchObject({ status: 1, stdout: "" });
});
