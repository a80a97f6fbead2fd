/** From a declaration to a checked definition. */
import type { Declaration, Typed } from "../syntax/ast.js";
import { fail, Reporter, spanOf } from "../syntax/diagnostic.js";
import { MAX_WIDTH } from "../syntax/limits.js";
import { nearestName } from "../syntax/suggest.js";
import type { Name } from "../syntax/terms.js";
import { derivedCollection } from "./collections.js";
import { NamedTypes, readType } from "./declared-types.js";
import { hasValue } from "./definedness.js";
import type { Argument, Definition, Example, Reference, Restriction, Value } from "./definition.js";
import { checkGraph } from "./graphs.js";
import { groundArguments } from "./ground.js";
import { isConstraintName } from "./names.js";
import { RestrictionChecker } from "./restrictions.js";
import { type Callees, type Scope } from "./scope.js";
import type { Signature } from "./signature.js";
import { checkSize, checkWidth } from "./size.js";
import { makeVariable, type Place } from "./variants.js";
import { checkIdentifier, Namer } from "./namer.js";
import { collectionOf } from "./collections.js";
import { condition } from "./conditions.js";
import { expression } from "./expressions.js";

type Globals = Map<string, Value | undefined>;

function byName<T>(
  items: readonly T[],
  nameOf: (item: T) => Name,
  reporter: Reporter,
): Map<string, T> {
  const named = new Map<string, T>();
  reporter.attemptEach(items, (item) => {
    const name = nameOf(item);
    if (named.has(name.name)) fail(name, `\`${name.name}\` is declared twice.`);
    named.set(name.name, item);
    checkIdentifier(name);
  });
  return named;
}

function declareTypes(declared: readonly Typed[], reporter: Reporter): NamedTypes {
  const types = new NamedTypes();
  const named = byName(declared, (each) => each.name, reporter);
  for (const [name, { type }] of named) types.terms.set(name, type);
  for (const [name, { type }] of named) {
    if (!reporter.attempt(() => readType(type, types, [name]))) types.terms.set(name, undefined);
  }
  return types;
}

function declareArguments(
  declaration: Declaration,
  scope: Scope,
  globals: Globals,
): (Reference & Argument)[] {
  const { reporter, types, namer } = scope;
  const typed = byName(declaration.arguments, (each) => each.name, reporter);
  const head = byName(declaration.head, (name) => name, reporter);
  const untyped = [...head.values()].filter(({ name }) => !typed.has(name));
  const strays = [...typed.values()].map(({ name }) => name).filter(({ name }) => !head.has(name));
  for (const name of [...head.keys(), ...typed.keys()]) globals.set(name, undefined);
  // A misspelt name leaves one of each, and is one mistake.
  reporter.attemptEach(strays, (stray) => {
    const meant =
      nearestName(
        stray.name,
        untyped.map(({ name }) => name),
      ) ?? untyped.at(0)?.name;
    fail(
      stray,
      `\`${stray.name}\` is not an argument of \`${declaration.name.name}\`.`,
      meant && `Did you mean \`${meant}\`?`,
    );
  });
  reporter.attemptEach(strays.length > 0 ? [] : untyped, (argument) =>
    fail(
      argument,
      `The argument \`${argument.name}\` has no type.`,
      `Declare one, as in \`${argument.name}-int\`.`,
    ),
  );
  return reporter.attemptEach(
    [...head.keys()].flatMap((name) => typed.get(name) ?? []),
    ({ name: { name }, type }) => {
      const argument = {
        kind: "argument",
        name: namer.fresh(name),
        type: readType(type, types),
      } as const;
      globals.set(name, argument);
      return argument;
    },
  );
}

/** Gives the restrictions that each attribute has a value. */
function declareDerived(
  { derived, source }: Declaration,
  scope: Scope,
  globals: Globals,
): Restriction[] {
  const implied = scope.reporter.attemptEach(derived, ({ name, type, patterns }) => {
    if (globals.has(name.name)) fail(name, `\`${name.name}\` is declared twice.`);
    try {
      const collection = derivedCollection(readType(type, scope.types), type, patterns, scope);
      checkSize(collection, name);
      globals.set(checkIdentifier(name), { ...collection, name: name.name });
      const origin = {
        text: `the attributes of ${name.name} have values`,
        span: spanOf(source, name),
      };
      return hasValue(collection).map((condition) => ({
        condition,
        precondition: false,
        ...origin,
      }));
    } finally {
      if (!globals.has(name.name)) globals.set(name.name, undefined);
    }
  });
  return implied.flat();
}

function readExamples(
  declaration: Declaration,
  signature: Signature,
  reporter: Reporter,
): Example[] {
  const own = new Reporter(reporter.source);
  const examples = own.attemptEach(declaration.examples, ({ holds, goal }) => {
    if (goal.kind !== "compound" || goal.functor.name !== signature.name) {
      fail(goal, `An example is a goal of \`${signature.name}\`.`);
    }
    return { holds, arguments: groundArguments(goal, signature), span: spanOf(own.source, goal) };
  });
  // A description from the catalog is of use without its example.
  const severity = declaration.dialect === "adl" ? "error" : "warning";
  for (const { span, message, hint } of own.diagnostics)
    reporter.report(severity, span, message, hint);
  return examples;
}

function warnOfUnused({ head, dialect }: Declaration, { used, reporter }: Scope): void {
  if (dialect !== "adl") return;
  for (const argument of head.filter(({ name }) => !used.has(name) && !name.startsWith("_"))) {
    const { name } = argument;
    reporter.report(
      "warning",
      argument,
      `The argument \`${name}\` is never used.`,
      `Remove it, or name it \`_${name}\`.`,
    );
  }
}

function checkName(name: Name): void {
  if (isConstraintName(name.name)) return;
  fail(
    name,
    "The name of a constraint becomes a file name, so it is kept plain.",
    "Start with a small letter, and use at most 100 ASCII letters, digits and underscores.",
  );
}

/** `formerly([Limit-int])` */
function formerConstants(
  { formerly = [] }: Declaration,
  signature: Signature,
  reporter: Reporter,
): string[] {
  return reporter.attemptEach(formerly, ({ name, type }) => {
    const now = signature.arguments.find((argument) => argument.name === name.name);
    if (now?.type.kind !== "dvar") fail(name, `\`${name.name}\` is not a \`dvar\` argument.`);
    if (type.kind !== "atom" || type.name !== "int")
      fail(type, "A `dvar` can only have been an `int`.");
    return name.name;
  });
}

/** Nothing if `reporter` has an error. `variables` are the constants to take for variables. */
export function checkDeclaration(
  declaration: Declaration,
  callees: Callees,
  reporter: Reporter,
  variables: readonly Place[] = [],
): Definition | undefined {
  const { name, doc, source, at } = declaration;
  reporter.attempt(() => checkWidth(declaration.head, "arguments"));
  if (declaration.head.length > MAX_WIDTH) return undefined;
  reporter.attempt(() => checkName(name));
  const globals: Globals = new Map();
  const types = declareTypes(declaration.types, reporter);
  const scope: Scope = {
    readers: { expression, condition, collectionOf },
    reporter,
    callees,
    types,
    globals,
    locals: new Map(),
    used: new Set(),
    namer: new Namer(),
  };
  const parameters = declareArguments(declaration, scope, globals);
  for (const place of variables) makeVariable(parameters, place);
  const signature = {
    name: name.name,
    arguments: parameters.map(({ name, type }) => ({ name, type })),
  };
  const examples = reporter.failed ? [] : readExamples(declaration, signature, reporter);
  const former = reporter.failed ? [] : formerConstants(declaration, signature, reporter);
  const ofDerived = declareDerived(declaration, scope, globals);

  // What is optional decides the guards of restrictions, and is known only after every use.
  const rehearsal = { ...scope, reporter: new Reporter(source) };
  new RestrictionChecker(parameters, rehearsal).check(declaration.restrictions);
  const graphs = reporter.attemptEach(declaration.graphs, (graph) => checkGraph(graph, scope));
  const checker = new RestrictionChecker(parameters, scope);
  const stated = checker.check(declaration.restrictions);
  if (reporter.failed || declaration.faulty) return undefined;

  return reporter.attempt(() => {
    const implied = [
      ...checker.comparisonPreconditions(stated, name),
      ...ofDerived,
      ...graphs.flatMap((each) => each.implied),
    ];
    const body = {
      restrictions: [...stated, ...implied],
      graphs: graphs.map((each) => each.graph),
      ...(former.length > 0 && { formerConstants: former }),
    };
    checkSize(body, name);
    warnOfUnused(declaration, scope);
    return { ...signature, ...(doc && { doc }), ...body, examples, span: spanOf(source, at) };
  });
}
