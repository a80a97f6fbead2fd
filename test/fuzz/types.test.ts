import { expect, it } from "vitest";
import { typeFaults } from "./types.js";

it("the modules of random definitions pass strict type checking, with no any", async () => {
  expect(await typeFaults(101, 60)).toEqual([]);
});
