/** The goals and queries of the command line. */
import { parseTerms } from "../../grammar/clauses.js";
import type { Declaration } from "../syntax/ast.js";
import { AlreadyReported, fail, Reporter, type Diagnostic } from "../syntax/diagnostic.js";
import { sizeError } from "../syntax/read.js";
import type { Source } from "../syntax/source.js";
import { suggest } from "../syntax/suggest.js";
import {
  argumentsOf,
  callable,
  compound,
  itemsOf,
  match,
  namesIn,
  oneOrMany,
} from "../syntax/terms.js";
import type { Compound, Name, Term } from "../syntax/terms.js";
import { checkDeclaration } from "./declaration.js";
import type { Definition, Ground, Type } from "./definition.js";
import { groundArguments, integerIn, readArguments, type Partly } from "./ground.js";
import type { Program } from "./program.js";
import type { Callees } from "./scope.js";
import { describeType, familyOf } from "./types.js";
import { elementsOf } from "./values.js";
import { LARGEST } from "./integers.js";

export type Range = readonly [low: number, high: number];

export class QueryVariable {
  /** Nothing if no constraint mentions it. A set variable takes a subset of its domain. */
  kind?: "integer" | "set";
  /** It lies in each of these unions of ranges: one for each `in` that names it. */
  readonly domains: (readonly Range[])[] = [];
  /** The elements that a set is sure to have: the left side of `S in {1}..{1,2,3}`. */
  readonly required: number[] = [];

  /** `_` names an anonymous one. */
  constructor(readonly name: string) {}
}

export interface Query {
  /** In the order of their first appearance. */
  readonly variables: readonly QueryVariable[];
  /** A condition such as `A #< B` has a definition made for it. */
  readonly posts: readonly { definition: Definition; arguments: Partly<QueryVariable>[] }[];
  readonly labeling?: readonly QueryVariable[];
}

function parse(source: Source, reporter: Reporter): readonly Term[] {
  const tooLarge = sizeError(source);
  if (tooLarge) fail(tooLarge.span, tooLarge.message);
  const { terms, faults } = parseTerms(source.text);
  for (const fault of faults) reporter.report("error", fault, fault.message, fault.hint);
  if (reporter.failed) throw new AlreadyReported();
  return terms.length > 0
    ? terms
    : fail({ start: 0, end: 0 }, "Expected a goal, such as `name(1, 2)`.");
}

function calleesOf(program: Program): Callees {
  const find = (name: Name): Definition | undefined => {
    const definition = program.find(name.name);
    if (definition || !program.has(name.name)) return definition;
    return fail(name, `The definition of \`${name.name}\`, or of one that it calls, has an error.`);
  };
  return program.callees(find);
}

function calleeOf({ functor }: Compound, program: Program): Definition {
  return (
    calleesOf(program).find(functor) ??
    fail(functor, `Unknown constraint \`${functor.name}\`.`, suggest(functor.name, program.names()))
  );
}

/** With a definition but no arguments, the goal failed its type check. */
export function readGoal(
  source: Source,
  program: Program,
): { definition?: Definition; arguments?: Ground[]; diagnostics: Diagnostic[] } {
  const reporter = new Reporter(source);
  let definition: Definition | undefined;
  const ground = reporter.attempt(() => {
    const [first, second] = parse(source, reporter);
    if (second) fail(second, "Expected one goal only.");
    const goal = callable(first) ?? fail(first, "Expected a goal, such as `name(1, 2)`.");
    definition = calleeOf(goal, program);
    return groundArguments(goal, definition);
  });
  return { definition, arguments: ground, diagnostics: reporter.diagnostics };
}

function readBound(term: Term): number {
  const value = integerIn(term);
  if (Math.abs(value) <= LARGEST) return value;
  return fail(term, "Variables lie within ±(2^30 − 1), which is the limit on integer range.");
}

function readDomain(term: Term): Range[] {
  const parts = match(term, "\\/", 2) ?? elementsOf(term);
  if (parts) return parts.flatMap(readDomain);
  const [low = term, high = term] = match(term, "..", 2) ?? [];
  const [from, to] = [low, high].map(readBound);
  return from <= to ? [[from, to]] : [];
}

class QueryReader {
  readonly posts: Query["posts"][number][] = [];
  labeling?: QueryVariable[];
  private readonly named = new Map<string, QueryVariable>();
  private readonly firstSeen = new Map<QueryVariable, number>();

  constructor(
    private readonly program: Program,
    private readonly reporter: Reporter,
  ) {}

  get variables(): QueryVariable[] {
    return [...this.firstSeen].sort(([, a], [, b]) => a - b).map(([variable]) => variable);
  }

  read(term: Term): void {
    const goal = callable(term) ?? fail(term, "Expected a goal, such as `name(X, 2)`.");
    const { name } = goal.functor;
    const [subject, domain] = match(goal, "in", 2) ?? [];
    if (name === "labeling") {
      const variables = itemsOf(argumentsOf(goal, "labeling([Variable])")[0], "variables");
      this.labeling = [...(this.labeling ?? []), ...variables.map((each) => this.variable(each))];
    } else if (name === "domain" && goal.args.length === 3 && !this.program.has(name)) {
      this.narrow(goal.args[0], compound("..", goal.args.slice(1), goal));
    } else if (subject && isDomainGoal(subject, domain)) {
      this.narrow(subject, domain);
    } else if (/^\p{L}/u.test(name) && !subject) {
      const definition = calleeOf(goal, this.program);
      const values = readArguments(goal, definition, (hole, type) =>
        this.variableOfType(hole, type),
      );
      this.posts.push({ definition, arguments: values });
    } else {
      this.postCondition(term);
    }
  }

  private narrow(subjects: Term, domain: Term): void {
    const [low, high] = match(domain, "..", 2) ?? [];
    const sure = low && elementsOf(low)?.map(readBound);
    const ranges = readDomain(sure ? high : domain);
    for (const subject of oneOrMany(subjects)) {
      const variable = sure
        ? this.variableOfType(subject, { kind: "svar" })
        : this.variable(subject);
      variable.domains.push(ranges);
      variable.required.push(...(sure ?? []));
    }
  }

  private postCondition(term: Term): void {
    const names = namesIn(term).filter(({ kind }) => kind === "variable");
    const head = [...new Map(names.toReversed().map((each) => [each.name, each])).values()];
    const values = head.map((each) => this.variable(each));
    for (const value of values) value.kind ??= "integer";
    const atom = (name: string): Name => ({ kind: "atom", name, start: term.start, end: term.end });
    const declaration: Declaration = {
      source: this.reporter.source,
      dialect: "adl",
      name: atom(`query_condition_${this.posts.length + 1}`),
      head,
      arguments: head.map((name, at) => ({
        name,
        type: atom(values[at].kind === "set" ? "svar" : "dvar"),
      })),
      restrictions: [term],
      ...{ types: [], derived: [], graphs: [], examples: [] },
      at: term,
    };
    const definition = checkDeclaration(declaration, calleesOf(this.program), this.reporter);
    if (definition) this.posts.push({ definition, arguments: values });
  }

  private variable(term: Term): QueryVariable {
    if (term.kind !== "variable") fail(term, "Expected a variable.");
    const variable = this.named.get(term.name) ?? new QueryVariable(term.name);
    if (term.name !== "_") this.named.set(term.name, variable);
    if (!this.firstSeen.has(variable)) this.firstSeen.set(variable, term.start);
    return variable;
  }

  private variableOfType(name: Term, type: Type): QueryVariable {
    if (name.kind !== "variable") fail(name, "Expected a variable.");
    if (type.kind !== "dvar" && type.kind !== "svar") {
      const wanted = familyOf(type) === "integer" ? "a constant" : describeType(type);
      fail(name, `\`${name.name}\` is a variable, but ${wanted} must be written here.`);
    }
    const variable = this.variable(name);
    const kind = type.kind === "dvar" ? "integer" : "set";
    if ((variable.kind ??= kind) !== kind)
      fail(name, `\`${name.name}\` is used both as an integer and as a set.`);
    return variable;
  }
}

function isDomainGoal(subject: Term, domain: Term): boolean {
  const constant = namesIn(domain).every(({ kind }) => kind === "atom");
  return constant && oneOrMany(subject).every(({ kind }) => kind === "variable");
}

/** Goals between commas: constraints, conditions, `X in Domain`, `domain(Xs, Low, Up)`, `labeling(Xs)`. */
export function readQuery(
  source: Source,
  program: Program,
): { query?: Query; diagnostics: Diagnostic[] } {
  const reporter = new Reporter(source);
  const reader = new QueryReader(program, reporter);
  reporter.attempt(() =>
    reporter.attemptEach(parse(source, reporter), (term) => reader.read(term)),
  );
  const { variables, posts, labeling } = reader;
  const query = reporter.failed ? undefined : { variables, posts, labeling };
  return { query, diagnostics: reporter.diagnostics };
}
