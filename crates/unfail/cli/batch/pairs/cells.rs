//! What one cell of a spreadsheet says.

use anyhow::bail;

/// The whole numbers that a cell can stand for: two for `1.000`, which is one or a thousand.
pub fn whole_numbers(cell: &str) -> impl Iterator<Item = usize> + use<> {
    // A leading apostrophe keeps a cell as text.
    let cell = cell.trim_start_matches(['\'', '+']);
    if let Ok(number) = cell.parse() {
        return [Some(number), None].into_iter().flatten();
    }
    let with_point = |point: char| {
        let (whole, fraction) = cell.split_once(point).unwrap_or((cell, ""));
        if !cell.contains(['e', 'E']) {
            return ungrouped(whole).filter(|_| fraction.bytes().all(|digit| digit == b'0'));
        }
        // `1.23E+03` may have been rounded from 1234, so the digits must reach the units.
        let (digits, exponent) = fraction.split_once(['e', 'E'])?;
        let value: f64 = format!("{whole}.{fraction}").parse().ok()?;
        let is_exact = digits.len() >= exponent.parse().ok()? && value.fract() == 0.0;
        (is_exact && (0.0..1e15).contains(&value)).then_some(value as usize)
    };
    let (first, second) = (with_point('.'), with_point(','));
    [first, second.filter(|_| second != first)].into_iter().flatten()
}

/// Digits, perhaps in groups of three.
fn ungrouped(text: &str) -> Option<usize> {
    let groups: Vec<&str> = text.split([',', '.', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    groups.concat().parse().ok().filter(|_| groups.len() == 1 || is_grouped)
}

pub fn is_number(cell: &str) -> bool {
    whole_numbers(cell).next().is_some()
}

/// The number of one of `count` laws.
pub fn law(cell: &str, count: usize) -> anyhow::Result<usize> {
    let mut laws = whole_numbers(cell).filter(|number| (1..=count).contains(number));
    match (laws.next(), laws.next(), whole_numbers(cell).max()) {
        (Some(law), None, _) => Ok(law),
        (Some(one), Some(other), _) => bail!(
            "`{cell}` can be law {one} or law {other}; save the numbers without decimals and separators"
        ),
        (_, _, Some(law)) => bail!("there is no law {law}; the laws are numbered 1 to {count}"),
        _ if is_failure(cell) => bail!("`{cell}` is a spreadsheet's error, and no number of a law"),
        _ => bail!("`{cell}` is no number of a law; a row that begins with # is a comment"),
    }
}

/// Whether the implication is expected to hold, if the cell is about that at all.
pub fn expectation(cell: &str) -> Option<Option<bool>> {
    const TRUE: [&str; 8] =
        ["true", "yes", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"];
    const FALSE: [&str; 6] = ["false", "no", "falsch", "faux", "falso", "onwaar"];
    const UNKNOWN: [&str; 8] = ["", "unknown", "?", "-", "na", "n/a", "nan", "null"];
    let is_among = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    let answers = [(&TRUE[..], Some(true)), (&FALSE, Some(false)), (&UNKNOWN, None)];
    answers.into_iter().find(|(words, _)| is_among(words)).map(|(_, answer)| answer)
}

/// What a formula that failed leaves, in any language: `#DIV/0!`, `#NAME?`, `#N/A`, `Err:502`.
pub fn is_failure(cell: &str) -> bool {
    let is_shouted = |name: &str| {
        name.contains(char::is_uppercase) && !name.contains(|c: char| c.is_lowercase() || c == ' ')
    };
    let is_marked =
        |name: &str| name.ends_with(['!', '?']) || name.starts_with("N/") || name == "NV";
    cell.starts_with("Err:")
        || cell.strip_prefix('#').is_some_and(|n| is_shouted(n) && is_marked(n))
}
