//! The options that state an ordering.

use unfail::Ordering;

#[derive(clap::Args)]
pub struct OrderingOptions {
    /// Run completion with this kind of ordering, on the problem's own symbols
    #[arg(long)]
    ordering: Option<Kind>,

    /// The greatest symbols of the ordering, such as 'i > * > e'
    #[arg(long, value_name = "CHAIN", allow_hyphen_values = true)]
    precedence: Option<String>,

    /// The weights of a KBO, such as 'i=0,*=2'
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    weights: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Kbo,
    Lpo,
}

impl OrderingOptions {
    /// The ordering, if any of the options was given.
    pub fn ordering(&self) -> Option<Ordering> {
        let mut ordering = match self.ordering {
            Some(Kind::Lpo) => Ordering::lpo(),
            None if self.precedence.is_none() && self.weights.is_none() => return None,
            _ => Ordering::kbo(),
        };
        if let Some(chain) = &self.precedence {
            ordering = ordering.precedence(chain);
        }
        if let Some(list) = &self.weights {
            ordering = ordering.weights(list);
        }
        Some(ordering)
    }

    /// The options that were given, as a shell would take them.
    pub fn words(&self) -> impl Iterator<Item = String> {
        let quoted = |text: &String| {
            format!("'{}'", text.replace('\'', r"'\''").replace(char::is_control, " "))
        };
        let options = [
            self.ordering.map(|kind| format!("--ordering {}", ["kbo", "lpo"][kind as usize])),
            self.precedence.as_ref().map(|chain| format!("--precedence {}", quoted(chain))),
            self.weights.as_ref().map(|list| format!("--weights {}", quoted(list))),
        ];
        options.into_iter().flatten()
    }
}
