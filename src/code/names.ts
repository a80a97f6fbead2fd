import { identifiersIn, type Code } from "./text.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
   export extends false finally for function if implements import in instanceof interface let new
   null package private protected public return static super switch this throw true try typeof
   undefined var void while with yield exports require module`.split(/\s+/),
);

function camelCase(hint: string): string {
  const words = hint.match(/[A-Z]+(?![a-z])\d*|[A-Za-z][a-z]*\d*|\d+/g) ?? [];
  const name = words
    .map((word) => word.toLowerCase())
    .map((word, i) => (i === 0 ? word : word[0].toUpperCase() + word.slice(1)))
    .join("");
  return /^[a-z]/.test(name) ? name : `value${name}`;
}

/**
 * The names that one module makes up, many from the user's own words. Each is written with a `$`,
 * so that it cannot meet a name that a rule spells out, until `tidy` sees the whole module.
 */
export class Names {
  private readonly byKey = new Map<string, Code>();
  private readonly taken = new Set<Code>();

  /** The same name whenever the key is the same. */
  of(key: string, hint: string): Code {
    let name = this.byKey.get(key);
    if (name === undefined) {
      const stem = `$${camelCase(hint)}`;
      name = stem;
      for (let n = 2; this.taken.has(name); n++) name = `${stem}${/\d$/.test(stem) ? "_" : ""}${n}`;
      this.taken.add(name);
      this.byKey.set(key, name);
    }
    return name;
  }

  /** Gives a function that drops each `$`, keeping the names apart from all others in the code. */
  static tidy(whole: Code): (code: Code) => Code {
    const spelt = new Set(identifiersIn(whole));
    const plain = new Map<string, string>();
    const choose = (name: string): string => {
      let choice = name.slice(1);
      while (spelt.has(choice) || RESERVED.has(choice)) choice += "_";
      spelt.add(choice);
      plain.set(name, choice);
      return choice;
    };
    return (code) => code.replace(/\$\w+/g, (name) => plain.get(name) ?? choose(name));
  }
}
