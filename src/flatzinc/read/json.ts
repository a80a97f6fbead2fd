/** FlatZinc as JSON. It is parsed an item at a time, so that each fault has its line. */
import { IntSet, type Range } from "../int-set.js";
import { Call, FLOAT, METHODS, type Problem, type Value, type Variable } from "../problem.js";
import { Declarations, type VariableType } from "./declarations.js";
import type { Scanner } from "./scanner.js";

type Json = null | boolean | number | string | typeof FLOAT | Json[] | JsonObject;
type JsonObject = Map<string, Json>;

const TYPES = new Map<Json | undefined, VariableType>([
  ["bool", "bool"],
  ["int", "int"],
  ["float", "float"],
  ["set of int", "set"],
]);

export class JsonReader {
  private readonly declared = new Declarations();
  /** Where each property of the outermost object starts. They may come in any order. */
  private readonly sections = new Map<string, number>();
  /** Where the item that is being read starts. */
  private at = 0;

  constructor(private readonly scanner: Scanner) {}

  read(): Problem {
    const { scanner, declared, sections } = this;
    this.entries((key) => {
      sections.set(key, scanner.at);
      this.skip();
    });
    if (!scanner.atEnd) scanner.expected("the end of the file");
    if (!sections.has("solve")) scanner.fail('the property "solve" is missing', 0);

    const assigned = new Map<Variable, Json>();
    if (this.open("variables")) this.entries((name) => this.variable(name, assigned));
    assigned.forEach((value, variable) => {
      this.at = variable.at;
      declared.assign(variable, this.value(value));
    });
    if (this.open("arrays")) {
      this.entries((name) => {
        const elements = this.array(this.object().get("a"), '"a"');
        declared.define(name, this.value(elements), this.at);
      });
    }
    if (this.open("constraints")) {
      this.items(() => declared.constraints.push(this.call(this.object(), false)));
    }
    if (this.open("output")) {
      this.items(() => {
        const name = scanner.string();
        declared.outputs.push({ name, value: declared.resolve(name, this.at) });
      });
    }
    this.open("solve");
    return this.solve(this.object());
  }

  private variable(name: string, assigned: Map<Variable, Json>): void {
    const fields = this.object();
    const type =
      TYPES.get(fields.get("type")) ??
      this.fail(`the type of ${name} must be "bool", "int", "float" or "set of int"`);
    const ranges = fields.get("domain");
    const domain = ranges === undefined || type === "float" ? undefined : this.set(ranges);
    if (domain === FLOAT) this.fail(`the domain of ${name} must hold integers`);
    const variable = this.declared.variable(name, type, domain, this.at);
    variable.auxiliary = fields.get("introduced") === true || fields.get("defined") === true;
    this.declared.define(name, variable, this.at);
    if (fields.has("rhs")) assigned.set(variable, fields.get("rhs")!);
  }

  private solve(fields: JsonObject): Problem {
    const method =
      METHODS.find((word) => word === fields.get("method")) ??
      this.fail('the method must be "satisfy", "minimize" or "maximize"');
    const objective =
      method === "satisfy" ? 0 : (fields.get("objective") ?? this.fail("the objective is missing"));
    const annotations = this.array(fields.get("ann") ?? [], '"ann"')
      .map((annotation) => this.value(annotation, true))
      .filter((annotation) => annotation instanceof Call);
    return this.declared.finish(method, this.value(objective), annotations, this.at);
  }

  private call(fields: JsonObject, inAnnotation: boolean): Call {
    const name = fields.get("id");
    if (typeof name !== "string") this.fail('"id" must be the name of a predicate');
    const args = this.array(fields.get("args"), '"args"');
    const values = args.map((argument) => this.value(argument, inAnnotation));
    return new Call(name, values, this.at);
  }

  private value(json: Json, inAnnotation = false): Value {
    if (typeof json === "string") return this.declared.resolve(json, this.at, inAnnotation);
    if (json === null) this.fail("null is not a FlatZinc value");
    if (typeof json !== "object") return json;
    if (Array.isArray(json)) return json.map((element) => this.value(element, inAnnotation));
    if (json.has("set")) return this.set(json.get("set")!);
    const text = json.get("string");
    if (typeof text === "string") return text;
    return inAnnotation ? this.call(json, true) : this.fail("an object must be a set or a string");
  }

  private set(json: Json): IntSet | typeof FLOAT {
    const ranges = this.array(json, "a set").map((range) => this.array(range, "a range"));
    if (ranges.some((range) => range.includes(FLOAT))) return FLOAT;
    const isBound = (bound: Json): boolean => ["number", "boolean"].includes(typeof bound);
    return IntSet.union(
      ranges.map((range): Range => {
        if (range.length !== 2 || !range.every(isBound)) this.fail("a range must be [low, high]");
        return [Number(range[0]), Number(range[1])];
      }),
    );
  }

  private array(json: Json | undefined, what: string): Json[] {
    return Array.isArray(json) ? json : this.fail(`${what} must be an array`);
  }

  private fail(problem: string): never {
    return this.scanner.fail(problem, this.at);
  }

  private open(section: string): boolean {
    const start = this.sections.get(section);
    if (start !== undefined) this.scanner.moveTo((this.at = start));
    return start !== undefined;
  }

  private items(read: () => void): void {
    this.scanner.expect("[");
    this.scanner.list("]", () => {
      this.at = this.scanner.at;
      read();
    });
  }

  private entries(read: (key: string) => void): void {
    const { scanner } = this;
    scanner.expect("{");
    scanner.list("}", () => {
      const { at } = scanner;
      const key = scanner.string();
      scanner.expect(":");
      this.at = at;
      read(key);
    });
  }

  private object(): JsonObject {
    const { at } = this;
    const fields: JsonObject = new Map();
    this.entries((key) => fields.set(key, this.json()));
    this.at = at;
    return fields;
  }

  private readonly json = (): Json => {
    const { scanner } = this;
    if (scanner.sees('"')) return scanner.string();
    // MiniZinc writes an open bound as a bare `infinity`.
    if (scanner.atNumber || scanner.sees("infinity")) return scanner.number();
    if (scanner.take("[")) return scanner.list("]", this.json);
    if (scanner.sees("{")) return this.object();
    if (scanner.take("true")) return true;
    if (scanner.take("false")) return false;
    return scanner.take("null") ? null : scanner.expected("a JSON value");
  };

  private readonly skip = (): void => {
    if (this.scanner.sees("{")) this.entries(this.skip);
    else if (this.scanner.take("[")) this.scanner.list("]", this.skip);
    else this.json();
  };
}
