% Constructs of the catalog's language in combination. Each example holds, and fails once its
% first argument is one more.

ctr_arguments(ring_steps, ['N'-dvar, 'XS'-collection(var-dvar), 'CTR'-atom]).
ctr_graph(ring_steps, ['XS'], 2, ['CYCLE'>>collection(x1,x2)],
          [#\'CTR'(x1^var,x2^var)#<=>x1^var mod 2=\= -1], ['NARC'='N'], []).
ctr_example(ring_steps, ring_steps(3, [[var-1],[var- -2],[var-(-5)]], <)).

ctr_arguments(named_like_parameters, ['NCC'-dvar, 'NSINK'-int, 'XS'-collection(in-dvar, mod-int)]).
ctr_graph(named_like_parameters, ['XS'], 2, ['PATH'>>collection(min,max)],
          [min^in mod min^mod<max^in], ['NCC'='NCC', for_all('CC','NSINK'='NSINK')], ['ACYCLIC']).
ctr_example(named_like_parameters,
            named_like_parameters(2, 1, [[in-1,mod-9],[in-2,mod-9],[in-0,mod-9],[in-4,mod-9]])).

ctr_arguments(listed_attributes, ['N'-int, 'XS'-collection(a-int,b-int), 'YS'-collection(c-dvar)]).
ctr_restrictions(listed_attributes,
                 ['N'=sum(['XS'^a,'XS'^b,'YS'^c]), range(['XS'^a,'YS'^c])=7, minval(['XS'^b])=2,
                  nval('XS'^a)=2, first('XS'^a)<last('XS'^a), prod('XS'^b)=8,
                  in_list('XS',a,[1,3]), size('XS')=0#\/size('YS')>0#\/'N'>'MININT']).
ctr_graph(listed_attributes, ['XS'], 2, ['VOID'>>collection(x1,x2)], ['TRUE'], ['NVERTEX'=0], []).
ctr_example(listed_attributes, listed_attributes(17, [[a-1,b-2],[a-3,b-4]], [[c-7]])).

ctr_arguments(degrees, ['N'-dvar, 'NODES'-collection(index-int,succ-svar)]).
ctr_restrictions(degrees, ['NODES'^succ>=1, 'NODES'^succ=<size('NODES')]).
ctr_graph(degrees, ['NODES'], 2, ['CLIQUE'>>collection(n1,n2)],
          [in_set(n2^index,n1^succ), card_set(n1^succ)>0],
          ['MAX_OD'='N', 'MIN_OD'=0, 'MIN_ID'=0, 'MAX_ID'=1, 'MIN_DRG'=1, 'MAX_DRG'=1,
           'RANGE_DRG'=0, 'RANGE_NSCC'=0, 'RANGE_NCC'=0, 'MIN_NSCC'=1, 'NARC_NO_LOOP'=2,
           'NSINK_NSOURCE'=1, 'NTREE'=0#\/'NTREE'=1],
          [],
          ['PRED'>>[predecessors,destination]],
          [size(predecessors)=<destination^index]).
ctr_example(degrees, degrees(2, [[index-1,succ-{2,3}],[index-2,succ-{}],[index-3,succ-{3}]])).

ctr_types(per_class, ['VALUES'-collection(val-int)]).
ctr_arguments(per_class, ['N'-dvar, 'XS'-collection(var-dvar), 'CLASSES'-collection(p-'VALUES',ctr-atom)]).
ctr_restrictions(per_class, [size('VALUES')>=1, distinct('VALUES',val), in_list('CLASSES',ctr,[=,=<])]).
ctr_graph(per_class, ['XS'], 2,
          foreach('CLASSES', ['CHAIN'>>collection(x1,x2), 'LOOP'>>collection(x1,x2)]),
          [in(x1^var,'CLASSES'^p), in(x2^var,'CLASSES'^p)],
          ['MAX_NCC'='N'+'CLASSES'^key-size('CLASSES'^p), not_in('MIN_NCC',3,9)],
          ['SYMMETRIC']).
ctr_example(per_class,
            per_class(2, [[var-1],[var-1],[var-2],[var-3]],
                      [[p-[[val-1]],ctr-(=)],[p-[[val-2],[val-3]],ctr- =<]])).

ctr_arguments(both_sides, ['N'-dvar, 'XS'-collection(var-dvar), 'YS'-collection(var-dvar,w-int)]).
ctr_graph(both_sides, ['XS','YS'], 2, ['SYMMETRIC_PRODUCT'>>collection(x,y)], [x^var=y^var],
          ['SUM'('YS',w)=5, 'PROD'('XS',var)=3, 'RANGE'('XS',var)=0, 'NSCC'=1,
           'NARC'=sum('YS'^w)-10], ['BIPARTITE'],
          ['CC'>>[values-col('VALUES'-collection(var-dvar), [item(var-'XS'^var),item(var-'YS'^var)])]],
          [sum_ctr(values,=,'N')]).
ctr_example(both_sides, both_sides(9, [[var-3],[var-4]], [[var-3,w-2],[var-3,w-3],[var-5,w-9]])).

ctr_arguments(lightest, ['N'-dvar, 'X'-dvar, 'TABLE'-collection(index-int,value-dvar)]).
ctr_derived_collections(lightest, [col('ITEM'-collection(index-dvar), [item(index-'X')])]).
ctr_graph(lightest, ['ITEM','TABLE'], 2, ['PRODUCT'>>collection(item,table)],
          [item^index<table^index#/\'TABLE'@(table^key-1)^value>'TABLE'@size('TABLE')^value-9],
          ['ORDER'(1,'MININT',value)='N'], ['ACYCLIC','BIPARTITE','NO_LOOP']).
ctr_example(lightest, lightest(4, 1, [[index-1,value-7],[index-2,value-4]])).

ctr_arguments(triples, ['N'-dvar, 'XS'-collection(var-dvar)]).
ctr_graph(triples, ['XS'], 3, ['PATH'>>collection(x1,x2,x3)],
          [alldifferent([[var-x1^var],[var-x2^var],[var-x3^var]])],
          ['SUM_WEIGHT_ARC'(x1^var*x3^var)='N'], []).
ctr_graph(triples, ['XS'], 3, ['CLIQUE'(<)>>collection], [sum_ctr(collection,>,4)], ['NARC'=3], []).
ctr_graph(triples, ['XS'], size('XS')-1, ['PATH'>>collection], [size(collection)=3], ['NARC'=2], []).
ctr_example(triples, triples(3, [[var-1],[var-1],[var-2],[var-3]])).

ctr_arguments(turns, ['N'-dvar, 'XS'-collection(var-dvar), 'YS'-collection(val-int), 'CTR'-atom]).
ctr_graph(turns, [['XS'],['YS']], 2, ['CIRCUIT'>>collection(x1,x2)], ['CTR'(x1^var,x2^var)],
          ['DISTANCE'='N'], []).
ctr_example(turns, turns(3, [[var-1],[var-2],[var-3]], [[val-3],[val-2],[val-1]], <)).

ctr_types(corners, ['BOX'-collection(ori-dvar,siz-dvar,end-dvar)]).
ctr_arguments(corners, ['N'-dvar, 'BOXES'-collection(box-'BOX'), 'DIMS'-sint]).
ctr_restrictions(corners, [require_at_least(2,'BOX',[ori,siz,end]), 'BOX'^ori+'BOX'^siz='BOX'^end,
                           same_size('BOXES',box), 'DIMS'>=1]).
ctr_derived_collections(corners,
    [col('ENDS'-collection(box-int,dim-int,at-dvar),
         [item(box-'BOXES'^key,dim-1,at-'BOXES'^box^end), item(box-0,dim-2,at- -1)]),
     col('RISES'-collection(x-dvar,y-dvar), [< -item(x-'ENDS'^at,y-'ENDS'^at)])]).
ctr_graph(corners, ['RISES'], 1, ['SELF'>>collection(r)], [r^x<r^y, in_set(1,'DIMS')], ['NARC'='N'], []).
ctr_example(corners, corners(1, [[box-[[ori-1,siz-2]]],[box-[[siz-1,end-5]]]], {1,2})).

ctr_arguments(layers, ['N'-dvar, 'XS'-collection(var-dvar), 'YS'-collection(var-dvar)]).
ctr_graph(layers, ['XS','YS'], 2, ['PRODUCT'('CLIQUE'(<),'CIRCUIT',=<)>>collection(a,b)],
          [a^var=<b^var], ['NARC'='N'], []).
ctr_graph(layers, ['XS'], 2, ['GRID'([size('XS'),1])>>collection(a,b)], ['TRUE'], [], ['SYMMETRIC'],
          ['ALL_VERTICES'>>[all], 'PATH_LENGTH'(2)>>[all]], [alldifferent(all)]).
ctr_example(layers, layers(5, [[var-1],[var-2]], [[var-3],[var-4]])).
