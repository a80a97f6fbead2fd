/** FlatZinc as text. Items may come in any order in which names are declared before their use. */
import { IntSet } from "../int-set.js";
import { Call, FLOAT, METHODS, isArray, type Problem, type Value } from "../problem.js";
import { Declarations, type VariableType } from "./declarations.js";
import type { Scanner } from "./scanner.js";

interface Type {
  readonly isVariable: boolean;
  readonly base: VariableType;
  readonly domain?: IntSet;
}

const AUXILIARY = ["var_is_introduced", "is_defined_var"];
const LONGEST_IMPLICIT_ARRAY = 2 ** 24;

export class TextReader {
  private readonly declared = new Declarations();
  /** One string for each predicate, so that a call does not keep a copy of its own. */
  private readonly predicates = new Map<string, string>();

  constructor(private readonly scanner: Scanner) {}

  read(): Problem {
    const { scanner } = this;
    while (!scanner.take("solve")) {
      if (scanner.atEnd) scanner.expected("a solve item");
      if (scanner.take("constraint")) this.constraint();
      else if (scanner.take("predicate")) this.predicate();
      else this.declaration();
      scanner.expect(";");
    }
    const annotations = this.annotations();
    const method =
      METHODS.find((word) => scanner.take(word)) ??
      scanner.expected('"satisfy", "minimize" or "maximize"');
    const { at } = scanner;
    const objective = method === "satisfy" ? 0 : this.value();
    scanner.take(";");
    if (!scanner.atEnd) scanner.expected("nothing after the solve item");
    return this.declared.finish(method, objective, annotations, at);
  }

  /** The solver knows the signatures of its predicates, so this one is only read past. */
  private predicate(): void {
    const { scanner } = this;
    scanner.name();
    scanner.expect("(");
    scanner.list(")", () => {
      if (scanner.take("array")) {
        scanner.expect("[");
        scanner.list("]", () => scanner.take("int") || this.value());
        scanner.expect("of");
      }
      if (!scanner.take("string")) this.type();
      scanner.expect(":");
      scanner.name();
      this.annotations();
    });
    this.annotations();
  }

  private constraint(): void {
    const { scanner, predicates } = this;
    const { at } = scanner;
    const name = scanner.name("a predicate");
    if (!predicates.has(name)) predicates.set(name, name);
    scanner.expect("(");
    const args = scanner.list(")", this.value);
    this.annotations();
    this.declared.constraints.push(new Call(predicates.get(name)!, args, at));
  }

  private declaration(): void {
    const { scanner, declared } = this;
    const length = scanner.take("array") ? this.arrayLength() : undefined;
    const type = this.type();
    scanner.expect(":");
    const { at } = scanner;
    const name = scanner.name();
    const annotations = this.annotations();
    if (!type.isVariable && !scanner.sees("=")) scanner.expected(`"=" and the value of ${name}`);
    let value = scanner.take("=") ? this.value() : undefined;
    if (length !== undefined) value = this.array(name, length, type, value, at);
    else if (type.isVariable) {
      const variable = declared.variable(name, type.base, type.domain, at);
      variable.auxiliary = annotations.some(({ name }) => AUXILIARY.includes(name));
      if (value !== undefined) declared.assign(variable, value);
      value = variable;
    }
    declared.define(name, value!, at);
    const output = annotations.find((it) => it.name === "output_var" || it.name === "output_array");
    if (output) declared.outputs.push({ name, value: value!, dimensions: this.dimensions(output) });
  }

  private dimensions({ name, args: [sets], at }: Call): readonly IntSet[] | undefined {
    if (name === "output_var") return undefined;
    if (isArray(sets) && sets.every((set) => set instanceof IntSet)) return sets;
    return this.scanner.fail("output_array takes an array of index sets", at);
  }

  private array(
    name: string,
    length: number,
    { isVariable, base, domain }: Type,
    value: Value | undefined,
    at: number,
  ): readonly Value[] {
    const { scanner, declared } = this;
    if (value === undefined && length <= LONGEST_IMPLICIT_ARRAY) {
      return Array.from({ length }, (_, i) =>
        declared.variable(`${name}[${i + 1}]`, base, domain, at),
      );
    }
    if (!isArray(value) || value.length !== length) {
      return scanner.fail(`${name} needs an array of ${length} elements`, at);
    }
    if (isVariable && domain) {
      const predicate = base === "set" ? "set_subset" : "set_in";
      for (const item of value) declared.constraints.push(new Call(predicate, [item, domain], at));
    }
    return value;
  }

  private arrayLength(): number {
    const { scanner } = this;
    scanner.expect("[");
    const { at } = scanner;
    const indices = this.value();
    if (!(indices instanceof IntSet) || (indices.size > 0 && indices.min !== 1))
      return scanner.fail("the indices of an array must be 1..n", at);
    scanner.expect("]");
    scanner.expect("of");
    return indices.size;
  }

  private type(): Type {
    const { scanner } = this;
    const isVariable = scanner.take("var");
    if (scanner.take("bool")) return { isVariable, base: "bool" };
    const isSet = scanner.take("set");
    if (isSet) scanner.expect("of");
    const base = isSet ? "set" : "int";
    if (scanner.take("int")) return { isVariable, base };
    if (scanner.take("float")) return { isVariable, base: "float" };
    const { at } = scanner;
    if (!scanner.atNumber && !scanner.sees("{")) {
      scanner.expected(isVariable || isSet ? "a type" : "a declaration or a constraint");
    }
    const domain = this.value();
    if (domain === FLOAT) return { isVariable, base: "float" };
    return domain instanceof IntSet
      ? { isVariable, base, domain }
      : scanner.fail("a domain must be a range or a set", at);
  }

  private annotations(): Call[] {
    const annotations: Call[] = [];
    while (this.scanner.take("::")) {
      const annotation = this.annotation();
      if (annotation instanceof Call) annotations.push(annotation);
    }
    return annotations;
  }

  private readonly value = (): Value => this.expression(false);
  private readonly annotation = (): Value => this.expression(true);

  private expression(inAnnotation: boolean): Value {
    const { scanner } = this;
    if (scanner.atName) return this.named(inAnnotation);
    if (scanner.atNumber) return this.numeric();
    if (scanner.take("[")) return scanner.list("]", inAnnotation ? this.annotation : this.value);
    if (scanner.sees('"')) return scanner.string();
    if (!scanner.take("{")) scanner.expected("a value");
    const elements = scanner.list("}", () => scanner.number());
    return elements.every((element) => element !== FLOAT) ? IntSet.of(elements) : FLOAT;
  }

  private numeric(): Value {
    const { scanner } = this;
    const low = scanner.number();
    if (!scanner.take("..")) return low;
    const high = scanner.number();
    return low === FLOAT || high === FLOAT ? FLOAT : IntSet.range(low, high);
  }

  private named(inAnnotation: boolean): Value {
    const { scanner } = this;
    const { at } = scanner;
    const name = scanner.name();
    if (name === "true" || name === "false") return name === "true";
    if (inAnnotation && scanner.take("("))
      return new Call(name, scanner.list(")", this.annotation), at);
    const value = this.declared.resolve(name, at, inAnnotation);
    if (!scanner.take("[")) return value;
    const index = scanner.number();
    scanner.expect("]");
    const element = isArray(value) && index !== FLOAT ? value[index - 1] : undefined;
    return element ?? scanner.fail(`${name} has no such element`, at);
  }
}
