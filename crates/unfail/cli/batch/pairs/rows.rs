//! Cutting a table into rows and cells, whatever separates them.

use super::cells::is_number;

pub struct Row {
    /// Where it begins, counted from 1.
    pub line: usize,
    /// Without quotes and padding.
    pub cells: Vec<String>,
}

impl Row {
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// The row as it would be if spaces and every separator cut it, as in a list typed by hand.
    pub fn in_words(&self) -> Row {
        let words = self.filled().flat_map(words).map(str::to_owned);
        Row { line: self.line, cells: words.collect() }
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split([' ', '\t', '\n', '\u{a0}', ',', ';']);
    words.map(|word| word.trim().trim_matches('"')).filter(|word| !word.is_empty())
}

/// The rows that are not empty. The separator is that which makes the most rows into numbers.
pub fn rows(text: &str) -> impl Iterator<Item = Row> {
    const SAMPLE: usize = 200;
    let is_numeric = |row: &Row| row.filled().filter(|cell| is_number(cell)).count() >= 2;
    let score = |&separator: &u8| cut(text, separator).take(SAMPLE).filter(is_numeric).count();
    // The last wins a tie.
    cut(text, [b'|', b',', b';', b'\t'].into_iter().max_by_key(score).unwrap_or(b','))
}

fn cut(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut format = csv::ReaderBuilder::new();
    let reader = format.delimiter(separator).has_headers(false).flexible(true);
    let (mut offset, mut line) = (0, 1);
    let rows = reader.from_reader(text.as_bytes()).into_records().map(move |record| {
        let record = record.expect("rows of any length are cut from text in memory");
        // A record's position is that of the empty lines before it.
        let before = record.position().map_or(offset, |position| position.byte() as usize);
        let start = text.len() - text[before..].trim_start_matches('\n').len();
        line += text[offset..start].matches('\n').count();
        offset = start;
        let is_padding = |c: char| c.is_whitespace() || "\"\u{200b}\u{feff}".contains(c);
        Row { line, cells: record.iter().map(|c| c.trim_matches(is_padding).to_owned()).collect() }
    });
    rows.filter(|row| row.filled().next().is_some())
}
