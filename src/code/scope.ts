import { negate } from "../analysis/normalise.js";
import { contains, freeNames, keyOf, rewrite, sameTerm, type Term } from "../analysis/terms.js";
import type {
  Binder,
  Collection,
  CollectionType,
  Comprehension,
  Condition,
  Expression,
  GraphParameter,
  Reference,
} from "../check/definition.js";
import { codeKey, expr, operand, tsType } from "../tree/index.js";
import type { Expr, Name, Operand, Stmts, TypeNode } from "../tree/index.js";
import { wordsFor } from "./words.js";
import { storedType } from "./types.js";
import type { Parameter, Unit } from "./unit.js";

export type Binding =
  /** Positions count from 0. An ambient item is a parameter of the whole unit. */
  | {
      readonly kind: "item";
      readonly collection: Collection;
      readonly index: Expr;
      readonly ambient?: true;
    }
  | {
      readonly kind: "window";
      readonly collection: Collection;
      readonly first: Expr;
      readonly size: Expr;
    }
  | { readonly kind: "table"; readonly type: CollectionType; readonly code: Expr }
  | { readonly kind: "number"; readonly code: Expr };

/** Gives what stands for a computed value in a column of variables, in place of a new variable. */
export type Namer = (scope: Scope, expression: Expression) => Expr;

interface State {
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly assumed: readonly (readonly [Term, Reference])[];
  readonly measures: ReadonlyMap<string, Expr>;
  /** An enclosing condition already tries every value, so its parts need not. */
  readonly enumerated: boolean;
  /** A disjunction prunes to the union of its branches at every strength. */
  readonly alwaysUnites?: true;
  readonly namer?: Namer;
}

/** `setup` declares what `min` and `max` read; it is empty for a sum of plain variables. */
export interface Bounds {
  readonly setup: Stmts;
  readonly min: Expr;
  readonly max: Expr;
}

/**
 * What a term compiles to. Expressions, conditions and collections hold one another, so the file
 * for one kind reaches the others through its scope. `fragments.ts` joins them.
 */
export interface Fragments {
  value(scope: Scope, expression: Expression): Expr;
  test(scope: Scope, condition: Condition): Expr;
  bounds(scope: Scope, expression: Expression): Bounds;
  narrow(scope: Scope, expression: Expression, min?: Expr, max?: Expr): Expr;
  status(scope: Scope, condition: Condition): Expr;
  enforce(scope: Scope, condition: Condition): Expr;
  because(scope: Scope, condition: Condition): Expr;
  derive(scope: Scope, comprehension: Comprehension): Expr;
}

interface HelperOutline {
  readonly hint: string;
  readonly returns: TypeNode | string;
  /** Further `number` parameters, by name, with the code that is passed for each. */
  readonly numbers?: Readonly<Record<string, Expr>>;
}

/** What the names of a definition stand for at one place in generated code. Immutable. */
export class Scope {
  constructor(
    readonly unit: Unit,
    private readonly fragments: Fragments,
    private readonly state: State = {
      bindings: new Map(),
      assumed: [],
      measures: new Map(),
      enumerated: false,
    },
  ) {}

  /** A number: the expression, if its variables are fixed or have an assumed value. */
  value(expression: Expression): Expr {
    return this.fragments.value(this, expression);
  }

  /** A boolean: likewise, whether a normal condition holds. */
  test(condition: Condition): Expr {
    return this.fragments.test(this, condition);
  }

  /** The bounds of the expression under the current domains. */
  bounds(expression: Expression): Bounds {
    return this.fragments.bounds(this, expression);
  }

  /** A boolean: keeps the expression within these bounds, at least one of which is given. */
  narrow(expression: Expression, min?: Expr, max?: Expr): Expr {
    return this.fragments.narrow(this, expression, min, max);
  }

  /** A `Status` under the current domains. */
  status(condition: Condition): Expr {
    return this.fragments.status(this, condition);
  }

  /** A boolean: prunes toward the condition, and is false if it cannot hold. */
  enforce(condition: Condition): Expr {
    return this.fragments.enforce(this, condition);
  }

  /** A boolean: prunes toward the opposite of the condition. */
  refute(condition: Condition): Expr {
    return this.enforce(negate(condition));
  }

  /** A boolean, for a reason: true only if the condition surely holds, having cited why. */
  because(condition: Condition): Expr {
    return this.fragments.because(this, condition);
  }

  /** A new `Table` with the items of a derived collection. */
  derive(comprehension: Comprehension): Expr {
    return this.fragments.derive(this, comprehension);
  }

  get enumerated(): boolean {
    return this.state.enumerated;
  }

  /** The code that tells whether a disjunction should try its live branches. */
  get unites(): Expr {
    return this.state.alwaysUnites ? expr`true` : this.unit.full;
  }

  /** Makes the binder's name stand for the item at this position, counted from 0. */
  at({ name, collection }: Binder, index: Operand): Scope {
    return this.bind(name, { kind: "item", collection, index: operand(index) });
  }

  /** Likewise for each end of an arc. */
  atEnds(ends: readonly Binder[], ...indices: readonly Operand[]): Scope {
    return ends.reduce<Scope>((scope, end, i) => scope.at(end, indices[i]), this);
  }

  /** Makes a variable, or any expression spelt just so, stand for this number. */
  assuming(expression: Expression, value: Operand): Scope {
    const others = this.state.assumed.filter(([term]) => !sameTerm(term, expression));
    const name = this.freshName("value");
    const local: Reference = { kind: "local", name, type: { kind: "int" } };
    return this.bind(name, { kind: "number", code: operand(value) }).with({
      assumed: [...others, [expression, local]],
    });
  }

  /** Makes a parameter stand for a `Measure` that the unit declares at its top level. */
  measuring(parameter: GraphParameter, measure: Expr): Scope {
    return this.with({ measures: new Map(this.state.measures).set(keyOf(parameter), measure) });
  }

  bind(name: string, binding: Binding): Scope {
    return this.with({ bindings: new Map(this.state.bindings).set(name, binding) });
  }

  get namer(): Namer | undefined {
    return this.state.namer;
  }

  naming(namer: Namer): Scope {
    return this.with({ namer });
  }

  alwaysUniting(): Scope {
    return this.with({ alwaysUnites: true });
  }

  withinEnumeration(enumerated = true): Scope {
    return this.with({ enumerated });
  }

  /** A name for a binder that hides none in scope. */
  freshName(hint: string): string {
    let name = `${hint}'`;
    while (this.state.bindings.has(name)) name += "'";
    return name;
  }

  /** The identifier that stands for a name of the definition. */
  identifier(name: string): Name {
    // The checker numbers the names that it makes up; here, only those that meet need telling apart.
    return this.unit.module.names.of(`bound ${name}`, name.replace(/^([a-z]\w*?)\d+$/, "$1"));
  }

  binding(name: string): Binding {
    const binding = this.state.bindings.get(name);
    if (!binding) throw new TypeError(`${name} is not in scope`);
    return binding;
  }

  measure(parameter: GraphParameter): Expr {
    const measure = this.state.measures.get(keyOf(parameter));
    if (!measure) throw new TypeError(`${parameter.kind} is not measured here`);
    return measure;
  }

  /** The term with what is assumed put in. */
  resolve<T extends Term>(root: T): T {
    if (this.state.assumed.length === 0) return root;
    return rewrite(root, (term) => {
      if (term.kind === "comprehension" && term.name) return term;
      return this.state.assumed.find(
        ([from]) => from.kind === term.kind && sameTerm(from, term),
      )?.[1];
    });
  }

  /** The bindings that a term needs and that vary within the unit, outermost first. */
  needs(term: Term): [string, Binding][] {
    const needed = new Map<string, Binding>();
    const visit = (name: string): void => {
      const binding = this.binding(name);
      if ("collection" in binding) freeNames(binding.collection).forEach(visit);
      if (!("ambient" in binding)) needed.set(name, binding);
    };
    freeNames(term).sort().forEach(visit);
    return [...needed];
  }

  /** Whether the term is the same throughout the unit. */
  isClosed(term: Term): boolean {
    return this.needs(term).length === 0;
  }

  /** A call to an inner function that takes what the term needs. It is made once per term and hint. */
  helper(
    term: Term,
    { hint, returns, numbers = {} }: HelperOutline,
    body: (scope: Scope) => Stmts,
  ): Expr {
    const parameters: Parameter[] = [];
    const passed: Expr[] = [];
    const pass = (name: Name | string, code: Expr, type = tsType`number`): Expr => {
      parameters.push([name, type]);
      passed.push(code);
      return operand(name);
    };
    const needs = this.needs(term);
    const bindings = new Map(
      [...this.state.bindings].filter(([, binding]) => "ambient" in binding),
    );
    for (const [name, binding] of needs) {
      const own = this.identifier(name);
      if (binding.kind === "item")
        bindings.set(name, { ...binding, index: pass(own, binding.index) });
      else if (binding.kind === "window") {
        const first = pass(this.identifier(`${name}' first`), binding.first);
        bindings.set(name, {
          ...binding,
          first,
          size: pass(this.identifier(`${name}' size`), binding.size),
        });
      } else {
        const type = binding.kind === "table" ? storedType(binding.type) : undefined;
        bindings.set(name, { ...binding, code: pass(own, binding.code, type) });
      }
    }
    for (const [name, code] of Object.entries(numbers)) pass(name, code);
    const ranges = needs.map(([, b]) => ("collection" in b ? keyOf(b.collection) : b.kind));
    const measures = contains(term, "parameter") ? codeKey([...this.state.measures.values()]) : "";
    const key = [keyOf(term), ...ranges, measures, this.enumerated].join();
    const inner = this.with({ bindings, assumed: [] });
    const name = this.unit.helper(key, { hint, details: wordsFor(term) }, () => ({
      parameters,
      returns,
      body: body(inner),
    }));
    return expr`${name}(${passed})`;
  }

  private with(changes: Partial<State>): Scope {
    return new Scope(this.unit, this.fragments, { ...this.state, ...changes });
  }
}
