//! The text of a strategy: `key=value` pairs with commas between them.

/// Why a text is no strategy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SpecError {
    #[error(
        "`{0}` is neither the name of a strategy (`default`, `plain`, `models`, `portfolio`) nor `key=value`"
    )]
    NoPair(String),
    #[error("a strategy has no key `{key}`; the keys are {known}")]
    UnknownKey { key: String, known: String },
    #[error("`{key}` cannot be `{value}`; it takes {expected}")]
    BadValue { key: String, value: String, expected: String },
}

/// What a key may be set to.
pub(super) trait Value: Sized + PartialEq {
    fn read(text: &str) -> Option<Self>;
    fn write(&self) -> String;
    fn expected() -> String;
}

/// Sixteen bits, so that no product of settings overflows a score.
impl Value for u16 {
    fn read(text: &str) -> Option<u16> {
        text.parse().ok()
    }

    fn write(&self) -> String {
        self.to_string()
    }

    fn expected() -> String {
        format!("a whole number up to {}", u16::MAX)
    }
}

impl Value for bool {
    fn read(text: &str) -> Option<bool> {
        [true, false].into_iter().find(|value| value.write() == text)
    }

    fn write(&self) -> String {
        if *self { "on" } else { "off" }.to_owned()
    }

    fn expected() -> String {
        "on or off".to_owned()
    }
}

/// Declares an enum whose variants are written in lower case, or with `impl` spells one of the engine's.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $($variant:ident),* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name { $($variant),* }
        choice!(impl $name { $($variant),* });
    };
    (impl $name:ident { $($variant:ident),* }) => {
        impl spec::Value for $name {
            fn read(text: &str) -> Option<$name> {
                [$($name::$variant),*].into_iter().find(|value| value.write() == text)
            }

            fn write(&self) -> String {
                format!("{self:?}").to_lowercase()
            }

            fn expected() -> String {
                [$($name::$variant.write()),*].join(", ")
            }
        }
    };
}

/// Declares [`Strategy`](super::Strategy) from its keys, with the value that each has if left out.
macro_rules! keys {
    ($($(#[$doc:meta])* $key:ident: $kind:ty = $plain:expr),* $(,)?) => {
        /// One way to search. It is a value: the same strategy gives the same run.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Strategy { $($(#[$doc])* pub(crate) $key: $kind),* }

        impl Strategy {
            /// What the empty spec means. Stored specs depend on it, so it never changes.
            pub const PLAIN: Strategy = Strategy { $($key: $plain),* };
            pub const KEYS: &[&str] = &[$(stringify!($key)),*];

            fn set(&mut self, key: &str, value: &str) -> Result<(), SpecError> {
                let bad = |expected| SpecError::BadValue { key: key.to_owned(), value: value.to_owned(), expected };
                match key {
                    $(stringify!($key) => self.$key = <$kind>::read(value).ok_or_else(|| bad(<$kind>::expected()))?,)*
                    _ => return Err(SpecError::UnknownKey { key: key.to_owned(), known: Strategy::KEYS.join(", ") }),
                }
                Ok(())
            }

            /// The settings that differ from the plain strategy's.
            fn settings(&self) -> Vec<String> {
                let mut settings = Vec::new();
                $(if self.$key != Strategy::PLAIN.$key {
                    settings.push(format!("{}={}", stringify!($key), self.$key.write()));
                })*
                settings
            }
        }
    };
}

pub(super) use {choice, keys};
