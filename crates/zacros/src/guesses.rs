//! The parts of the format that no published output confirms.

use std::collections::BTreeMap;

use parkmc_settings::{Place, Remark};

use crate::text::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guess {
    Angles,
    FurtherLinks,
    LoneEnergy,
    Prefactor,
    Pressures,
    SeededDentates,
    SeededTypes,
}

impl Guess {
    fn in_words(self) -> &'static str {
        match self {
            Self::Angles => "angles run counter-clockwise, through periodic edges, and match within 0.5°",
            Self::FurtherLinks => "a pattern also matches sites that have more links than it lists",
            Self::LoneEnergy => {
                "a step with no site types takes its zero-coverage energy on the sites where it happens"
            }
            Self::Prefactor => "seven numbers mean exp(−(a₁ ln T + a₂/T + a₃ + a₄T + a₅T² + a₆T³ + a₇T⁴))",
            Self::Pressures => "each direction of a step takes the pressure of each molecule that it uses",
            Self::SeededDentates => "`seed_on_sites` lists an adsorbate's sites in the order of its dentates",
            Self::SeededTypes => "`seed_multiple` draws uniformly among the empty sites of its type",
        }
    }
}

/// Those that a model rests on, each with the first line that does.
#[derive(Default)]
pub struct Guesses(BTreeMap<Guess, Place>);

impl Guesses {
    pub fn note(&mut self, guess: Guess, line: &Line<'_>) {
        self.0.entry(guess).or_insert_with(|| line.place());
    }

    /// One warning for them all.
    pub fn warning(&self, folder: Place) -> Option<Remark> {
        let mut cause =
            "this model rests on guesses about the format, which no output of Zacros has confirmed:".to_owned();
        for (guess, Place { path, line }) in &self.0 {
            let file = path.file_name().unwrap_or_default().display();
            cause += &format!("\n    {} (first at {file}:{})", guess.in_words(), line.unwrap_or(1));
        }
        let cure =
            "if you have Zacros's output for it, check the two against each other with `parkmc import`".to_owned();
        (!self.0.is_empty()).then_some(Remark { place: folder, cause, cure })
    }
}
