//! The orders in which sublattices can take their turns.

/// How the sublattices follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum SweepOrder {
    Random,
    /// Lie splitting.
    Cyclic,
    /// There and back again, in halves.
    Strang,
}

/// One cycle of a sweep.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Turn {
    /// That of the sublattice that runs.
    pub color: usize,
    /// How long it runs, as a share of T.
    pub share: f64,
}

#[doc(hidden)]
impl SweepOrder {
    /// The turns of a sweep over so many colours.
    pub fn turns(self, colors: usize) -> usize {
        if self == Self::Strang { 2 * colors - 1 } else { colors }
    }

    #[inline]
    pub fn nth_turn(self, nth: usize, colors: usize, random_color: impl FnOnce() -> u32) -> Turn {
        let last = colors - 1;
        match self {
            Self::Random => Turn { color: random_color() as usize, share: 1.0 },
            Self::Cyclic => Turn { color: nth, share: 1.0 },
            Self::Strang if nth < last => Turn { color: nth, share: 0.5 },
            // The last sublattice's two halves follow each other, so they are one cycle.
            Self::Strang if nth == last => Turn { color: last, share: 1.0 },
            Self::Strang => Turn { color: 2 * last - nth, share: 0.5 },
        }
    }
}
