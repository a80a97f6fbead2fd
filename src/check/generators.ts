/** Arc generators, and how many ends their arcs have. */
import { fail } from "../syntax/diagnostic.js";
import { plural, suggest } from "../syntax/suggest.js";
import { argumentsOf, callable, itemsOf, type Compound, type Term } from "../syntax/terms.js";
import { generators, oneOf } from "../syntax/vocabulary.js";
import { integer } from "./build.js";
import type { Comparison, Generator, Side } from "./definition.js";
import type { Scope } from "./scope.js";
import { readComparison } from "./values.js";
import { constant } from "./integers.js";

function keyComparison(term: Term | undefined): { comparison?: Comparison } {
  return term ? { comparison: readComparison(term) } : {};
}

function readClique(form: Compound, ends: number): Generator {
  const args = argumentsOf(form, "clique", "clique(Comparison)", "clique(Comparison, Arity)");
  const last = args.at(-1);
  if (args.length === 2 && last?.kind !== "integer")
    fail(args[1], "The arity of a clique is a number.");
  if (last?.kind !== "integer")
    return { kind: "clique", arity: Math.max(ends, 2), ...keyComparison(last) };
  if (last.value < 2) fail(last, "An arc of a clique has at least 2 ends.");
  return { kind: "clique", arity: last.value, ...keyComparison(args.at(-2)) };
}

function readPath(form: Compound, ends: number, scope: Scope): Generator {
  const [length, step] = argumentsOf(form, "path", "path(Length)", "path(Length, Step)");
  if (length?.kind === "integer" && length.value < 1) fail(length, "An arc has at least 1 end.");
  if (step?.kind === "integer" && step.value < 1) fail(step, "The step of a path is at least 1.");
  const arity = length ? constant(length, scope, "The arity of a path") : integer(ends);
  if (!step || (step.kind === "integer" && step.value === 1)) return { kind: "path", arity };
  return { kind: "stride", arity, step: constant(step, scope, "The step of a path") };
}

function readWithin(term: Term, scope: Scope): Generator {
  const generator = readGenerator(term, 2, scope);
  if (generator.kind !== "product" && (generator.kind === "void" || arityOf(generator) === 2))
    return generator;
  return fail(term, "Inside a product, a generator makes arcs of 2 ends on one collection.");
}

function readProduct(form: Compound, scope: Scope): Generator {
  const { name } = form.functor;
  const args = argumentsOf(
    form,
    name,
    `${name}(Comparison)`,
    `${name}(G1, G2)`,
    `${name}(G1, G2, Comparison)`,
  );
  const product = { kind: "product", symmetric: name !== "product" } as const;
  if (args.length < 2) return { ...product, ...keyComparison(args.at(0)) };
  const within = [readWithin(args[0], scope), readWithin(args[1], scope)] as const;
  return { ...product, ...keyComparison(args.at(2)), within };
}

/** A path or a clique that does not state its arity takes it from the number of `ends`. */
export function readGenerator(term: Term, ends: number, scope: Scope): Generator {
  const form = callable(term) ?? fail(term, "Expected an arc generator, such as `clique`.");
  const { name } = form.functor;
  const kind =
    oneOf(generators, name) ??
    fail(
      form.functor,
      `Unknown arc generator \`${name}\`.`,
      suggest(name, generators, "The generators are"),
    );
  switch (kind) {
    case "path":
      return readPath(form, ends, scope);
    case "clique":
      return readClique(form, ends);
    case "grid": {
      const sizes = itemsOf(argumentsOf(form, "grid([Size])")[0], "sizes");
      if (sizes.length === 0) fail(form, "A grid has at least one dimension.");
      return { kind, dimensions: sizes.map((size) => constant(size, scope, "The size of a grid")) };
    }
    case "product":
    case "symmetric_product":
      return readProduct(form, scope);
    default:
      argumentsOf(form, kind);
      return { kind };
  }
}

/** Nothing if it is not known until the constraint is posted. */
export function arityOf(generator: Generator): number | undefined {
  switch (generator.kind) {
    case "self":
      return 1;
    case "clique":
      return generator.arity;
    case "path":
    case "stride":
      return generator.arity.kind === "integer" ? generator.arity.value : undefined;
    case "path_1":
    case "path_n":
      return undefined;
    default:
      return 2;
  }
}

/** Whether the ends of each arc are successive items. */
export function makesStretches({ kind }: Generator): boolean {
  return ["void", "self", "path", "stride", "path_1", "path_n"].includes(kind);
}

/** The number of ends, if it is the same for every arc. */
export function commonArity(all: readonly Generator[]): number | undefined {
  const arities = new Set(all.filter(({ kind }) => kind !== "void").map(arityOf));
  return arities.size > 1 ? undefined : arities.size === 0 ? 2 : [...arities][0];
}

/** `ends` is nothing for a window. `text` is the generator as written. */
export function checkEnds(
  generator: Generator,
  text: string,
  ends: number | undefined,
  at: Term,
): void {
  const arity = arityOf(generator);
  const named = `Write \`{${["A", "B", "C"].slice(0, arity).join(";")}${(arity ?? 0) > 3 ? ";..." : ""}} => ...\`.`;
  if (ends === undefined) {
    if (generator.kind === "product")
      fail(at, "The ends of a product are named one by one.", named);
  } else if (arity === undefined) {
    const hint = "Give one name to the collection of them all, as in `Window => ...`.";
    fail(at, `The arcs of ${text} have no fixed number of ends.`, hint);
  } else if (arity !== ends && generator.kind !== "void") {
    const count = `${ends} ${ends === 1 ? "is" : "are"} named`;
    fail(at, `An arc of ${text} has ${plural(arity, "end")}, but ${count}.`, named);
  }
}

/** The inputs from which the first and the second end of an arc may come, when there are two. */
export function sidesOfEnds(all: readonly Generator[]): readonly [Side, Side] {
  const reaches = (input: 0 | 1): boolean =>
    all.some(
      (each) =>
        each.kind === "product" &&
        (each.symmetric || (each.within && each.within[input].kind !== "void")),
    );
  return [reaches(1) ? "either" : 0, reaches(0) ? "either" : 1];
}
