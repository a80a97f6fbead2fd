/** Reads the descriptions in a `.pl` file of the Global Constraint Catalog. */
import { parseTerms } from "../../grammar/clauses.js";
import { readTyped } from "./adl-reader.js";
import type { Declaration, Reading } from "./ast.js";
import { rewriteGraph } from "./catalog-graph.js";
import { scanClauses, type PrologClause } from "./catalog-scanner.js";
import { rewrite, rewritePatterns, type Glossary } from "./catalog-terms.js";
import { fail, Reporter } from "./diagnostic.js";
import { MAX_DIAGNOSTICS, MAX_WIDTH } from "./limits.js";
import type { Source } from "./source.js";
import {
  argumentsOf,
  isName,
  itemsOf,
  match,
  oneOrMany,
  type Compound,
  type Term,
} from "./terms.js";

const FACT =
  /ctr_(arguments|types|restrictions|derived_collections|graph|example)\s*\(\s*(?:([a-z]\w*)|'([^'\r\n]*)')/y;

interface Fact extends PrologClause {
  readonly kind: string;
}

function factsByConstraint(text: string, clauses: readonly PrologClause[]): Map<string, Fact[]> {
  const facts = new Map<string, Fact[]>();
  for (const clause of clauses) {
    FACT.lastIndex = clause.start;
    const found = clause.program ? null : FACT.exec(text);
    if (!found) continue;
    const name = found[2] ?? found[3];
    if (!facts.has(name)) facts.set(name, []);
    facts.get(name)?.push({ ...clause, kind: found[1] });
  }
  return facts;
}

function parseFact(fact: Fact, reporter: Reporter): Compound[] {
  const { terms, faults } = parseTerms(reporter.source.text, fact);
  // A description is of use without its example.
  const severity = fact.kind === "example" ? "warning" : "error";
  const [term] = terms;
  if (faults.length > 0) reporter.report(severity, faults[0], faults[0].message, faults[0].hint);
  else if (terms.length === 1 && term.kind === "compound" && match(term, `ctr_${fact.kind}`))
    return [term];
  else reporter.report(severity, fact, "Expected one fact, and then a full stop.");
  return [];
}

function readDescription(facts: readonly Fact[], reporter: Reporter): Declaration | undefined {
  if (facts.length > MAX_WIDTH) {
    const message = `This description has more than ${MAX_WIDTH} facts, which is the limit on width.`;
    fail(facts[MAX_WIDTH], message);
  }
  const parsed = facts.flatMap((fact) => parseFact(fact, reporter));
  if (reporter.failed) return undefined;
  const named = (name: string): Compound[] => parsed.filter((fact) => fact.functor.name === name);
  const contentOf = (fact: Compound): Term =>
    argumentsOf(fact, `${fact.functor.name}(Name, List)`)[1];
  const entries = (name: string): Term[] =>
    named(name).flatMap((fact) => itemsOf(contentOf(fact), "entries"));

  const [signature, second] = named("ctr_arguments");
  if (!signature)
    fail(named("ctr_graph")[0].functor, "This description has no `ctr_arguments` fact.");
  if (second) fail(second.functor, "This description already has a `ctr_arguments` fact.");
  const [name] = signature.args;
  if (!isName(name)) fail(name, "Expected the name of a constraint.");
  const types = entries("ctr_types").map(readTyped);
  const typed = entries("ctr_arguments").map(readTyped);
  const derived = entries("ctr_derived_collections").map((entry) => {
    const [head, patterns] =
      match(entry, "col", 2) ?? fail(entry, "Expected `col(Name-Type, Items)`.");
    return { ...readTyped(head), patterns };
  });
  const atoms = typed.filter(({ type }) => isName(type) && type.name === "atom");
  const glossary: Glossary = {
    declared: new Set([...types, ...typed, ...derived].map((each) => each.name.name)),
    atoms: new Set(atoms.map((each) => each.name.name)),
  };
  return {
    source: reporter.source,
    dialect: "catalog",
    name,
    head: typed.map((each) => each.name),
    types,
    arguments: typed,
    restrictions: entries("ctr_restrictions").map((each) => rewrite(each, glossary)),
    derived: derived.map((each) => ({
      ...each,
      patterns: rewritePatterns(each.patterns, glossary),
    })),
    graphs: reporter.attemptEach(named("ctr_graph"), (fact) => rewriteGraph(fact, glossary)),
    examples: named("ctr_example")
      .flatMap((fact) => oneOrMany(contentOf(fact)))
      .map((goal) => ({ holds: true, goal })),
    at: { start: signature.start, end: signature.end },
  };
}

/** A constraint without a `ctr_graph` fact has no description, and is passed over. */
export function readCatalog(source: Source): Reading {
  const reading: Reading = { declarations: [], unreadable: [], diagnostics: [] };
  const { clauses, openComment } = scanClauses(source.text);
  const described = factsByConstraint(source.text, clauses);
  if (openComment) {
    const reporter = new Reporter(source);
    reporter.report("error", openComment, "This comment is never closed.", "End it with `*/`.");
    return { ...reading, unreadable: [...described.keys()], diagnostics: reporter.diagnostics };
  }
  for (const [name, facts] of described) {
    if (!facts.some((fact) => fact.kind === "graph")) continue;
    const reporter = new Reporter(source);
    const declaration = reporter.attempt(() => readDescription(facts, reporter));
    if (declaration && !reporter.failed) reading.declarations.push(declaration);
    else reading.unreadable.push(name);
    reading.diagnostics.push(...reporter.diagnostics.slice(0, MAX_DIAGNOSTICS + 1));
    if (reading.diagnostics.length > MAX_DIAGNOSTICS) break;
  }
  return reading;
}
