//! `checkerboard`: the two halves of every domain take turns, each for a fixed time `step`.

use std::ops::Range;

use parkmc::base::{Archive, RunError};
use parkmc::comm::Transport;
use parkmc::domain::Attempting;
use parkmc::engine::{Counter, Engine, EngineKind, Job, Outcome, Problem, Progress, Stepper, TileSet, Tiling, drive};
use parkmc::lattice::Decomposition;
use parkmc::model::Observe;
use parkmc::select::later;
use parkmc::settings::{Key, Kind, Label, SettingError, Settings, Shape, json};

/// The name and keys that workflows use.
pub const ENGINE: EngineKind = EngineKind::approximate(
    Kind::new(
        "checkerboard",
        "the halves of each strip take turns",
        &[
            Decomposition::DOMAINS,
            Key::new("step", Shape::POSITIVE, "the time of a turn").or("0.01").labelled(Label::new("turn", "τ")),
        ],
    ),
    build,
)
.counting(&[BOUNDARY_BYTES])
.trying(|_, _| vec![json!({"step": 0.001}), json!({"step": 0.01}), json!({"step": 0.1})]);

/// Figures and checks can name it, and the table of cases shows it.
const BOUNDARY_BYTES: Counter =
    Counter::new("boundary_bytes", Label::words("bytes sent per event")).in_table("bytes per event");

struct Checkerboard {
    tiling: Tiling,
    step: f64,
}

fn build(settings: &Settings, problem: Problem<'_>) -> Result<Box<dyn Engine>, SettingError> {
    let lattice = problem.lattice;
    let properties = problem.properties();
    let counts = Decomposition::from_settings(settings, lattice, 2 * properties.reach(), "for two halves")?.counts();
    let halves = Decomposition::new(lattice, counts.map(|count| if count > 1 { 2 * count } else { 1 }));
    Ok(Box::new(Checkerboard { tiling: Tiling::new(halves, counts), step: settings.number("step") }))
}

impl Engine for Checkerboard {
    fn domains(&self) -> usize {
        self.tiling.domains.domains()
    }

    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        drive(job, link, |link| {
            let tile_set = TileSet::irreversible(job, self.tiling, true, link);
            Worker {
                bytes_sent: vec![0; tile_set.carried().len()],
                turns: tile_set.by_color(self.tiling.colors(), |position| self.tiling.color(position)),
                tile_set,
                step: self.step,
            }
        })
    }
}

struct Worker {
    tile_set: TileSet<Box<dyn Attempting>>,
    /// For each colour, the places of its tiles.
    turns: Vec<Vec<usize>>,
    step: f64,
    /// By each of this worker's domains. A checkpoint can then be resumed on other workers.
    bytes_sent: Vec<u64>,
}

impl Stepper for Worker {
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let time = later(now, self.step).min(until);
        let mut events = 0;
        for turn in &self.turns {
            for &place in turn {
                let tile = &mut self.tile_set.tiles[place];
                let nth_domain = tile.group;
                events += tile.domain.run(time).events;
                self.bytes_sent[nth_domain] += self.tile_set.publish(place);
            }
            self.tile_set.dispatch(link)?;
            self.tile_set.collect(link, |_, _| ())?;
        }
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.tile_set.parts()
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let bytes = link.sum(self.bytes_sent.iter().sum())?;
        outcome.count(BOUNDARY_BYTES, bytes as f64 / outcome.events as f64);
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.tile_set.carried()
    }

    fn persist_shared(&mut self, _: &mut Archive) {}

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.tile_set.persist(nth, archive);
        archive.value(&mut self.bytes_sent[nth]);
    }
}
