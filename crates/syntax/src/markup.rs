//! One text for files, terminals and browsers.

use std::fmt::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text,
    Terminal,
    Html,
}

/// Whatever is written to it stays text. Only its own methods make markup.
pub struct Sheet<'a> {
    pub medium: Medium,
    out: &'a mut dyn Write,
}

impl<'a> Sheet<'a> {
    pub fn new(medium: Medium, out: &'a mut dyn Write) -> Sheet<'a> {
        Sheet { medium, out }
    }

    /// What `write` writes, with its lines kept.
    pub fn text(medium: Medium, write: impl FnOnce(&mut Sheet) -> fmt::Result) -> String {
        let mut text = String::new();
        Sheet::new(medium, &mut text).preformatted(write).expect("a string takes any text");
        text
    }

    /// Begins an element, if this is HTML.
    pub fn open(&mut self, name: &'static str, attributes: &[(&'static str, &str)]) -> fmt::Result {
        if self.medium != Medium::Html {
            return Ok(());
        }
        write!(self.out, "<{name}")?;
        for (key, value) in attributes {
            write!(self.out, " {key}=\"")?;
            self.write_str(value)?;
            self.out.write_char('"')?;
        }
        self.out.write_char('>')
    }

    pub fn close(&mut self, name: &'static str) -> fmt::Result {
        if self.medium == Medium::Html { write!(self.out, "</{name}>") } else { Ok(()) }
    }

    /// Writes `text` so that it stands out.
    pub fn mark(&mut self, text: &str) -> fmt::Result {
        match self.medium {
            _ if text.is_empty() => Ok(()),
            // Bold and yellow, and back to normal.
            Medium::Terminal => write!(self.out, "\x1b[1;33m{text}\x1b[0m"),
            _ => {
                self.open("mark", &[])?;
                self.write_str(text)?;
                self.close("mark")
            }
        }
    }

    /// Keeps the lines of what `write` writes.
    pub fn preformatted(&mut self, write: impl FnOnce(&mut Sheet) -> fmt::Result) -> fmt::Result {
        // Jupyter would typeset what stands between two dollar signs.
        self.open("pre", &[("class", "unfail tex2jax_ignore mathjax_ignore")])?;
        write(self)?;
        self.close("pre")
    }
}

impl Write for Sheet<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.medium != Medium::Html {
            return self.out.write_str(text);
        }
        text.chars().try_for_each(|c| match c {
            '&' => self.out.write_str("&amp;"),
            '<' => self.out.write_str("&lt;"),
            '>' => self.out.write_str("&gt;"),
            '"' => self.out.write_str("&quot;"),
            _ => self.out.write_char(c),
        })
    }
}
