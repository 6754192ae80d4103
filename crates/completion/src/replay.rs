//! Turning the record of a derivation into chains of equalities.
//!
//! The search keeps only positions. Replaying them on terms gives each literal two chains, from
//! the sides of the input clause's instance to the sides as they are now.

use hashbrown::HashMap;
use unfail_proof::{Chain, Proof, Refutation, Source, Step};
use unfail_term::{
    Cell, Clause, Equation, Matcher, Renaming, Shifted, TermBuf, TermExt, Unifier, replace, shifted,
};

use crate::fact::{Edit, Fact, FactId, Origin, Rewrite};

/// Rewrites in a row are abridged once their results have this many cells together. Other
/// provers may fail to redo such a line, so it is a last resort.
const MAX_STATED: usize = 200_000;

struct Literal {
    /// Which condition of the input clause it stems from.
    index: usize,
    sides: [Chain; 2],
    /// The cells that each side has gained since it was last instantiated.
    stated: [usize; 2],
    swapped: bool,
}

impl Literal {
    fn new(index: usize, equation: &Equation) -> Literal {
        Literal {
            index,
            sides: equation.sides().map(|side| Chain::new(equation.sort, side.to_vec())),
            stated: [0; 2],
            swapped: false,
        }
    }

    /// Moves each abridged run of steps into a lemma, which can be instantiated and reversed.
    fn settle(&mut self, lemmas: &mut Vec<Chain>) {
        self.stated = [0; 2];
        for chain in self.sides.iter_mut().filter(|chain| chain.is_abridged()) {
            let first = chain.steps.iter().take_while(|step| step.states_result()).count();
            let steps = chain.steps.split_off(first);
            let mut lemma = Chain { steps, ..Chain::new(chain.sort, chain.end().to_vec()) };
            let (by, result) = (Source::Lemma(lemmas.len()), lemma.end().to_vec());
            chain.steps.push(Step { by, reversed: false, position: 0, result, conditions: vec![] });
            canonicalize(&mut lemma, &mut Renaming::default());
            lemmas.push(lemma);
        }
    }

    /// The chain from the first side to the second through `middle`, which joins the two starts.
    fn through(self, middle: Chain) -> Chain {
        let [left, right] = self.sides;
        let mut chain = left.reversed();
        chain.append(if self.swapped { middle.reversed() } else { middle });
        chain.append(right);
        chain
    }
}

/// A clause in the middle of its derivation.
struct Derivation {
    /// The open conditions, then the conclusion.
    literals: Vec<Literal>,
    met: Vec<(usize, Chain)>,
    /// What joins the starts of the conclusion's chains, or the goal that is refuted.
    base: Base,
}

enum Base {
    Source(Source),
    Chain(Chain),
}

fn terms(chain: &mut Chain) -> impl Iterator<Item = &mut TermBuf> {
    std::iter::once(&mut chain.start).chain(chain.steps.iter_mut().map(|step| &mut step.result))
}

fn canonicalize(chain: &mut Chain, renaming: &mut Renaming) {
    // The ends first, so that a lemma's statement has the lowest numbers.
    for var in chain.start.vars().chain(chain.end().vars()) {
        renaming.rename(var);
    }
    terms(chain).for_each(|term| renaming.apply(term));
    for condition in chain.steps.iter_mut().flat_map(|step| &mut step.conditions) {
        terms(condition).for_each(|term| renaming.apply(term));
    }
}

/// Leaves out the results within the last steps of a chain, if their `cells` are too many.
fn abridge(chain: &mut Chain, cells: usize) {
    let Some((last, earlier)) = chain.steps.split_last_mut().filter(|_| cells > MAX_STATED) else {
        return;
    };
    let mut left = cells - last.result.len();
    for step in earlier.iter_mut().rev() {
        if left == 0 || !step.states_result() {
            break;
        }
        left -= std::mem::take(&mut step.result).len();
    }
}

/// Where the subterm at `position` starts in the instance of `term`.
fn moved(term: &[Cell], position: usize, instance: &[Cell]) -> usize {
    term[..position]
        .iter()
        .fold(0, |at, cell| at + if cell.is_var() { instance[at].size() } else { 1 })
}

impl Derivation {
    fn chains(&mut self) -> impl Iterator<Item = &mut Chain> {
        let open = self.literals.iter_mut().flat_map(|literal| &mut literal.sides);
        open.chain(self.met.iter_mut().map(|(_, chain)| chain))
    }

    fn instantiate(&mut self, unifier: &Unifier) {
        for chain in self.chains() {
            let apply = |term: &TermBuf| unifier.clone().apply(term);
            chain.start = apply(&chain.start);
            for step in &mut chain.steps {
                let instance = apply(&step.result);
                step.position = moved(&step.result, step.position, &instance);
                step.result = instance;
            }
        }
    }

    fn settle(&mut self, lemmas: &mut Vec<Chain>) {
        self.literals.iter_mut().for_each(|literal| literal.settle(lemmas));
    }

    /// The chain whose end holds a position of the run, the cells that it has gained, and the
    /// position there.
    fn locate(&mut self, position: u32) -> (&mut Chain, &mut usize, usize) {
        let mut position = position as usize;
        let sides = self.literals.iter_mut().flat_map(|l| l.sides.iter_mut().zip(&mut l.stated));
        for (chain, stated) in sides {
            match position.checked_sub(chain.end().len()) {
                Some(later) => position = later,
                None => return (chain, stated, position),
            }
        }
        unreachable!("the position lies in the clause")
    }

    fn close(&mut self, index: usize) {
        let Literal { index, sides: [mut chain, right], swapped, .. } = self.literals.remove(index);
        chain.append(right.reversed());
        self.met.push((index, if swapped { chain.reversed() } else { chain }));
    }

    fn conditions(&mut self) -> Vec<Chain> {
        self.met.sort_by_key(|(index, _)| *index);
        self.met.drain(..).map(|(_, chain)| chain).collect()
    }
}

/// Looks a fact up.
pub(crate) type Facts<'a> = &'a dyn Fn(FactId) -> &'a Fact;

pub(crate) struct Replay<'a> {
    facts: Facts<'a>,
    inputs: &'a [Clause],
    lemmas: HashMap<FactId, usize>,
    pub proof: Proof,
}

impl<'a> Replay<'a> {
    /// Replays every unit fact that the `roots` depend on, themselves included.
    pub fn new(facts: Facts<'a>, inputs: &'a [Clause], roots: &[FactId]) -> Replay<'a> {
        let mut replay = Replay { facts, inputs, lemmas: HashMap::new(), proof: Proof::default() };
        for id in ancestors(facts, roots).into_iter().filter(|&id| facts(id).is_unit()) {
            let chain = replay.lemma(id);
            replay.lemmas.insert(id, replay.proof.lemmas.len());
            replay.proof.lemmas.push(chain);
        }
        replay
    }

    pub fn lemma_of(&self, id: FactId) -> usize {
        self.lemmas[&id]
    }

    /// Adds the refutation that the empty clause `id` stands for.
    pub fn refute(&mut self, id: FactId) {
        let mut derivation = self.derive(id);
        let Base::Source(Source::Clause(clause)) = derivation.base else {
            unreachable!("a goal stems from a goal")
        };
        let (mut conditions, mut renaming) = (derivation.conditions(), Renaming::default());
        conditions.iter_mut().for_each(|chain| canonicalize(chain, &mut renaming));
        self.proof.refutation = Some(Refutation { clause, conditions, split: None });
    }

    fn lemma(&mut self, id: FactId) -> Chain {
        let mut derivation = self.derive(id);
        let conditions = derivation.conditions();
        let conclusion = derivation.literals.pop().expect("a unit has a conclusion");
        let middle = match derivation.base {
            Base::Chain(chain) => chain,
            Base::Source(by) => {
                let start = |right: bool| {
                    conclusion.sides[usize::from(right != conclusion.swapped)].start.clone()
                };
                let step =
                    Step { by, reversed: false, position: 0, result: start(true), conditions };
                Chain { sort: conclusion.sides[0].sort, start: start(false), steps: vec![step] }
            }
        };
        let mut chain = conclusion.through(middle);
        canonicalize(&mut chain, &mut Renaming::default());
        chain
    }

    /// Follows the line of clauses that leads to `id` from an input or from a lemma.
    fn derive(&mut self, id: FactId) -> Derivation {
        let mut line = vec![(self.facts)(id)];
        let (base, equations) = loop {
            match &line[line.len() - 1].origin {
                Origin::Input(index) => {
                    break (
                        Base::Source(Source::Clause(*index)),
                        self.inputs[*index].equations().cloned().collect(),
                    );
                }
                Origin::Chain(chain) => {
                    break (Base::Chain(self.renumber(chain)), vec![chain.equation()]);
                }
                Origin::Fact(parent)
                | Origin::Resolution(parent)
                | Origin::Overlap { outer: parent, .. } => match self.lemmas.get(parent) {
                    Some(&lemma) => {
                        break (
                            Base::Source(Source::Lemma(lemma)),
                            vec![self.proof.lemmas[lemma].equation()],
                        );
                    }
                    None => line.push((self.facts)(*parent)),
                },
            }
        };
        let literals = equations
            .iter()
            .enumerate()
            .map(|(index, equation)| Literal::new(index, equation))
            .collect();
        let mut derivation = Derivation { literals, met: Vec::new(), base };
        for fact in line.into_iter().rev() {
            match fact.origin {
                Origin::Overlap { inner, .. } => self.overlap(&mut derivation, inner),
                Origin::Resolution(_) => {
                    derivation.settle(&mut self.proof.lemmas);
                    let [s, t] =
                        derivation.literals[0].sides.each_ref().map(|side| side.end().to_vec());
                    let mut unifier = Unifier::default();
                    assert!(unifier.unify(&s, &t));
                    derivation.instantiate(&unifier);
                    derivation.close(0);
                }
                _ => {}
            }
            fact.edits.iter().for_each(|&edit| self.edit(&mut derivation, edit));
        }
        derivation.settle(&mut self.proof.lemmas);
        derivation
    }

    fn renumber(&self, chain: &Chain) -> Chain {
        let mut chain = chain.clone();
        for step in &mut chain.steps {
            if let Source::Lemma(index) = &mut step.by {
                *index = self.lemmas[&FactId(*index as u32)];
            }
        }
        chain
    }

    fn rule(&self, rewrite: Rewrite) -> (Source, &[Cell], &[Cell]) {
        let lemma = self.lemmas[&rewrite.fact];
        let (l, r) = (&self.proof.lemmas[lemma].start[..], self.proof.lemmas[lemma].end());
        if rewrite.reversed { (Source::Lemma(lemma), r, l) } else { (Source::Lemma(lemma), l, r) }
    }

    fn overlap(&mut self, derivation: &mut Derivation, inner: Rewrite) {
        derivation.settle(&mut self.proof.lemmas);
        let shift =
            derivation.chains().flat_map(terms).map(|term| term.var_bound()).max().unwrap_or(0);
        let run: TermBuf = derivation
            .literals
            .iter()
            .flat_map(|literal| &literal.sides)
            .flat_map(Chain::end)
            .copied()
            .collect();
        let mut unifier = Unifier::default();
        assert!(
            unifier.unify(run.at(inner.position as usize), Shifted::new(self.rule(inner).1, shift))
        );
        derivation.instantiate(&unifier);
        let position = moved(&run, inner.position as usize, &unifier.apply(&run)) as u32;
        self.rewrite(derivation, Rewrite { position, ..inner }, shift);
    }

    /// A variable that only the new side has is raised by `shift`.
    fn rewrite(&self, derivation: &mut Derivation, rewrite: Rewrite, shift: u32) {
        let ((by, l, r), (chain, stated, position)) =
            (self.rule(rewrite), derivation.locate(rewrite.position));
        let (mut matcher, [l, r]) = (Matcher::default(), [l, r].map(|side| shifted(side, shift)));
        assert!(matcher.extend(&l, chain.end().at(position)));
        let result = replace(chain.end(), position, &matcher.apply(&r));
        let is_determined = r.vars().all(|var| matcher.get(var).is_some());
        *stated = if is_determined { *stated + result.len() } else { 0 };
        let (cells, reversed) = (*stated, rewrite.reversed);
        chain.steps.push(Step { by, reversed, position, result, conditions: Vec::new() });
        abridge(chain, cells);
    }

    fn edit(&mut self, derivation: &mut Derivation, edit: Edit) {
        match edit {
            Edit::Rewrite(rewrite) => self.rewrite(derivation, rewrite, 0),
            Edit::Swap(index) => {
                let literal = &mut derivation.literals[index as usize];
                literal.sides.swap(0, 1);
                literal.stated.swap(0, 1);
                literal.swapped ^= true;
            }
            Edit::Select(index) => derivation.literals[..=index as usize].rotate_right(1),
            Edit::Drop(index) => {
                derivation.literals[index as usize].settle(&mut self.proof.lemmas);
                derivation.close(index as usize);
            }
        }
    }
}

/// The facts that the roots depend on, themselves included, oldest first.
pub(crate) fn ancestors(facts: Facts, roots: &[FactId]) -> Vec<FactId> {
    let (mut needed, mut todo) = (hashbrown::HashSet::new(), roots.to_vec());
    while let Some(id) = todo.pop() {
        if needed.insert(id) {
            todo.extend(facts(id).parents());
        }
    }
    let mut needed: Vec<FactId> = needed.into_iter().collect();
    needed.sort_unstable();
    needed
}
