/** The smallest instances of faults that long runs of the fuzzer have found. */
import { expect, it, vi } from "vitest";
import { Model, reify } from "../../runtime/index.js";
import { checking } from "../../runtime/search/checker.js";
import { holds } from "../../src/reference/index.js";
import { loadConstraint } from "../../src/verify/load.js";
import { expectAgreement } from "../support/agreement.js";
import { definitionOf } from "../support/index.js";

/** The number of solutions, by a search that checks its reasons. */
async function count(text, argumentsIn, strength) {
  const rule = await loadConstraint(definitionOf(text));
  const model = new Model();
  model.post(rule(...argumentsIn(model)), { strength });
  const counts = ["min", "max"].map((valueOrder) => model.count({ ...checking(), valueOrder }));
  expect(counts[0].count).toBe(counts[1].count);
  return counts[0].count;
}

it("a proof that tries the values of a variable still knows its item", async () => {
  const text = `global(probe(Xs), [Xs-collection(index-int, x-dvar)],
    [distinct(Xs/index), Xs.index >= 1, Xs.index =< size(Xs), Xs.x >= 1, Xs.x =< size(Xs)],
    [Xs], clique, {A;B} => A.x #\\= A.index #/\\ B.index #= A.x, [ncc = 1, acyclic]).`;
  const nodes = (model) => [1, 3, 2].map((index) => ({ index, x: model.intVar(1, 3) }));
  expect(await count(text, (model) => [nodes(model)], "fast")).toBe(15);
});

it("a proof tries the values of a variable inside an aggregate", async () => {
  const text = `global(probe(Xs), [Xs-collection(x-dvar, c-int)], [],
    [Xs], self, {A} => increasing([A.x, sum(B in Xs, B.c - A.x)]), narc = 0).`;
  expect(await count(text, (model) => [[{ x: model.intVar(1, 3), c: 0 }]], "fast")).toBe(3);
});

it("the costs of an assignment are exact once few of many values are left", async () => {
  const rule = await loadConstraint(
    definitionOf(`global(probe(Xs), [Xs-collection(x-dvar, c-int)], [distinct(Xs/x)],
      [Xs], self, {A} => true, sum_weight_arc(abs(A.x - A.c)) = size(Xs)).`),
  );
  const model = new Model();
  const xs = model.intVars(3, -50, 50);
  model.post(rule([2, 1, 1].map((c, i) => ({ x: xs[i], c }))));
  model.post([xs[0].in([2, 3]), xs[1].in([2, 3]), xs[2].in([0, 1])]);
  expect(model.propagate()).toBe(true);
  expect(xs[2].values()).toEqual([0]);
});

it("a parameter that nothing reads has a name that parses", async () => {
  const text = `global(probe(Xs), [Xs-collection(x-dvar)], [], [Xs], [path, loop],
    {A;B} => A.x #= B.x, for_all(cc(Run), sum(C in Run, sign(C.key)) #>= 2)).`;
  expect(await count(text, (model) => [model.intVars(4, 0, 1)], "full")).toBe(4);
});

it("compiles a demand on each component that always holds", async () => {
  await expectAgreement(
    `constraint(always(L, Groups), [
      types([Xs-collection(x-dvar, op-atom)]),
      arguments([L-int, Groups-collection(items-Xs)]),
      restrictions([required(Xs.x), required(Xs.op), size(Xs) > 0]),
      for_each(G in Groups, [graph([G.items, G.items], product, {A;B} => A.x #= B.x #/\\ B.x #\\= L,
        [for_all(cc(Set), #\\ (Set@(1).x #> Set@(1).x) #\\/ Set@(1).op = Set@(1).op)])])
    ]).`,
    { runs: 4 },
  );
});

it("a reason cites the vertices of both inputs of a repeated graph", async () => {
  const rule = await loadConstraint(
    definitionOf(`
      global(few(Xs, Most), [Xs-collection(var-dvar), Most-dvar], [required(Xs.var)],
        [Xs], clique, {A;B} => A.var #= B.var, nscc =< Most).
      constraint(few_above(Most, Groups, Ys), [
        types([Xs-collection(x-dvar)]),
        arguments([Most-dvar, Groups-collection(items-Xs), Ys-collection(x-dvar)]),
        restrictions([required(Xs.x), required(Ys.x)]),
        for_each(G in Groups, [graph([G.items, Ys], product(=\\=), {A;B} => A.x #> B.x,
          [narc = 2, for_all(all_vertices(Set), few(Set/x, Most))])])
      ]).`),
  );
  for (const valueOrder of ["min", "max"]) {
    const model = new Model();
    const [x, y] = [model.intVar(11, 12), model.intVar([-8, 11])];
    model.post(reify(model.boolVar(), rule(3, [{ items: [11, x] }], [0, y])));
    const search = { ...checking(), vars: [x, y], order: "input", valueOrder };
    expect(model.count(search).count).toBe(4);
  }
});

it("the reference finds a hidden attribute that a derived collection computes with", () => {
  const definition = definitionOf(`constraint(odd_gap(Xs), [
    arguments([Xs-collection(x-dvar, y-dvar)]), restrictions([required(Xs.y)]),
    derived(Ds-collection(x-dvar, y-dvar), [{x-(Xs.x mod 2), y-Xs.y}]),
    graph([Ds], self, {A} => A.x #= A.y, narc = all)]).`);
  expect(holds(definition, [[{ y: 1 }]])).toBe(true);
});

it("a total between two limits becomes exact once the domains are small", async () => {
  const rule = await loadConstraint(
    definitionOf(`constraint(balanced(N, Xs), [
      arguments([N-dvar, Xs-collection(x-dvar)]), restrictions([required(Xs.x), N =< minval(Xs.x),
      for_all(A in Xs, sum(B in Xs, if(not_in(B.x, [0, 2]), B.x, 0)) #= count(C in Xs, C.x #\\= 4))])]).`),
  );
  const model = new Model();
  const domains = [[1, 3], [0], [1, 3], [1, 2]];
  const xs = domains.map((values) => model.intVar(values[0] - 20, values.at(-1) + 20));
  model.post(rule(model.intVar(-30, 11), xs));
  model.propagate();
  model.post(xs.map((x, i) => x.in(domains[i])));
  expect(xs[3].values()).toEqual([2]);
});

it("a run of values without a support goes as one change", async () => {
  const rule = await loadConstraint(
    definitionOf(`global(probe(Xs), [Xs-collection(x-dvar, y-dvar)], [],
      [Xs], self, {A} => A.y #= abs(A.x), narc = all).`),
  );
  const model = new Model();
  const [x, y] = [model.intVar([-5000, 1]), model.intVar(0, 5000)];
  const removals = vi.spyOn(x.owner.space.store, "removeRange");
  model.post(rule([{ x, y }]));
  expect(y.values()).toEqual([1, 5000]);
  expect(removals).toHaveBeenCalledWith(y.offset, 2, 4999);
});

it("pairs of many selectors are not enumerated in full", async () => {
  const total = Array(20).fill("Xs.x").join(" + ");
  await expectAgreement(
    `constraint(wide(Xs), [arguments([Xs-collection(x-dvar)]), restrictions([required(Xs.x)]),
      derived(Ds-collection(x-dvar), [pairs(<, {x-(${total})})]),
      graph([Ds], self, {A} => A.x #> 0, narc = all)]).`,
    { runs: 4 },
  );
});

it("a disjunction does not creep through a variable that is on both its sides", async () => {
  const rule = await loadConstraint(
    definitionOf(`global(probe(Xs), [Xs-collection(x-dvar, y-dvar, z-dvar)], [],
      [Xs], self, {A} => A.x #< A.y #\\/ A.x #< A.z, narc = all).`),
  );
  const model = new Model();
  const x = model.intVar(0, 10 ** 6);
  model.post(rule([{ x, y: x, z: x }]));
  model.propagate();
  expect(x.owner.space.store.propagations).toBeLessThan(100_000);
});

it("the reference computes with a call that has hidden attributes of its own", () => {
  const definition = definitionOf(`
    global(has_double(Xs), [Xs-collection(x-dvar, y-dvar)], [required(Xs.x)],
      [Xs], self, {A} => A.y #= 2 * A.x, narc = all).
    constraint(flagged(Xs), [arguments([Xs-collection(x-dvar)]), restrictions([required(Xs.x)]),
      derived(Ds-collection(flag-dvar), [{flag-truth(has_double({x-Xs.x}))}]),
      graph([Ds], self, {A} => A.flag #= 1, narc = all)]).`);
  expect(holds(definition, [[{ x: 3 }]])).toBe(true);
});

it("a level is capped again after backtracking", async () => {
  const rule = await loadConstraint(
    definitionOf(`global(probe(Xs), [Xs-collection(x-dvar, y-dvar)], [Xs.x >= 1, Xs.x =< size(Xs)],
      [Xs], clique, {A;B} => A.x #= B.key #/\\ (B.key = 1 #\\/ A.y + 1 #=< B.y), narc = size(Xs)).`),
  );
  const model = new Model();
  const nodes = [[2, 3], [1], [1]].map((x) => ({ x: model.intVar(x), y: model.intVar(0, 9) }));
  model.post([rule(nodes), nodes[2].y.le(5)]);
  const { store } = nodes[0].x.owner.space;
  model.propagate();
  for (const most of [3, 7]) {
    store.push();
    expect(store.setMax(nodes[1].y.offset, most) && store.propagate()).toBe(true);
    expect(store.max(nodes[0].y.offset)).toBe(Math.max(most, 5) - 1);
    store.pop();
  }
});

it("a computed truth value keeps up with its bounds at the strength fast", async () => {
  const rule = await loadConstraint(
    definitionOf(`constraint(probe(N, Xs), [arguments([N-dvar, Xs-collection(x-dvar)]),
      restrictions([required(Xs.x)]),
      derived(Ds-collection(t-dvar), [{t-truth(abs(Xs.x) #< 2 * Xs.x)}]),
      graph([Ds], self, {A} => A.t #= 1, narc = N)]).`),
  );
  const model = new Model();
  const [count, x] = [model.intVar(0, 1), model.intVar(0, 2)];
  model.post(rule(count, [x]), { strength: "fast" });
  model.post(x.ge(1));
  expect(count.values()).toEqual([1]);
});
