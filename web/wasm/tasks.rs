//! What the page can ask for, each as a call of the library.

use std::time::Duration;

use serde::Deserialize;
use serde_json::json;
use unfail::{
    Canceller, Equations, Error, Format, Inference, Observer, Ordering, Problem, ProofFormat,
    Prover, Rules, Statistics, System, TextFile, Warning,
};

use crate::tell;

/// A phone ends a page that takes much more.
const MEMORY: usize = 700 << 20;
/// So many are shown.
const STEPS: usize = 2000;
const MODELS: u64 = 12;
const REWRITES: usize = 200;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Task {
    Prove,
    Steps,
    Complete,
    Normalize,
    Models,
    Terminate,
    Confluence,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    task: Task,
    text: String,
    /// Whether only to read the text, for its errors and warnings.
    only_read: bool,
    seconds: f64,
    ordering: String,
    precedence: String,
    terms: String,
    size: usize,
}

impl Request {
    fn prover(&self) -> Prover {
        let limit = Duration::try_from_secs_f64(self.seconds).ok().filter(|it| !it.is_zero());
        Prover::new().time_limit(limit).memory_limit(MEMORY)
    }

    fn ordering(&self) -> Option<Ordering> {
        let kind = match &self.ordering[..] {
            "kbo" => Some(Ordering::kbo()),
            "lpo" => Some(Ordering::lpo()),
            _ => None,
        };
        match self.precedence.trim() {
            "" => kind,
            chain => Some(kind.unwrap_or_default().precedence(chain)),
        }
    }

    fn ordered_prover(&self) -> Prover {
        self.ordering().into_iter().fold(self.prover(), Prover::ordering)
    }
}

fn warn(warning: &Warning) {
    let (message, help) = (warning.message(), warning.help());
    let (line, column) = (warning.line(), warning.column());
    tell(
        json!({ "type": "warning", "message": message, "help": help, "line": line, "column": column }),
    );
}

pub fn run(request: &Request) -> Result<(), Error> {
    let (text, runs) = (&request.text, !request.only_read);
    match request.task {
        Task::Prove => {
            let problem = Problem::parse(text)?;
            problem.warnings_after(true).for_each(warn);
            if runs { prove(request, &problem) } else { Ok(()) }
        }
        Task::Models => {
            let file = TextFile::new("<text>", text);
            let problem = match file.format() {
                Some(Format::Prover9) => Problem::from_file(&file, Some(Format::Mace4))?,
                _ => Problem::parse(text)?,
            };
            problem.warnings_after(false).for_each(warn);
            if runs { count(request, &problem) } else { Ok(()) }
        }
        Task::Steps | Task::Complete | Task::Normalize => {
            let equations = Equations::parse(text)?;
            equations.warning_details().for_each(|it| warn(&it));
            if runs { complete(request, equations) } else { Ok(()) }
        }
        Task::Terminate | Task::Confluence => {
            let rules = Rules::parse(text)?;
            rules.warnings().iter().for_each(warn);
            if runs { analyse(request, &rules) } else { Ok(()) }
        }
    }
}

#[derive(Default)]
struct Watcher {
    /// If steps are shown, how many more, and what stops completion after them.
    steps: Option<(usize, Canceller)>,
}

impl Observer for Watcher {
    fn wants_inferences(&self) -> bool {
        self.steps.is_some()
    }

    fn wants_sets(&self) -> bool {
        matches!(self.steps, Some((1.., _)))
    }

    fn inference_parts(&mut self, it: &Inference) {
        tell(json!({
            "type": "step", "rule": it.rule, "number": it.number, "premises": it.premises,
            "replaces": it.replaces, "overlap": it.overlap, "result": it.result,
            "isRule": it.is_rule, "redundancy": it.redundancy,
        }));
        if let Some((left, canceller)) = &mut self.steps {
            *left -= 1;
            if *left == 0 {
                canceller.cancel();
            }
        }
    }

    fn progress(&mut self, statistics: &Statistics) {
        let counts = statistics.counters().filter(|it| ["given", "generated"].contains(&it.0));
        tell(json!({ "type": "progress", "counts": Vec::from_iter(counts) }));
    }
}

fn prove(request: &Request, problem: &Problem) -> Result<(), Error> {
    let (mut answers, mut any_proved) = (request.prover().prove_each(problem), false);
    while let Some((index, answer)) = answers.next_observed(&mut Watcher::default()) {
        let (answer, goal) = (answer?, Vec::from_iter(answers.parts()[index].goals()).join(", "));
        let (status, text) = (answer.status(), |format| answer.certificate(format));
        any_proved |= status.is_proved();
        tell(json!({
            "type": "answer", "index": index, "goal": goal, "status": status.to_string(),
            "holds": status.is_decided().then_some(status.is_proved()),
            "summary": answer.summary(), "html": text(ProofFormat::Html),
        }));
        if status.is_decided() {
            let (tstp, lean) = (text(ProofFormat::Tstp), text(ProofFormat::Lean));
            tell(json!({ "type": "files", "index": index, "tstp": tstp, "lean": lean }));
        }
    }
    let is_new = |it: &&Warning| problem.warnings_after(true).all(|known| known != *it);
    problem.warnings_after(any_proved).filter(is_new).for_each(warn);
    Ok(())
}

fn count(request: &Request, problem: &Problem) -> Result<(), Error> {
    let (mut models, mut due) = (request.prover().models(problem, request.size)?, 0);
    let has_goal = problem.goals().next().is_some();
    let report = |count: u64, is_all: bool| {
        tell(json!({ "type": "count", "count": count, "isAll": is_all, "hasGoal": has_goal }));
    };
    while let Some(model) = models.next() {
        let (model, count) = (model?, models.found());
        if count <= MODELS {
            tell(json!({ "type": "model", "html": model.html() }));
        }
        if count > due {
            report(count, false);
            due = count + count / 200;
        }
    }
    report(models.found(), models.is_complete());
    Ok(())
}

fn complete(request: &Request, mut equations: Equations) -> Result<(), Error> {
    if let (Task::Normalize, Some(ordering)) = (request.task, request.ordering()) {
        equations = equations.with_constants_of(&ordering);
    }
    let canceller = Canceller::new();
    let prover = request.ordered_prover().canceller(canceller.clone());
    let mut watcher =
        Watcher { steps: (request.task == Task::Steps).then_some((STEPS, canceller)) };
    let system = prover.complete_observed(&equations, &mut watcher)?;
    tell(json!({
        "type": "system", "kind": system.kind().to_string(), "summary": system.summary(),
        "text": system.text(equations.format()), "isCut": matches!(watcher.steps, Some((0, _))),
    }));
    match request.task {
        Task::Normalize => normalize(request, &system),
        Task::Complete => tell(json!({ "type": "files", "index": 0, "lean": system.lean() })),
        _ => {}
    }
    Ok(())
}

fn normalize(request: &Request, system: &System) {
    let mut normalizer = request.prover().normalizer(system);
    for term in request.terms.lines().map(str::trim).filter(|term| !term.is_empty()) {
        let (mut lines, normal) = (Vec::new(), normalizer.normalize(term));
        // A trace writes out each step, so the normal form does not wait for that of a huge term.
        if matches!(&normal, Ok(Some(normal)) if normal.len() + term.len() < 1000) {
            let mut brief = Prover::new().time_limit(Duration::from_millis(200)).normalizer(system);
            let end = brief.trace(term, |line| {
                lines.extend((lines.len() <= REWRITES).then(|| line.to_owned()))
            });
            lines.truncate(if matches!(end, Ok(Some(_))) && lines.len() <= REWRITES {
                REWRITES
            } else {
                0
            });
        }
        let mut notes = Vec::from_iter(normalizer.take_warnings().iter().map(ToString::to_string));
        notes.extend(normal.as_ref().err().map(ToString::to_string));
        let normal = normal.ok().flatten();
        tell(
            json!({ "type": "normal", "term": term, "normal": normal, "lines": lines, "notes": notes }),
        );
    }
}

fn analyse(request: &Request, rules: &Rules) -> Result<(), Error> {
    let analysis = match request.task {
        Task::Terminate => request.ordered_prover().terminate(rules)?,
        _ => request.prover().confluence(rules)?,
    };
    let (verdict, argument) = (analysis.verdict().to_string(), analysis.argument());
    tell(json!({ "type": "analysis", "verdict": verdict, "argument": argument }));
    Ok(())
}
