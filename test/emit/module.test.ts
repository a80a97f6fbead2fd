import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { emitModules } from "../../src/emit/index.js";
import { checkedDefinitions, checkText, readSources } from "../support/compile.js";

const sample = () =>
  checkedDefinitions(readSources(fileURLToPath(new URL("sample.adl", import.meta.url))));

it("prints a module and an index", async () => {
  const modules = await emitModules(sample());
  expect(modules.map(({ fileName }) => fileName)).toEqual(["over_quota.ts", "index.ts"]);
  await expect(modules.map(({ text }) => text).join("\n")).toMatchFileSnapshot(
    "sample.snapshot.txt",
  );
});

it("prints the same text every time", async () => {
  expect(await emitModules(sample())).toEqual(await emitModules(sample()));
});

it("builds the graph only when asked for the general shape", async () => {
  const [[chosen], [general]] = [
    await emitModules(sample()),
    await emitModules(sample(), { general: true }),
  ];
  expect(chosen.text).not.toContain("ArcGraph");
  expect(general.text).toContain("ArcGraph");
});

it("builds a derived collection once, however its values are spelt", async () => {
  const [{ text }] = await emitModules(
    checkText(`constraint(shifted(Xs), [
      arguments([Xs-collection(x-dvar)]), restrictions([required(Xs.x)]),
      derived(Ds-collection(x-dvar), [{x-(2 + Xs.x)}]),
      graph([Ds], clique, {A;B} => A.x #< 2 * B.x, nsink < size(Ds))]).`),
  );
  expect(text.match(/function deriveDs\w*/g)).not.toContain("function deriveDs2");
});

it("compiles a variant of a callee beside its caller, and keeps it out of the index", async () => {
  const text = `constraint(crates(Room, Items), [
    arguments([Room-dvar, Items-collection(bin-dvar, weight-int)]),
    restrictions([bin_packing(Room, Items), bin_packing(Room + 1, Items)]) ]).`;
  const modules = await emitModules(checkedDefinitions([{ name: "crates.adl", text }]), {
    format: false,
  });
  const variant = "bin_packing_with_variable_capacity";
  expect(modules.map(({ fileName }) => fileName)).toEqual([
    "crates.ts",
    `${variant}.ts`,
    "index.ts",
  ]);
  expect(modules[2].text).not.toContain(variant);
});
