import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Each file with those that it imports, also for types only. */
function importsIn(folder) {
  const paths = readdirSync(root + folder, { recursive: true }).filter((it) => it.endsWith(".ts"));
  return paths.map((path) => {
    const file = posix.join(folder, path.replaceAll("\\", "/"));
    const imported = ts
      .preProcessFile(readFileSync(root + file, "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => posix.join(file, "..", fileName.replace(/\.js$/, ".ts")));
    return [file, imported];
  });
}

function circlesOf(imports) {
  const [circles, done] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || done.has(file)) return;
    for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

it("finds a circle", () => {
  const imports = new Map(Object.entries({ a: ["b"], b: ["c", "d"], c: ["d"], d: ["b"] }));
  expect(circlesOf(imports)).toContain("b → c → d → b");
});

it("no files import one another in a circle", () => {
  const imports = new Map(["grammar", "src", "runtime"].flatMap(importsIn));
  expect(imports.get("src/code/fragments.ts")).toContain("src/code/scope.ts");
  expect(circlesOf(imports)).toEqual([]);
});
