//! `terminate` on Maude modules. LIST+MSET, NATU and PEANO are from José Meseguer's lectures.

use crate::rewriting::{answer, run_on};
use crate::support::assert_has;

/// `metadata` has one string for each operator, and `own` the equations in which the lectures differ.
fn list_and_multiset(metadata: [&str; 8], list_args: &str, own: &str) -> String {
    let [a, b, c, nil, join, union, null, convert] =
        metadata.map(|text| format!("metadata \"{text}\""));
    format!(
        "set include BOOL off .\nfmod LIST+MSET is
           sorts Element List MSet . subsorts Element < List . subsorts Element < MSet .
           op a : -> Element [ctor {a}] . op b : -> Element [ctor {b}] . op c : -> Element [ctor {c}] .
           op nil : -> List [ctor {nil}] .
           op _;_ : List List -> List [{join}] . op _;_ : {list_args} -> List [ctor {join}] .
           op _,_ : MSet MSet -> MSet [ctor assoc comm {union}] .
           op null : -> MSet [ctor {null}] . op l2m : List -> MSet [ctor {convert}] .
           vars L P Q : List . var M : MSet . var E : Element .
           {own}
           eq L ; nil = L . eq nil ; L = L . eq M , null = M . eq l2m(nil) = null . eq l2m(E) = E .
         endfm"
    )
}

#[test]
fn list_and_multiset_terminates_by_both_of_its_orderings() {
    let own = "eq L ; (P ; Q) = (L ; P) ; Q . eq l2m(L ; E) = l2m(L) , E .";
    let ranked =
        |join| list_and_multiset(["1", "2", "3", "4", join, "4", "3", "5"], "List Element", own);
    let run = run_on("terminate", &ranked("5 lex(2 1)"), &[]);
    assert_eq!(answer(&run), "YES");
    assert_has(&run.stdout, "AC-RPO");
    assert_has(
        &run_on("terminate", &ranked("5"), &[]).exits(1).stdout,
        "Rule 1 fails: L ; (P ; Q) -> (L ; P) ; Q",
    );
    assert_eq!(answer(&run_on("terminate", &ranked("5"), &["--ordering", "auto"])), "YES");
    assert_has(
        &run_on("terminate", &ranked("5"), &["--ordering", "poly"]).exits(2).stderr,
        "3 coefficients",
    );

    let own = "eq (L ; P) ; Q = L ; (P ; Q) . eq l2m(E ; L) = E , l2m(L) .";
    let linear = |union| {
        list_and_multiset(["3", "3", "3", "2", "2 1 1", union, "2", "1 1"], "Element List", own)
    };
    let run = run_on("terminate", &linear("1 1 1"), &[]);
    assert_eq!(answer(&run), "YES");
    assert_has(&run.stdout, "polynomial interpretation");
    assert_has(&run_on("terminate", &linear("2 2 1"), &[]).exits(2).stderr, "associative");
}

#[test]
fn natu_terminates_by_its_polynomials_and_peano_without_help() {
    let natu = "set include BOOL off .\nfmod NATU is sort Natu .
        op 0 : -> Natu [ctor metadata \"2\"] . op s : Natu -> Natu [ctor metadata \"1 1\"] .
        op _+_ : Natu Natu -> Natu [comm metadata \"2 2 1\"] . var X Y : Natu .
        eq X + 0 = X . eq X + s(Y) = s(X + Y) . endfm";
    let peano = "(fmod PEANO is sort Nat . op 0 : -> Nat [ctor]. op s : Nat -> Nat [ctor].
        op plus : Nat Nat -> Nat . vars M N : Nat .
        eq plus(M, s(N)) = s(plus(M, N)) . eq plus(M, 0) = M . op times : Nat Nat -> Nat .
        eq times(M, s(N)) = plus(times(M, N), M) . eq times(M, 0) = 0 . endfm)";
    for (command, text) in [("terminate", natu), ("terminate", peano), ("confluence", peano)] {
        assert_eq!(answer(&run_on(command, text, &[])), "YES");
    }
}

const HEAD: &str =
    "fmod M is sorts Zero Pos Nat . subsorts Zero Pos < Nat . op 0 : -> Zero . op s : Nat -> Pos .
    vars X Y : Nat . var P : Pos . var Z : Zero .";

#[track_caller]
fn check(body: &str, expected: &str, words: &str) {
    let limit = if expected == "MAYBE" { "1" } else { "120" };
    let run = run_on("terminate", &format!("{HEAD} {body} endfm"), &["--time-limit", limit]);
    assert_eq!(answer(&run), expected, "{body}\n{}", run.stdout);
    assert_has(&run.stdout, words);
}

#[test]
fn sorts_are_kept_when_ignoring_them_fails() {
    check("op f : Nat -> Nat . eq f(P) = f(0) .", "YES", "A predicate");
    check("op f : Nat -> Nat . eq f(P) = f(s(P)) .", "NO", ": Pos");
    check("op f : Nat -> Nat . eq f(Z) = f(s(Z)) .", "YES", "case by case");
    let toyama = |sort| {
        format!(
            "sort B . ops a b : -> B . var B : B . op f : B B B -> B . eq f(a, b, B) = f(B, B, B) .
         op g : {sort} {sort} -> {sort} . vars U V : {sort} . eq g(U, V) = U . eq g(U, V) = V ."
        )
    };
    check(&toyama("Nat"), "YES", "");
    check(&toyama("B"), "NO", "well sorted");
    // Only the whole term tells its sort.
    let parity = "sorts E O N . subsorts E O < N . op z : -> E . op n : E -> O . op n : O -> E .
        op f : N -> N . eq f(n(V:E)) = f(n(n(z))) .";
    check(parity, "YES", "");
}

#[test]
fn strategies_are_kept_and_loops_obey_them() {
    let stream = |strategy| {
        format!(
            "sort S . op c : Nat S -> S {strategy} . op from : Nat -> S . eq from(X) = c(X, from(s(X))) ."
        )
    };
    check(&stream("[strat (1 0)]"), "YES", "Strategies are kept");
    check(&stream("[strat (1 2 0)]"), "NO", "from(s(x))");
    check(&stream(""), "NO", "from(s(x))");
    // A frozen call that a rule thaws still loops, directly or from below another symbol. The
    // search does not find such loops, but no proof may come.
    let thawed = |call| {
        format!(
            "op l : Nat -> Nat [strat (0)] . ops f g : Nat -> Nat . eq g(l(X)) = X . eq f(X) = g(l({call})) ."
        )
    };
    check(&thawed("f(X)"), "MAYBE", "");
    check(&thawed("s(f(X))"), "MAYBE", "");
    check(&thawed("l(f(X))"), "YES", "Strategies are kept");
    // Maude evaluates the argument first, and so never takes the step that loops.
    let eager = |order| {
        format!("op a : -> Nat . op f : Nat -> Nat [strat ({order})] . eq f(a) = f(a) . eq a = 0 .")
    };
    check(&eager("1 0"), "MAYBE", "");
    check(&eager("0"), "NO", "");
}

#[test]
fn conditions_are_unravelled_and_give_no_loops() {
    let less = "op _<_ : Nat Nat -> Bool . eq 0 < s(Y) = true . eq X < 0 = false . eq s(X) < s(Y) = X < Y .";
    check(
        &format!(
            "{less} op m : Nat Nat -> Nat . ceq m(X, Y) = X if X < Y . ceq m(X, Y) = Y if not X < Y ."
        ),
        "YES",
        "unravelled",
    );
    check("op h : Nat -> Nat . ceq h(s(X)) = s(Y) if s(Y) := h(X) .", "YES", "unravelled");
    check("op f : Nat -> Nat . ceq f(X) = 0 if f(X) = 0 .", "MAYBE", "");
    // The two conditions hold with different values.
    check("op f : Nat Nat -> Nat . ceq f(X, Y) = f(0, s(0)) if X = X /\\ Y = Y .", "MAYBE", "");
    check("op f : Nat -> Nat . eq f(X) = 0 . eq f(X) = f(X) [owise] .", "MAYBE", "");
}

#[test]
fn an_identity_is_matched_as_maude_does() {
    let lists = "sort L . subsort Nat < L . op nil : -> L . op _;_ : L L -> L [assoc id: nil] . vars K L : L .";
    check(
        &format!("{lists} op len : L -> Nat . eq len(nil) = 0 . eq len(X ; L) = s(len(L)) ."),
        "YES",
        "",
    );
    check(&format!("{lists} op r : L -> L . eq r(K ; L) = r(L) ; r(K) ."), "NO", "");
    let ranked = "fmod M is sort S . op e : -> S [metadata \"1\"] . op _*_ : S S -> S [id: e metadata \"2\"] .
        op f : S -> S [metadata \"3\"] . vars X Y : S . eq f(X * Y) = f(X) * f(Y) . endfm";
    assert_eq!(answer(&run_on("terminate", ranked, &[])), "MAYBE");
    let run =
        run_on("terminate", &ranked.replace("f(X * Y) = f(X) * f(Y)", "f(f(X)) = X * X"), &[]);
    assert_has(&run.exits(0).stdout, "X * e -> X");
}
