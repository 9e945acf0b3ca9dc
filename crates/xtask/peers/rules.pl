% The lab's proof rules, searched by backtracking.   swipl rules.pl FILE

:- initialization(main, main).

main([File]) :-
    open(File, read, In),
    read(In, Edges), read(In, Labels), read(In, Start), read(In, Formula),
    (   proves(model(Edges, Labels), Start, [], Formula)
    ->  writeln(holds)
    ;   writeln(fails)
    ).

proves(M, S, _, P)         :- atom(P), labelled(M, S, P).
proves(M, S, _, neg(P))    :- \+ labelled(M, S, P).
proves(M, S, _, and(F, G)) :- now(M, S, F), now(M, S, G).
proves(M, S, _, or(F, G))  :- now(M, S, F) ; now(M, S, G).
proves(M, S, _, ax(F))     :- every(M, S, [], F).
proves(M, S, _, ex(F))     :- some(M, S, [], F).
proves(M, S, U, ag(F))     :- memberchk(S, U) -> true ; now(M, S, F), every(M, S, [S|U], ag(F)).
proves(M, S, U, eg(F))     :- memberchk(S, U) -> true ; now(M, S, F), some(M, S, [S|U], eg(F)).
proves(M, S, U, af(F))     :- \+ memberchk(S, U), ( now(M, S, F) ; every(M, S, [S|U], af(F)) ).
proves(M, S, U, ef(F))     :- \+ memberchk(S, U), ( now(M, S, F) ; some(M, S, [S|U], ef(F)) ).

now(M, S, F)      :- once(proves(M, S, [], F)).
every(M, S, U, F) :- forall(successor(M, S, T), proves(M, T, U, F)).
some(M, S, U, F)  :- successor(M, S, T), proves(M, T, U, F), !.

successor(model(Edges, _), S, T) :- memberchk([S, Targets], Edges), member(T, Targets).
labelled(model(_, Labels), S, P) :- memberchk([S, Atoms], Labels), memberchk(P, Atoms).
