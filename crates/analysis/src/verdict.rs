use std::fmt;

/// What a check concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// A validation holds.
    Pass,
    /// A validation does not hold. It is the one verdict that fails a run.
    Fail,
    /// A published result is reproduced.
    Agrees,
    /// A published result is not reproduced.
    Differs,
    /// A bias lies within its margin.
    Equivalent,
    /// A bias lies beyond its margin.
    Biased,
    /// The runs cannot tell.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
