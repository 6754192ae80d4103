//! A chain as one term that follows the shape of what is rewritten. It repeats no context, so it is
//! far smaller than a `calc`, and Lean checks it sooner.

use unfail_logic::with_stack;
use unfail_term::{Symbol, Term, TermExt};

use super::terms::Speller;

const WIDTH: usize = 90;

enum Part {
    /// A step at this very place.
    Step(String),
    /// A run of steps within the arguments, which are these places.
    Arguments(Symbol, Vec<usize>),
}

/// For each place in a term, what happens there in turn. The first is the whole term.
pub struct Congruence(Vec<Vec<Part>>);

impl Congruence {
    pub fn new() -> Congruence {
        Congruence(vec![Vec::new()])
    }

    /// Adds the step at `position` of `term`. `reason` equates the subterms alone.
    pub fn push(&mut self, mut term: &Term, mut position: usize, reason: String) {
        let mut place = 0;
        while let Some(root) = term.root().filter(|_| position > 0) {
            let first = self.0.len();
            if !matches!(self.0[place].last(), Some(Part::Arguments(..))) {
                self.0.extend(term.args().map(|_| Vec::new()));
                let places = (first..self.0.len()).collect();
                self.0[place].push(Part::Arguments(root, places));
            }
            let Some(Part::Arguments(_, places)) = self.0[place].last() else { break };
            position -= 1;
            for (argument, &inner) in term.args().zip(places) {
                (term, place) = (argument, inner);
                let Some(rest) = position.checked_sub(argument.len()) else { break };
                position = rest;
            }
        }
        self.0[place].push(Part::Step(reason));
    }

    pub fn text(&self, speller: &Speller) -> String {
        let mut lines = vec![String::new()];
        self.write(&self.0[0], speller, &mut |text| match lines.last_mut() {
            Some(line) if line.len() < WIDTH || !text.starts_with(' ') => line.push_str(text),
            _ => lines.push(text.to_owned()),
        });
        Vec::from_iter(lines.iter().map(|line| line.trim_start())).join("\n")
    }

    fn write(&self, parts: &[Part], speller: &Speller, out: &mut dyn FnMut(&str)) {
        with_stack(|| match parts {
            [] => out(" rfl"),
            [Part::Step(reason)] => out(&format!(" {reason}")),
            [Part::Arguments(symbol, places)] => {
                places[1..].iter().for_each(|_| out(" (congr"));
                out(&format!(" (congrArg {}", speller.symbol(*symbol)));
                for &place in places {
                    self.write(&self.0[place], speller, out);
                    out(")");
                }
            }
            _ => {
                let (first, second) = parts.split_at(parts.len() / 2);
                out(" (Eq.trans");
                self.write(first, speller, out);
                self.write(second, speller, out);
                out(")");
            }
        });
    }
}
