/** Whatever a user writes stays text: it neither breaks generated code nor runs as part of it. */
import { expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import * as runtime from "../../runtime/v1.js";
import { emitModules } from "../../src/emit/index.js";
import { evaluateModule, loadConstraint } from "../../src/verify/load.js";
import { checkedDefinitions, loadConstraints } from "../support/compile.js";
import { checkText, definitionOf, expectAgreement } from "../support/index.js";
import { typeErrors } from "../support/type-errors.js";

const TEXTS = [
  "*/ throw 1; /*",
  "`${a}` $& $1 $$ $store",
  '"; throw 1; // \\ \\u0041',
  "../../up",
  "__proto__",
  "a\u2028throw 1\u2029b",
  "@ts-nocheck @deprecated </script>",
  "store",
  ", x: 1",
];

const atom = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;

const quoting = TEXTS.map(
  (text, i) => `
  %% ${text}
  constraint(quoting_${i}(Mode, Xs), [
    arguments([Mode-atom, Xs-list(dvar)]),
    restrictions([in_list(Mode, [plain, ${atom(text)}])]),
    graph([Xs], clique, {A;B} => A #< B #/\\ Mode = ${atom(text)},
          (nsink >= 1 #\\/ ${atom(text)} \\= Mode)) ]).`,
);

it.each([...TEXTS.entries()])("text %i as a comment and as an atom: %s", async (i, text) => {
  const definition = definitionOf(quoting[i]);
  const [module] = await emitModules([definition]);
  const exports = evaluateModule(module.text, "quoting");
  expect(Object.keys(exports)).toEqual([`quoting${i}`]);
  const { holds } = exports[`quoting${i}`];
  expect([holds(text, [1, 2]), holds(text, [1, 1]), holds("plain", [1, 1])]).toEqual([
    true,
    false,
    true,
  ]);
  expect(() => holds("other", [])).toThrow(`in_list(Mode, [plain, ${atom(text)}])`);
});

const NAMES = `class new in default arguments eval undefined await then constraints index exports
  require module constructor to_string has_own_property store args full self post check violation
  general_shape post_restrictions post_forced_arcs define_constraint post_call check_all quotient
  post_constraint xs_count i`.split(/\s+/);

/** Each calls the one before it, in chains of three. */
const named = NAMES.map((name, i) => {
  const call = i % 3 === 0 ? "true" : `${atom(NAMES[i - 1])}(Xs)`;
  return `global(${atom(name)}(Xs), [Xs-collection(x-dvar)], [required(Xs.x), ${call}, Xs.x >= 0],
    [Xs], path, {A;B} => A.x / 2 #< B.x / 2, narc = all).`;
});

it("a constraint may be named after a reserved word, a local or an import", async () => {
  expect(runtime).toHaveProperty("quotient");
  const definitions = checkText(named.join("\n"));
  expect(definitions).toHaveLength(NAMES.length);
  for (const definition of definitions) {
    const { holds } = await loadConstraint(definition);
    expect([holds([1, 2]), holds([2, 3])]).toEqual([true, false]);
  }
});

const awkward = `
  constraint(awkward(Store, Args, Math, Table, Class), [
    arguments([Store-dvar, Args-int, Math-dvar, Table-svar,
               Class-collection(constructor-dvar, valueOf-int, columns-dvar, length-int, größe-dvar)]),
    restrictions([required(Class, [constructor, valueOf, columns, length, größe])]),
    graph([Class], clique, {I;Self} => I.constructor + Self.valueOf #= Self.columns #/\\ I.größe in Table,
          [narc = Store + Args, for_all(succ(Full, Set), sum(Set/length) =< Math + Full.length)]) ]).`;

it("so may an argument, an attribute and the end of an arc", async () => {
  await expectAgreement(awkward, { runs: 10 });
});

it("an attribute that every object inherits may be absent", async () => {
  const { inherited } = await loadConstraints(
    checkText(`global(inherited(Xs), [Xs-collection(x-dvar, constructor-dvar)], [required(Xs.x)],
      [Xs], self, {A} => A.constructor #= A.x + 1, narc = all).`),
  );
  const model = new Model();
  model.post(inherited([{ x: model.intVar(1, 2) }]));
  expect(model.count().count).toBe(2);
});

it.each(["X-collection(__proto__-int)", "X-collection('a b'-int)", "X-collection('$a'-int)"])(
  "%s is refused",
  (type) => {
    expect(() => checkText(`constraint(refused(X), [arguments([${type}])]).`)).toThrow(
      /test\.adl:1:/,
    );
  },
);

it("the name of the file stays in its comment", async () => {
  const source = { name: "a\nthrow 1;\u2028throw 1.adl", text: named[0] };
  const [{ text }] = await emitModules(checkedDefinitions([source]));
  expect(Object.keys(evaluateModule(text, "header"))).toEqual(["class_"]);
});

it("all of these pass strict type checking", async () => {
  expect(await typeErrors(checkText([...quoting, ...named, awkward].join("\n")))).toEqual([]);
});
