/** Reads the clauses of a `.adl` file: `global(...)` and `constraint(...)`. */
import { parseClauses, type Clause } from "../../grammar/clauses.js";
import type { Declaration, DerivedNode, GraphNode, Reading, Typed } from "./ast.js";
import { fail, Reporter } from "./diagnostic.js";
import { docComment } from "./doc-comment.js";
import { MAX_DIAGNOSTICS } from "./limits.js";
import type { Source } from "./source.js";
import { suggest } from "./suggest.js";
import { argumentsOf, callable, itemsOf, match, oneOrMany, splitPair } from "./terms.js";
import type { Extent, Name, Term } from "./terms.js";

const PREFIX = "graphfd";
export const FORMS = ["global", "constraint"];
export const CLAUSE_HEADS = [PREFIX, ...FORMS];
export const SECTIONS = [
  "types",
  "arguments",
  "formerly",
  "restrictions",
  "derived",
  "graph",
  "for_each",
  "holds",
  "fails",
];

type Body = {
  [
    Part in "types" | "arguments" | "formerly" | "restrictions" | "derived" | "graphs" | "examples"
  ]: Required<Declaration>[Part][number][];
};

export function readTyped(term: Term): Typed {
  const pair = splitPair(term);
  if (!pair) fail(term, "Expected a name and its type.", "Write `Name-Type`, as in `Limit-int`.");
  return { name: pair.name, type: pair.value };
}

function readHead(term: Term): { name: Name; head: Name[] } {
  if (term.kind !== "compound" || term.functor.start !== term.start) {
    fail(term, "Expected the constraint with its arguments.", "Write `name(Argument, ...)`.");
  }
  const head = term.args.map((argument) => {
    if (argument.kind === "variable") return argument;
    return fail(argument, "An argument is a name that starts with a capital letter.");
  });
  return { name: term.functor, head };
}

function readGraph([inputs, generators, arc, properties]: readonly Term[], at: Extent): GraphNode {
  const [ends, body] =
    match(arc, "=>", 2) ??
    fail(arc, "The arc constraint does not name its ends.", "Write `{A;B} => Condition`.");
  const parts = { generators: oneOrMany(generators), properties: oneOrMany(properties) };
  return { inputs, ends, arc: body, ...parts, at };
}

function readGraphSection(term: Term): GraphNode {
  if (term.kind !== "compound" || term.functor.name !== "graph")
    fail(term, "Expected `graph(...)`.");
  return readGraph(argumentsOf(term, "graph(Inputs, Generator, Ends => Arc, Properties)"), term);
}

function readForEach([binder, graphs]: readonly Term[]): GraphNode[] {
  const [name, collection] = match(binder, "in", 2) ?? [];
  if (name?.kind !== "variable") fail(binder, "Expected `Item in Collection`.");
  return oneOrMany(graphs).map((graph) => ({
    ...readGraphSection(graph),
    forEach: { name, collection },
  }));
}

function readDerived([typed, patterns]: readonly Term[]): DerivedNode {
  return { ...readTyped(typed), patterns };
}

function readSection(term: Term, body: Body, reporter: Reporter): void {
  const section = callable(term) ?? fail(term, "Expected a section, such as `graph(...)`.");
  const { name } = section.functor;
  const entries = (): readonly Term[] => itemsOf(argumentsOf(section, `${name}([...])`)[0], name);
  switch (name) {
    case "types":
    case "arguments":
    case "formerly":
      body[name] = body[name].concat(reporter.attemptEach(entries(), readTyped));
      break;
    case "restrictions":
      body.restrictions = body.restrictions.concat(entries());
      break;
    case "derived":
      body.derived.push(readDerived(argumentsOf(section, "derived(Name-Type, Patterns)")));
      break;
    case "graph":
      body.graphs.push(readGraphSection(section));
      break;
    case "for_each":
      body.graphs = body.graphs.concat(
        readForEach(argumentsOf(section, "for_each(Item in Collection, Graph)")),
      );
      break;
    case "holds":
    case "fails":
      body.examples.push({
        holds: name === "holds",
        goal: argumentsOf(section, `${name}(Goal)`)[0],
      });
      break;
    default:
      fail(
        section.functor,
        `Unknown section \`${name}\`.`,
        suggest(name, SECTIONS, "The sections are"),
      );
  }
}

function readClause(clause: Clause, reporter: Reporter): Declaration {
  const [first, second] = clause.terms;
  if (second) fail(second, "Clauses are separated by full stops, not by commas.");
  const [prefix, inner] = match(first, ":", 2) ?? [];
  if (prefix && callable(prefix)?.functor.name !== PREFIX) {
    fail(prefix, `The only prefix of a clause is \`${PREFIX}:\`.`);
  }
  const term = callable(inner ?? first);
  const form = term?.functor.name ?? "";
  if (!term || !FORMS.includes(form)) {
    const hint = form.startsWith("ctr_")
      ? "Catalog facts go in a `.pl` file."
      : suggest(form, FORMS);
    fail(term?.functor ?? first, "A clause is `global(...)` or `constraint(...)`.", hint);
  }
  const body: Body = {
    types: [],
    arguments: [],
    formerly: [],
    restrictions: [],
    derived: [],
    graphs: [],
    examples: [],
  };
  if (form === "global") {
    const [, types, restrictions, ...graph] = argumentsOf(
      term,
      "global(Head, Types, Restrictions, Inputs, Generator, Ends => Arc, Properties)",
    );
    reporter.attempt(
      () => (body.arguments = reporter.attemptEach(itemsOf(types, "types"), readTyped)),
    );
    reporter.attempt(() => (body.restrictions = [...itemsOf(restrictions, "restrictions")]));
    reporter.attempt(() =>
      body.graphs.push(readGraph(graph, { start: graph[0].start, end: graph[3].end })),
    );
  } else {
    const [, sections] = argumentsOf(term, "constraint(Head, Sections)");
    reporter.attemptEach(itemsOf(sections, "sections"), (section) =>
      readSection(section, body, reporter),
    );
  }
  const { source } = reporter;
  const at = { start: clause.start, end: clause.end };
  return {
    source,
    dialect: "adl",
    faulty: clause.faults.length > 0,
    doc: docComment(source.text, clause),
    ...readHead(term.args[0]),
    ...body,
    at,
  };
}

export function readAdl(source: Source): Reading {
  const reading: Reading = { declarations: [], unreadable: [], diagnostics: [] };
  for (const clause of parseClauses(source.text, CLAUSE_HEADS)) {
    const reporter = new Reporter(source);
    const legible = clause.terms.length > 0;
    const declaration = legible ? reporter.attempt(() => readClause(clause, reporter)) : undefined;
    if (declaration && !reporter.failed) reading.declarations.push(declaration);
    else reading.unreadable.push(...clause.firstAtoms);
    for (const fault of clause.faults) reporter.report("error", fault, fault.message, fault.hint);
    reading.diagnostics.push(...reporter.diagnostics.slice(0, MAX_DIAGNOSTICS + 1));
    if (reading.diagnostics.length > MAX_DIAGNOSTICS) break;
  }
  return reading;
}
