//! Terms, precedences and weights on their own.

use unfail_syntax::{Printer, TermReader, parse_precedence, parse_weights};
use unfail_term::{Signature, Symbol};

use crate::read;

fn signature() -> Signature {
    read("(i(x) * e) -> (-x - \"a, b\"') = x <= (x / x)").signature
}

fn show(signature: &Signature, symbol: Symbol) -> String {
    format!("{}/{}", signature.name(symbol), signature.arity(symbol))
}

#[test]
fn precedences_name_operators_and_arities() {
    let signature = signature();
    for (text, expected) in [
        ("i > * > e", "i/1 */2 e/0"),
        ("i>*>e", "i/1 */2 e/0"),
        (" e < * < i ", "i/1 */2 e/0"),
        ("i, *,e", "i/1 */2 e/0"),
        ("-> > <= > - > ' > /", "->/2 <=/2 -/2 -/1 '/1 //2"),
        ("-/1 > 'a, b' > \"-\"/2", "-/1 a, b/0 -/2"),
    ] {
        let order = parse_precedence(text, &signature).unwrap_or_else(|fault| panic!("{fault}"));
        let shown: Vec<_> = order.iter().map(|&symbol| show(&signature, symbol)).collect();
        assert_eq!(shown.join(" "), expected);
    }
    for (text, words) in [
        ("i > g", "no symbol `g`"),
        ("i > e > i", "twice"),
        ("i > e < *", "expected `>`"),
        ("i e", "expected `>`"),
        ("i >", "expected a symbol"),
    ] {
        assert!(parse_precedence(text, &signature).unwrap_err().message.contains(words), "{text}");
    }
}

#[test]
fn weights_are_whole_numbers() {
    let signature = signature();
    let weights = parse_weights("i=0,*=2, <==3 , -/1 = 4", &signature).unwrap();
    let shown: Vec<_> =
        weights.iter().map(|&(s, w)| format!("{}={w}", show(&signature, s))).collect();
    assert_eq!(shown, ["i/1=0", "*/2=2", "<=/2=3", "-/1=4"]);
    for (text, words) in [
        ("i=-1", "whole"),
        ("i=4294967296", "whole"),
        ("i", "`=`"),
        ("i=1,i=2", "twice"),
        ("g=1", "`g`"),
    ] {
        assert!(parse_weights(text, &signature).unwrap_err().message.contains(words), "{text}");
    }
}

#[test]
fn terms_share_their_variables_and_follow_the_problem() {
    for (problem, first, second) in [
        ("vars: a b\na * x = a", "b * x", "a * b"),
        ("cnf(a,axiom,f(X,e) = X).", "f(B,e)", "f(A,B)"),
    ] {
        let problem = read(problem);
        let mut signature = problem.signature.clone();
        let mut reader = TermReader::for_problem(&problem, &mut signature);
        let terms = [first, second].map(|text| reader.term(text).unwrap());
        assert!(["", "a = b", "f(a"].iter().all(|text| reader.term(text).is_err()));
        let names = reader.variables().to_vec();
        assert_eq!(terms[0][1], terms[1][2]);
        let printer = Printer::for_problem(&problem, &signature).named(&names);
        assert_eq!(terms.map(|term| printer.term(&term)), [first, second]);
    }
}
