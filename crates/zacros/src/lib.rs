//! An independent reader of the input format of Zacros. It turns a folder into the keys of a `rules` model, a lattice and
//! sample times, and simulates nothing itself.
//!
//! Each of the five files has a module that reads it, and an error names the file and the line.

mod block;
mod conditions;
mod energetics;
mod guesses;
mod lattice;
mod mechanism;
mod names;
mod pattern;
mod simulation;
mod state;
mod text;
mod times;
mod translate;
mod units;

use std::path::Path;

use parkmc_settings::{Key, Kind, Label, Names, Shape, Translator};

const SIMULATION: &str = "simulation_input.dat";
const LATTICE: &str = "lattice_input.dat";
const ENERGETICS: &str = "energetics_input.dat";
const MECHANISM: &str = "mechanism_input.dat";
const STATE: &str = "state_input.dat";

pub use names::observable_name;

/// The model's name and keys.
pub const ZACROS: Kind = Kind::new(
    "zacros",
    "a folder of surface chemistry in the input format of Zacros",
    &[
        Key::new("folder", Shape::Data("a path"), "it starts at the workflow's folder").holding(Names::All),
        Key::new("temperature", Shape::Data("a number or {start, rate}"), "in K, in place of the folder's")
            .optional()
            .labelled(Label::new("temperature", "T")),
        Key::new("pressure", Shape::NOT_NEGATIVE, "in bar, in place of the folder's")
            .optional()
            .labelled(Label::new("pressure", "P")),
        Key::new(
            "gas_fractions",
            Shape::Data("a mapping of gases to molar fractions"),
            "in place of the folder's; sweep one as model.gas_fractions.NAME",
        )
        .optional(),
        Key::new(
            "partial_pressures",
            Shape::Data("a mapping of gases to pressures"),
            "in bar; the other gases keep theirs. Sweep one as model.partial_pressures.NAME",
        )
        .optional(),
        Key::new(
            "state",
            Shape::Word(&["given", "repeated", "empty"]),
            "the folder's state at time 0: as it is, copied over a larger lattice, or not at all",
        )
        .or("\"given\""),
    ],
)
.translated_by(Translator { folder_key: "folder", translate: translate::translate });

/// Whether a folder has any of the format's input files.
pub fn is_model_folder(folder: &Path) -> bool {
    [SIMULATION, LATTICE, ENERGETICS, MECHANISM].iter().any(|name| folder.join(name).exists())
}
