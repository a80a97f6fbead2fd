/* Descriptions in the format of the Global Constraint Catalog, among the other things
   that its files hold. ctr_graph(not_a_fact, 'and no quote. */

:- multifile
ctr_date/2,
    ctr_graph/7.
:-dynamic shifts_cache/3.
:- op(700, xfx, <~>).

ctr_date(short_shifts, ['20240101']).
ctr_persons(short_shifts, ['Lef\\`evre', 'O''Neill', 'B\\\'elanger', '100% sure. Really.']).
ctr_typical(short_shifts, [size('SHIFTS') > 1.5e3, "a \"string\". with 'quotes"]).

ctr_types(short_shifts, ['SKILLS'-collection(skill-int)]).

ctr_arguments(short_shifts,
              ['SHIFTS'-collection(worker-dvar, hours-int, needs-'SKILLS'),
               'WORKERS'-collection(id-int, most-int),
               'SUM'-int,
               'CTR'-atom]).

ctr_restrictions(short_shifts,
                 [required('SHIFTS', [worker, hours, needs]),
                  required('WORKERS', [id, most]),
                  distinct('SKILLS', []),
                  in_attr('SHIFTS', worker, 'WORKERS', id),
                  in_list('CTR', [=<, <]),
                  'SUM' =< 'MAXINT']).

ctr_graph(short_shifts,
          ['SHIFTS'],
          1,
          foreach('WORKERS', ['SELF'>>collection(shifts)]),
          [shifts^worker = 'WORKERS'^id],
          ['CTR'('SUM'('SHIFTS', hours), 'WORKERS'^most), 'NARC' =< 'SUM'],
          []).

ctr_example(short_shifts,
            [short_shifts([[worker-1, hours-3, needs-[[skill-1]]], [worker-1, hours-4, needs-[]]],
                          [[id-1, most-7]], 2, =<),
             short_shifts([], [], 0, <)]).

shifts_r(Xs) :-
    (   foreach(X, Xs), fromto(0, A, B, _)
    do  B is A + 0'' + 0'a + 0'\n + 0''' + 0'" + 0'% + 0'. + 2'101,
        X =.. [F|_], F <~> '\x41\', !
    ).
ctr_graph(Name, Graph) :- shifts_cache(Name, Graph, _).

ctr_arguments(helper_without_graph, ['X'-dvar]).

ctr_arguments(led_by_first, ['NODES'-collection(boss-dvar, low-int, high-int)]).
ctr_graph(led_by_first,
          ['NODES'],
          2,
          ['CLIQUE'(=\=)>>collection(nodes1, nodes2)],
          [nodes1^boss = nodes2^key],
          [],
          ['NO_LOOP'],
          ['PRED'>>[variables-col('VARIABLES'-collection(var-dvar),
                                  [item(var-'NODES'^low), item(var-'NODES'^high-1)]),
                    destination]],
          [maxval(variables) =< destination^high]).
ctr_example(led_by_first, led_by_first([[boss-0, low-1, high-5], [boss-1, low-2, high-6]])).

ctr_arguments(few_inversions, ['N'-dvar, 'ROWS'-collection(row-collection(var-dvar))]).
ctr_derived_collections(few_inversions,
    [col('PAIRS'-collection(x-int, y-int), [(<)-item(x-'ROWS'^row^var, y-'ROWS'^row^var)]),
     col('MATES'-collection(x-int, y-int), [item(x-'ROWS'^row^var, y-'ROWS'^row^var)])]).
ctr_graph(few_inversions, ['PAIRS'], 1, ['SELF'>>collection(p)], [p^x > p^y], ['NARC' = 'N'], []).
ctr_graph(few_inversions, ['MATES'], 1, ['SELF'>>collection(p)], [p^x < p^y], ['NARC' >= 1], []).
ctr_example(few_inversions, few_inversions(3, [[row-[[var-3], [var-5]]], [row-[[var-4], [var-1]]]])).
