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
      .replace("narc = all", "max_id = 2"),
  });
  const { stdout } = await adlc("explain", "rising", "a.adl");
  expect(stdout).toMatch(
    /Shape: +general\n +Enforces: +max_id = 2\n +Nearest: +[\w ]+\n +Obstacle: +\S/,
  );
});

it("refuses a definition that has an error", async () => {
  enterProject({ "a.adl": BROKEN });
  expect(await adlc("explain", "broken", "a.adl")).toMatchObject({ status: 1, stdout: "" });
});
