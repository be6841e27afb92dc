/// What figures and tables call a key, an observable or a counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Such as "inverse temperature". It may be empty if there is a symbol.
    pub words: &'static str,
    /// Such as `β` or `n_{av}`, where `_` and `^` lower and raise what follows. It may be empty.
    pub symbol: &'static str,
}

impl Label {
    /// A label in words alone.
    pub const fn words(words: &'static str) -> Self {
        Self { words, symbol: "" }
    }

    /// A label with a symbol.
    pub const fn new(words: &'static str, symbol: &'static str) -> Self {
        Self { words, symbol }
    }
}
