import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { adlc, enterProject, read, write } from "./session.js";

const UNTIDY = "%% Très égal.\nconstraint(c(X),[arguments([X-int])]).";
const TIDY = "%% Très égal.\nconstraint(c(X), [\n    arguments([ X-int ])\n]).\n";

it("rewrites the files that need it, and with --check only names them", async () => {
  const catalog = "ctr_arguments(a,   []).";
  enterProject({ "src/a.adl": UNTIDY, "src/b.adl": TIDY, "src/facts.pl": catalog });
  expect(await adlc("format", "src", "--check")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^src.a\.adl is not formatted\.\n$/),
  });
  expect(read("src/a.adl")).toBe(UNTIDY);

  const { ino } = statSync("src/b.adl");
  expect(await adlc("format", "src")).toMatchObject({
    status: 0,
    output: "Changed 1 of 2 files.\n",
  });
  expect([read("src/a.adl"), read("src/facts.pl")]).toEqual([TIDY, catalog]);
  expect(statSync("src/b.adl").ino).toBe(ino);
  expect(readdirSync("src")).toEqual(["a.adl", "b.adl", "facts.pl"]);
  expect((await adlc("format", "src", "--check")).status).toBe(0);
});

it.each([
  ["a missing bracket", "global(a(X), [X-int.", "a.adl:3:14: error"],
  ["a plain slip", "constraint(d(X), [restrictions([X <= 1])]).", "a.adl:3:35: error"],
  ["a stray byte", Buffer.from([0x25, 0xe9]), "a.adl mixes encodings"],
])("leaves a file with %s untouched, and goes on", async (_, fault, message) => {
  const bytes = Buffer.concat([Buffer.from(`${UNTIDY}\n`), Buffer.from(fault)]);
  enterProject({ "a.adl": bytes, "b.adl": UNTIDY });
  const { status, stderr } = await adlc("format", "a.adl", "b.adl");
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect([readFileSync("a.adl"), read("b.adl")]).toEqual([bytes, TIDY]);
});

it.each<[string, (text: string) => Buffer]>([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text.replace("Très", "\x80"), "latin1")],
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
])("keeps %s", async (_, save) => {
  enterProject({ "a.adl": save(UNTIDY) });
  await adlc("format", "a.adl");
  expect(readFileSync("a.adl")).toEqual(save(TIDY));
  expect((await adlc("format", "a.adl", "--check")).status).toBe(0);
});

it("writes through a link, and keeps the file's mode", async () => {
  enterProject();
  write({ "real.adl": UNTIDY });
  chmodSync("real.adl", 0o600);
  symlinkSync("real.adl", "link.adl");
  const { mode } = statSync("real.adl");
  await adlc("format", "link.adl");
  expect(lstatSync("link.adl").isSymbolicLink()).toBe(true);
  expect([read("real.adl"), statSync("real.adl").mode]).toEqual([TIDY, mode]);
});
