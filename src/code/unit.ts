import type { Definition } from "../check/definition.js";
import { Names } from "./names.js";
import { identifiersIn, lines, type Code } from "./text.js";

export type Parameter = readonly [name: Code, type: Code];

export interface FunctionCode {
  readonly name: Code;
  readonly doc?: string;
  readonly parameters: readonly Parameter[];
  readonly returns: Code;
  readonly body: Code;
}

/** What the functions of one generated module share. */
export class ModuleContext {
  readonly names = new Names();
  readonly functions: FunctionCode[] = [];
  /** Each definition that the module calls, with the name that it is imported under. */
  readonly callees = new Map<Definition, Code>();

  callee(definition: Definition): Code {
    const name = this.names.of(`callee ${definition.name}`, definition.name);
    this.callees.set(definition, name);
    return `${name}.implementation`;
  }
}

/** Marks the parameters that the body does not use, as strict compiler settings demand. */
export function markUnused(parameters: readonly Parameter[], body: Code): Parameter[] {
  const used = new Set(identifiersIn(body));
  return parameters.map(([name, type]) => [used.has(name) ? name : `_${name}`, type]);
}

/** Drops the one-line constants with made-up names that nothing reads. */
function withoutUnusedConstants(code: Code): Code {
  const uses = new Map<string, number>();
  for (const name of identifiersIn(code)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const shorter = code.replace(/^ *const (\$\w+) = .*;\n/gm, (line, name: string) =>
    uses.get(name) === 1 ? "" : line,
  );
  return shorter === code ? code : withoutUnusedConstants(shorter);
}

/**
 * One top-level function of a generated module, which has `store` and `args` in scope. It gathers
 * the constants and the inner functions that its body asks for, each once.
 */
export class Unit {
  private readonly constants = new Map<Code, Code>();
  private readonly helpers = new Map<Code, FunctionCode | undefined>();
  private temporaries = 0;

  /** `full` is the code that tells whether the costly rules are wanted. */
  constructor(
    readonly module: ModuleContext,
    readonly full: Code,
  ) {}

  /** A constant at the top of the function, so `value` may use no local of the body. */
  constant(hint: string, value: Code, key = value): Code {
    const name = this.module.names.of(`constant ${hint} ${key}`, hint);
    if (!this.constants.has(name)) this.constants.set(name, value.replaceAll("\n", " "));
    return name;
  }

  /** A name for a local constant; its declaration, if on one line, is dropped when nothing reads it. */
  temporary(hint: string): Code {
    return this.module.names.of(`temporary ${this.temporaries++} ${hint}`, hint);
  }

  /** An inner function, made the first time that its key is asked for. */
  helper(key: string, hint: string, make: () => Omit<FunctionCode, "name">): Code {
    const name = this.module.names.of(`helper ${hint} ${key}`, hint);
    if (!this.helpers.has(name)) {
      this.helpers.set(name, undefined);
      this.helpers.set(name, { name, ...make() });
    }
    return name;
  }

  /** Adds the function to the module. */
  finish(outline: FunctionCode): void {
    const declarations = [...this.constants].map(([name, value]) => `const ${name} = ${value};\n`);
    let pending = [...this.helpers.values()].filter((helper) => helper !== undefined);
    let main = withoutUnusedConstants(`${outline.body.trim()}\n`);
    let helpers = "";
    for (let grew = true; grew;) {
      const live = withoutUnusedConstants(lines(...declarations, main, helpers));
      const used = new Set(identifiersIn(live));
      grew = pending.some((helper) => used.has(helper.name));
      for (const { name, parameters, returns, body } of pending.filter((h) => used.has(h.name))) {
        const lean = withoutUnusedConstants(`${body.trim()}\n`);
        const list = markUnused(parameters, lean).map((parameter) => parameter.join(": "));
        helpers += `\nfunction ${name}(${list.join(", ")}): ${returns} {\n${lean}}\n`;
      }
      pending = pending.filter((helper) => !used.has(helper.name));
    }
    main = withoutUnusedConstants(`${declarations.join("")}${main}${helpers}`);
    this.module.functions.push({
      ...outline,
      body: main,
      parameters: markUnused(outline.parameters, main),
    });
  }
}
