/** Pieces of TypeScript source. Spacing and spare parentheses are left to the formatter. */
export type Code = string;

/** User text as a string literal. `$` is escaped because it marks the names of `Names`. */
export function quote(text: string): Code {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[$\u2028\u2029]/g, escape);
}

function isPlainName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

export function member(object: Code, name: string): Code {
  return isPlainName(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

/** The name of a property in a type. */
export function propertyName(name: string): Code {
  return isPlainName(name) ? name : quote(name);
}

export function objectOf(entries: readonly (readonly [string, Code])[]): Code {
  // Written plainly, `__proto__` would set the prototype.
  const key = (name: string): Code =>
    name === "__proto__" ? `[${quote(name)}]` : propertyName(name);
  return `{ ${entries.map(([name, value]) => `${key(name)}: ${value}`).join(", ")} }`;
}

export function lines(...parts: readonly (Code | false | undefined)[]): Code {
  return parts.filter(Boolean).join("\n");
}

function junction(parts: readonly Code[], operator: string, neutral: Code): Code {
  const needed = parts.filter((part) => part !== neutral);
  if (needed.length <= 1) return needed[0] ?? neutral;
  return `(${needed.join(` ${operator} `)})`;
}

export function and(...parts: readonly Code[]): Code {
  return parts.includes("false") ? "false" : junction(parts, "&&", "true");
}

export function or(...parts: readonly Code[]): Code {
  return parts.includes("true") ? "true" : junction(parts, "||", "false");
}

/** The statement that gives up, with false, unless the step succeeds. */
export function must(step: Code): Code {
  return step === "true" ? "" : `if (!(${step})) return false;`;
}

type Multiple = readonly [factor: number, value: Code];

/** The terms of a value that `sum` has written; any other value is one term. */
function termsOf([factor, value]: Multiple): Multiple[] {
  const groups: Code[] = [];
  let outline = "";
  let depth = 0;
  for (const character of value) {
    if (character === "(" && ++depth === 2) groups.push("");
    if (depth >= 2) groups[groups.length - 1] += character;
    else outline += character;
    if (character === ")" && --depth === 1) outline += "#";
  }
  if (!/^\((\d+|(\d+ \* )?#)( [+-] (\d+|(\d+ \* )?#))*\)$/.test(outline)) return [[factor, value]];
  return [...outline.matchAll(/(- )?(?:(\d+) \* #|#|(\d+))/g)].map(([, minus, times, number]) => [
    factor * (minus ? -1 : 1) * Number(times ?? 1),
    number ?? `${groups.shift()?.slice(1, -1)}`,
  ]);
}

/** A sum of multiples, with the numbers among them added up. */
export function sum(...multiples: readonly Multiple[]): Code {
  const parts = multiples.flatMap(termsOf);
  const isNumber = (value: Code): boolean => /^\(?-?\d+\)?$/.test(value);
  const constant = parts
    .filter(([, value]) => isNumber(value))
    .reduce((total, [factor, value]) => total + factor * Number(value.replace(/[()]/g, "")), 0);
  const terms = parts
    .filter(([factor, value]) => factor !== 0 && !isNumber(value))
    .sort(([a], [b]) => Number(a < 0) - Number(b < 0))
    .map(([factor, value]) => {
      const size = Math.abs(factor);
      return `${factor < 0 ? "-" : "+"} ${size === 1 ? `(${value})` : `${size} * (${value})`}`;
    });
  if (terms.length === 0) return constant < 0 ? `(${constant})` : `${constant}`;
  // A leading constant spares the unary minus, whose −0 is no small integer to the engine.
  if (terms[0].startsWith("-")) return `(${constant} ${terms.join(" ")})`;
  const last = constant === 0 ? "" : ` ${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`;
  return `(${terms.join(" ").slice(2)}${last})`;
}

export function plus(value: Code, amount: number): Code {
  return amount === 0 ? value : sum([1, value], [amount, "1"]);
}

/** `for` over 0 to `count`, exclusive. */
export function repeat(index: Code, count: Code, body: Code): Code {
  return `for (let ${index} = 0; ${index} < ${count}; ${index}++) {\n${body}\n}`;
}

/** `for` over the domain of a variable, upward. The body may remove values. */
export function eachValue(value: Code, variable: Code, body: Code): Code {
  const step = `${value} = store.next(${variable}, ${value})`;
  return `for (let ${value} = store.min(${variable}); ${value} !== END; ${step}) {\n${body}\n}`;
}

/** The names that a piece of code uses as variables, as often as it uses them. */
export function identifiersIn(code: Code): string[] {
  const bare = code.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, " ");
  const withoutKeys = bare.replace(/([{,]\s*)[\w$]+:/g, "$1");
  return withoutKeys.match(/(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g) ?? [];
}

/** `for` over the tags of the running propagator's watches that have fired. */
export function eachChange(tag: Code, body: Code): Code {
  return `for (let ${tag} = store.nextChange(); ${tag} >= 0; ${tag} = store.nextChange()) {\n${body}\n}`;
}
