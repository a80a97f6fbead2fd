/** Single slips in a sound definition. Each must give exactly one error. */

export const sound = `global(spread(Limit, Xs),
    [ Limit-int, Xs-collection(var-dvar, weight-int) ],
    [ required(Xs.var), Limit >= 0, distinct(Xs/weight) ],
    [ Xs ],
    clique(<),
    {A;B} => A.var #= B.var,
    narc =< Limit).
`;

const soundLong = `constraint(loads(Tasks, Limit, Op), [
    types([ Row-collection(var-dvar) ]),
    arguments([ Tasks-collection(bin-dvar, size-int, row-Row), Limit-int, Op-atom ]),
    derived(Bins-collection(at-dvar), [{at-Tasks.bin}]),
    graph([Bins, Tasks], product, {A;B} => Op(A.at, B.bin),
          for_all(succ(_, Set), sum(Set/size) =< Limit)),
    holds(loads({bin-1, size-2}, 3, =))
]).
`;

function slip(text: string): (from: string, to: string) => string {
  return (from, to) => {
    if (!text.includes(from)) throw new Error(`The sound text has no ${from}.`);
    return text.replace(from, () => to);
  };
}

const short = slip(sound);
const long = slip(soundLong);
const calling = (name: string, callee: string) =>
  `global(${name}(Xs), [Xs-list(dvar)], [${callee}], [Xs], self, {A} => A #> 0, narc = all).\n`;

export const mistakes: Record<string, string> = {
  "<= for =<": short("narc =<", "narc <="),
  "#<= for #=<": short("A.var #= B.var", "A.var #<= B.var"),
  "=> for >=": short("Limit >= 0", "Limit => 0"),
  "an if-then-else of Prolog": short("narc =< Limit", "narc =< (Limit > 0 -> 10 ; 8)"),
  "if between conditions": short("Limit >= 0", "if(Limit > 0, true, false)"),
  "a variable end of a slice": short("Limit >= 0", "distinct(slice(Xs, 1, Xs@(1).var))"),
  "a step of 0": short("clique(<)", "path(2, 0)"),
  "a count without its item": short("Limit >= 0", "count(Xs, Limit > 0) = 1"),
  "a selector on a bound item": long(
    "derived(",
    "restrictions([sum(T in Tasks, T.row.var) > 0]), derived(",
  ),
  "too many attributes left out":
    short("required(Xs.var)", "require_at_least(2, Xs, [var, weight])") +
    calling("next", "spread(1, {var-1})"),
  "a former constant that still is one": long("derived(", "formerly([Limit-int]), derived("),
  "!= for =\\=": short("#=", "!="),
  "&& for #/\\": short("B.var,", "B.var && true,"),
  "and for #/\\": short("B.var,", "B.var and true,"),
  "a comparison atom between its operands": long("Op(A.at, B.bin)", "A.at Op B.bin"),
  "square brackets for an index": short("B.var", "Xs[1].var"),
  "a power": short("B.var", "B.var ^ 2"),
  "a dash from a word processor": short("Limit-int", "Limit–int"),
  "typographic double quotes": long("3, =", "3, “=”"),
  "colour codes from a terminal": short("clique", "\x1b[1;32mclique\x1b[0m"),
  "bars for size": short("narc =< Limit", "narc =< |Xs|"),
  "a missing full stop":
    short("Limit).", "Limit)") + calling("next", "spread(1, {var-1, weight-2})"),
  "a missing full stop at the end": short("Limit).", "Limit)"),
  "a full stop for a comma": short("clique(<),", "clique(<)."),
  "a missing comma": short("0, distinct", "0 distinct"),
  "a trailing comma": short("[ Xs ]", "[ Xs, ]"),
  "a missing operand": short("Limit >= 0", "Limit >= * 0"),
  "a missing parenthesis": short("Xs.var)", "Xs.var"),
  "a missing last parenthesis": short("Limit).", "Limit.") + calling("next", "true"),
  "an extra parenthesis": short("clique(<)", "clique(<))"),
  "a wrong bracket": short("[ Xs ]", "[ Xs )"),
  "an open comment": `/* Counts.\n${sound}`,
  "a comment of another language": `// Counts the equal pairs.\n${sound}`,
  "an open quote": short("spread", "'spread"),
  "a fraction": short(">= 0", ">= 0.5"),
  "a huge integer": short(">= 0", ">= 9007199254740993"),
  "a misspelt clause": short("global", "globl"),
  "a missing part": short("    [ Xs ],\n", ""),
  "a misspelt section": long("derived", "derive"),
  "a misspelt attribute": short("B.var", "B.vra"),
  "a misspelt attribute in its declaration": short("var-dvar", "vra-dvar"),
  "a misspelt argument": short("narc =< Limit", "narc =< Limt"),
  "a misspelt argument in its declaration": short("Limit-int", "Limt-int"),
  "an argument without a type": short("Limit-int, ", ""),
  "an argument in lower case": short("spread(Limit", "spread(limit"),
  "a misspelt type": short("var-dvar", "var-dvr"),
  "a misspelt named type": long("row-Row", "row-Rwo"),
  "a type that contains itself": long("var-dvar", "var-Row"),
  "a misspelt generator": short("clique", "cliqe"),
  "a generator in capitals": short("clique(<)", "CLIQUE(<)"),
  "a misspelt parameter": short("narc", "nacr"),
  "a parameter in capitals": short("narc", "NARC"),
  "a misspelt graph class": short("narc =< Limit", "[narc =< Limit, acylic]"),
  "a misspelt set generator": long("succ(", "suc("),
  "a misspelt function": short("A.var #=", "asb(A.var) #="),
  "a misspelt constraint": sound + calling("next", "spraed(1, Xs)"),
  "a parameter in the arc constraint": short("A.var #= B.var", "narc #= 1"),
  "a selector for a designator": short("Xs/weight", "Xs.weight"),
  "a selector for a collection":
    sound + long("derived(", "restrictions([spread(1, Tasks.bin)]), derived("),
  "a selector for sizes": long("derived(", "restrictions([same_size(Tasks.row)]), derived("),
  "a required key": short("required(Xs.var)", "required(Xs.key)"),
  "a graph class in a disjunction": short("narc =< Limit", "narc =< Limit #\\/ acyclic"),
  "a designator for a selector": short("required(Xs.var)", "required(Xs/var)"),
  "a designator in a comparison": short("Limit >= 0", "Xs/weight >= 0"),
  "a collection for an end": short("B.var", "Xs.var"),
  "an end without its attribute": short("B.var", "B"),
  "a caret for a dot": short("B.var", "B^var"),
  "an integer for a condition": short("A.var #= B.var", "A.var + B.var"),
  "a chain of comparisons": short("Limit >= 0", "0 =< Limit =< 9"),
  "too few ends": short("{A;B}", "{A}"),
  "too many ends": short("clique(<),\n    {A;B}", "circuit,\n    {A;B;C}"),
  "two ends for self": short("clique(<)", "self"),
  "ends between commas": short("{A;B}", "{A,B}"),
  "an end named twice": short("{A;B}", "{A;A}"),
  "no ends": short("{A;B} => ", ""),
  "named ends of a window": short("clique(<)", "path_n"),
  "a product of one collection": short("clique(<)", "product"),
  "a clique of two collections": short("[ Xs ]", "[ Xs, Xs ]"),
  "components of arcs with three ends": short(
    "{A;B} => A.var #= B.var,\n    narc",
    "{A;B;C} => true,\n    ncc",
  ),
  "distance in one graph": short("narc", "distance"),
  "a pattern without an attribute": long(
    "Bins-collection(at-dvar)",
    "Bins-collection(at-dvar, to-dvar)",
  ),
  "an integer applied as a comparison": long("Op(A.at", "Limit(A.at"),
  "an example of the wrong type": long("size-2", "size-big"),
  "a set element beyond the integer range": short("Limit >= 0", "Limit >= card({1, 4294967296})"),
  "a duplicate definition": sound + sound,
  "a call with too few arguments": sound + calling("next", "spread(Xs)"),
  "a variable for a constant":
    short("clique(<),\n    {A;B} => A.var #= B.var", "path(Limit),\n    W => distinct(W/var)") +
    calling("next", "spread(Xs@(1), {var-1, weight-2})"),
  "a collection without an attribute": sound + calling("next", "spread(1, {weight-1})"),
  "a call to a faulty definition": short("narc", "nacr") + calling("next", "spread(1, Xs)"),
  "a cycle of calls":
    calling("one", "two(Xs)") + calling("two", "three(Xs)") + calling("three", "one(Xs)"),
  "names that collide as exports": calling("all_up", "true") + calling("allUp", "true"),
  "names that collide as files": calling("allup", "true") + calling("allUp", "true"),
  "a name that leaves the folder": short("spread", "'../spread'"),
  "an attribute named __proto__": short("weight-int", "'__proto__'-int"),
  "an attribute that is not a name": short("weight-int", "'*/ `x`'-int"),
};
