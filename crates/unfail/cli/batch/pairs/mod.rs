//! Lists of pairs of laws, as people type them and spreadsheets save them.
//!
//! No row is dropped in silence: what is passed over is reported, and the rest is an error.

mod cells;
mod rows;
#[cfg(test)]
mod tests;

use anyhow::{Context, bail, ensure};

use self::cells::{expectation, is_failure, is_number, law};
use self::rows::{Row, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub line: usize,
    /// The hypothesis and the conclusion, counted from 1.
    pub laws: [usize; 2],
    pub expected: Option<bool>,
}

/// Visits each pair over `laws` laws, and returns notes on the rows that were passed over.
pub fn read(
    name: &str,
    text: &str,
    laws: usize,
    each: &mut dyn FnMut(Pair) -> anyhow::Result<()>,
) -> anyhow::Result<Vec<String>> {
    let mut list = List { laws, columns: None, header: Vec::new() };
    let (mut headings, mut comments, mut totals) = (Vec::new(), Vec::new(), Vec::new());
    // A row with a number in it is a title only if a header follows.
    let (mut doubtful, mut has_pairs) = (None, false);
    for row in rows::rows(text) {
        let place = || format!("{name}:{}", row.line);
        ensure!(!takes_in_pairs(&row), "{}: a quote is not closed, and takes in rows", place());
        if is_comment(&row) {
            comments.extend(row.filled().any(is_number).then_some(row.line));
            continue;
        }
        match list.pair(&row).with_context(place) {
            Ok(pair) => {
                doubtful.take().map_or(Ok(()), Err)?;
                has_pairs = true;
                each(pair).with_context(place)?;
            }
            Err(_) if has_pairs && row.cells == list.header => {}
            Err(_) if has_pairs && is_total(&row) => totals.push(row.line),
            Err(fault) if has_pairs || row.filled().take(2).all(is_data) => return Err(fault),
            Err(fault)
                if row.filled().any(is_data) || row.in_words().filled().take(1).any(is_data) =>
            {
                doubtful.get_or_insert(fault);
                headings.push(row.line);
            }
            Err(_) => {
                doubtful = None;
                let named = Columns::named(&row).or_else(|| Columns::named(&row.in_words()));
                headings.extend(named.is_none().then_some(row.line));
                list = List { laws, columns: named.or(list.columns), header: row.cells };
            }
        }
    }
    doubtful.map_or(Ok(()), Err)?;
    ensure!(has_pairs, "{name} holds no pair; a row has the numbers of two laws, as in `1,2`");
    let note = |(lines, what): (Vec<usize>, &str)| {
        let more = match lines.len().checked_sub(1)? {
            0 => String::new(),
            more => format!(", and so are {more} more"),
        };
        Some(format!("{name}:{}: this row is taken as {what}{more}", lines[0]))
    };
    let passed = [(headings, "a heading"), (comments, "a comment"), (totals, "a total")];
    Ok(passed.into_iter().filter_map(note).collect())
}

fn is_data(cell: &str) -> bool {
    is_number(cell) || is_failure(cell) || cell.parse::<f64>().is_ok()
}

fn is_comment(row: &Row) -> bool {
    let mut cells = row.filled();
    let first = cells.next().unwrap_or_default();
    // A column that is too narrow shows `###`.
    let is_overflow = first.bytes().all(|byte| byte == b'#') && cells.next().is_some_and(is_number);
    first.starts_with('#') && !is_overflow && !words(first).take(1).any(is_failure)
}

fn is_total(row: &Row) -> bool {
    let first = row.filled().next().unwrap_or_default().trim_end_matches(':');
    ["total", "grand total", "sum"].iter().any(|word| first.eq_ignore_ascii_case(word))
}

/// Whether a quoted cell runs on over lines that look like pairs.
fn takes_in_pairs(row: &Row) -> bool {
    let mut later_lines = row.filled().flat_map(|cell| cell.lines().skip(1));
    later_lines.any(|line| words(line).take(2).filter(|word| is_number(word)).count() == 2)
}

/// Where a header says that things are.
#[derive(Clone, Copy)]
struct Columns {
    laws: [usize; 2],
    expected: Option<usize>,
}

struct List {
    laws: usize,
    columns: Option<Columns>,
    /// The last row before the first pair, which lists that were joined repeat.
    header: Vec<String>,
}

impl List {
    fn pair(&self, row: &Row) -> anyhow::Result<Pair> {
        // `1,234` beside an empty cell is a law without its partner.
        let is_tabular = || row.filled().all(|cell| is_number(cell) || expectation(cell).is_some());
        match self.pair_in_cells(row) {
            Err(_) if row.cells.len() == 1 => self.pair_in_cells(&row.in_words()),
            Err(fault) if !is_tabular() => self.pair_in_cells(&row.in_words()).map_err(|_| fault),
            result => result,
        }
    }

    fn pair_in_cells(&self, row: &Row) -> anyhow::Result<Pair> {
        let cell = |column: usize| row.cells.get(column).map_or("", String::as_str);
        let columns = self.columns.or_else(|| Columns::filled(row));
        let Some(columns) = columns.filter(|c| c.laws.iter().all(|&at| !cell(at).is_empty()))
        else {
            bail!("expected the numbers of two laws");
        };
        let [hypothesis, conclusion] = columns.laws.map(|at| law(cell(at), self.laws));
        let laws = [hypothesis?, conclusion?];
        let answer = columns.expected.map_or("", cell);
        let Some(expected) = expectation(answer) else {
            bail!(
                "expected true, false or unknown, not `{answer}`; with the header \
                 `hypothesis,conclusion,expected`, other columns may stand anywhere"
            );
        };
        Ok(Pair { line: row.line, laws, expected })
    }
}

impl Columns {
    fn named(header: &Row) -> Option<Columns> {
        let find =
            |name: &str| header.cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
        let laws = [find("hypothesis")?, find("conclusion")?];
        let next = laws[0].max(laws[1]) + 1;
        let is_remark =
            ["note", "notes", "comment", "comments"].iter().any(|n| find(n) == Some(next));
        Some(Columns { laws, expected: find("expected").or((!is_remark).then_some(next)) })
    }

    /// Without a header, empty cells do not count. But a remark may follow an empty third column.
    fn filled(row: &Row) -> Option<Columns> {
        let mut filled = (0..row.cells.len()).filter(|&at| !row.cells[at].is_empty());
        let laws = [filled.next()?, filled.next()?];
        let is_answer = |&at: &usize| at == laws[1] + 1 || expectation(&row.cells[at]).is_some();
        Some(Columns { laws, expected: filled.next().filter(is_answer) })
    }
}
