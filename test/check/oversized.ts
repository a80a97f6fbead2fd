/** Sources beyond each limit of the front end, with the words that name the limit. */

const many = (count: number, make: (index: number) => string, separator = "") =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

const restricted = (restriction: string) =>
  `constraint(c(X, Xs), [arguments([X-dvar, Xs-list(dvar)]), restrictions([${restriction}])]).`;

const doublingTypes = many(28, (i) => `T${i + 1}-collection(a-T${i}, b-T${i})`, ", ");
const derived = (count: number, patterns: (previous: string) => string) =>
  `constraint(c(D0), [arguments([D0-collection(a-int)]),
    ${many(count, (i) => `derived(D${i + 1}-collection(a-int), [${patterns(`D${i}`)}])`, ",\n")}]).`;

export const oversized: Record<string, () => [text: string, limit: string]> = {
  "a long source": () => ["% comment\n".repeat(200_000), "limit on source size"],
  "nested parentheses": () => [
    restricted(`${"(".repeat(20_000)}X${")".repeat(20_000)} > 0`),
    "limit on nesting depth",
  ],
  "unclosed brackets": () => ["[".repeat(900_000), "limit on clause size"],
  "a chain of sums": () => [restricted(`X${" + X".repeat(20_000)} > 0`), "limit on nesting depth"],
  "a chain of implications": () => [
    restricted(`X > 0${" #=> X > 0".repeat(10_000)}`),
    "limit on nesting depth",
  ],
  "a chain of signs": () => [restricted(`${"- ".repeat(20_000)}X > 0`), "limit on nesting depth"],
  "a chain of selectors": () => [
    restricted(`X${".a".repeat(20_000)} > 0`),
    "limit on nesting depth",
  ],
  "a long list": () => [
    restricted(`X in [${many(450_000, () => "X", ",")}]`),
    "limit on clause size",
  ],
  "wide minima within each other": () => [
    restricted(`${"min(".repeat(80)}X${`${",X".repeat(240)})`.repeat(80)} > 0`),
    "limit on nesting depth",
  ],
  "many attributes": () => [
    `constraint(c(X), [arguments([X-collection(${many(5_000, (i) => `a${i}-int`, ",")})])]).`,
    "limit on width",
  ],
  "many arguments": () => [
    `constraint(c(${many(5_000, (i) => `A${i}`, ",")}), []).`,
    "limit on width",
  ],
  "nested types": () => [
    `constraint(c(X), [arguments([X-${"list(".repeat(50)}int${")".repeat(50)}])]).`,
    "limit on nesting",
  ],
  "types that double": () => [
    `constraint(c(X), [types([T0-int, ${doublingTypes}]), arguments([X-T28])]).`,
    "limit on definition size",
  ],
  "derived collections that double": () => [
    derived(60, (d) => `{a-${d}.a}, {a-${d}.a}`),
    "limit on definition size",
  ],
  "a chain of derived collections": () => [
    derived(1_500, (d) => `{a-${d}.a}`),
    "limit on nesting depth",
  ],
  "many selectors": () => [
    `constraint(c(X), [arguments([X-collection(a-int)]),
      derived(D-collection(a-int), [pairs(<, {a-${many(40, () => "X.a", "*")}})])]).`,
    "limit on nesting",
  ],
  "a chain of calls": () => [
    many(
      5_000,
      (i) =>
        `constraint(c${i}(X), [arguments([X-int]), restrictions([${i < 4_999 ? `c${i + 1}(X)` : "X > 0"}])]).\n`,
    ),
    "limit on nesting",
  ],
  "many unknown names": () => [
    restricted(many(10_000, (i) => `Y${i} > 0`, ",")),
    "more than 100 diagnostics",
  ],
  "many broken clauses": () => ["a b.\n".repeat(150_000), "more than 100 diagnostics"],
};
