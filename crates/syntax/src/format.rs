//! Telling formats apart by their content.

use std::fmt;
use std::str::FromStr;

use crate::decode::is_blank;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Tptp,
    Plain,
    Ari,
    Wst,
    Maude,
    Prover9,
}

impl Format {
    pub const ALL: [Format; 6] =
        [Format::Tptp, Format::Plain, Format::Ari, Format::Wst, Format::Maude, Format::Prover9];

    pub fn name(self) -> &'static str {
        ["tptp", "plain", "ari", "wst", "maude", "prover9"][self as usize]
    }

    /// Decides by how the first statement begins. What is nothing else is the plain notation.
    pub fn recognize(text: &str) -> Format {
        let start = skip_comments(text);
        let (first, rest) = word(start);
        let line = start.lines().next().unwrap_or_default();
        if let Some(inner) = start.strip_prefix('(') {
            let (section, rest) = word(inner.trim_start_matches(is_blank));
            match section {
                "format" | "meta-info" | "fun" | "rule" | "sort"
                    if rest.starts_with(|c: char| c.is_alphanumeric() || "(|".contains(c))
                        || !line.contains('=') =>
                {
                    return Format::Ari;
                }
                "VAR" | "RULES" | "THEORY" | "COMMENT" | "STRATEGY" | "EQUATIONS" | "SIG"
                | "CONDITIONTYPE" | "PROBLEM" => return Format::Wst,
                _ if text.contains("(RULES") => return Format::Wst,
                _ => {}
            }
        }
        if !begins_tptp(start) && crate::prover9::recognize(text, start) {
            return Format::Prover9;
        }
        let is_module = matches!(first, "fmod" | "mod" | "fth" | "th" | "obj" | "load" | "set");
        if is_module && rest.starts_with(|c: char| c.is_alphanumeric()) && !line.contains(':') {
            return Format::Maude;
        }
        // A TPTP file whose first statement is damaged should still get TPTP's messages.
        let mut lines = text.lines().take(1_000);
        let only_comments = start.is_empty() && text.trim_start().starts_with(['%', '/']);
        if begins_tptp(start) || only_comments || (!line.contains('=') && lines.any(begins_tptp)) {
            return Format::Tptp;
        }
        // A module may fit on one line, or follow a comment that looks like an equation.
        if text.contains("fmod ") && text.contains("endfm") {
            return Format::Maude;
        }
        Format::Plain
    }
}

fn begins_tptp(text: &str) -> bool {
    let (keyword, rest) = word(text.trim_start_matches(is_blank));
    let known = ["cnf", "fof", "tff", "tcf", "thf", "tpi", "include"];
    known.iter().any(|known| keyword.eq_ignore_ascii_case(known))
        && skip_comments(rest).starts_with('(')
}

/// The first word, and what follows the space after it.
fn word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).unwrap_or(text.len());
    (&text[..end], text[end..].trim_start_matches(is_blank))
}

/// Skips the comments of every format.
fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        let end = match text.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'*', b'*', b'*', b'(', ..] | [b'-', b'-', b'-', b'(', ..] => ")",
            [b'%' | b'#' | b';', ..] | [b'*', b'*', b'*', ..] => "\n",
            [b'-', b'-', b'-', ..] if !text.lines().next().is_some_and(|l| l.contains('=')) => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Format, String> {
        Format::ALL
            .into_iter()
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| format!("the formats are {}", Format::ALL.map(Format::name).join(", ")))
    }
}
