//! `checkerboard`: the two halves of every domain take turns, each for a fixed time `step`.

use std::ops::Range;

use parkmc_core::settings::{Key, Kind, SettingError, Settings, Shape};
use parkmc_core::{
    Archive, Decomposition, Engine, EngineKind, Job, Mosaic, Observe, Outcome, Problem, Process, Progress, RunError,
    Tiling, Transport, drive, later,
};

/// The name and keys that workflows use.
pub const ENGINE: EngineKind = EngineKind::approximate(
    Kind::new(
        "checkerboard",
        "the halves of each strip take turns",
        &[Decomposition::DOMAINS, Key::new("step", Shape::POSITIVE, "the time of a turn").or("0.01")],
    ),
    build,
);

struct Checkerboard {
    tiling: Tiling,
    step: f64,
}

fn build(settings: &Settings, Problem { lattice, facts }: Problem<'_>) -> Result<Box<dyn Engine>, SettingError> {
    let counts = Decomposition::from_settings(settings, lattice, 2 * facts.reach(), "for two halves")?.counts();
    let halves = Decomposition::new(lattice, counts.map(|count| if count > 1 { 2 * count } else { 1 }));
    Ok(Box::new(Checkerboard { tiling: Tiling::new(halves, counts), step: settings.number("step") }))
}

impl Engine for Checkerboard {
    fn domains(&self) -> usize {
        self.tiling.domains.domains()
    }

    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        drive(job, link, |link| {
            let mosaic = Mosaic::new(job, self.tiling, true, link);
            Worker {
                turns: mosaic.by_color(self.tiling.colors(), |position| self.tiling.color(position)),
                mosaic,
                step: self.step,
            }
        })
    }
}

struct Worker {
    mosaic: Mosaic,
    turns: Vec<Vec<usize>>,
    step: f64,
}

impl Process for Worker {
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        let (time, mut events) = (later(now, self.step).min(until), 0);
        for turn in &self.turns {
            for &tile in turn {
                events += self.mosaic.tiles[tile].domain.run(time).events;
                self.mosaic.publish(tile);
            }
            self.mosaic.dispatch(link)?;
            self.mosaic.collect(link, |_, _| ())?;
        }
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.mosaic.parts()
    }

    fn finish(&mut self, _: &mut dyn Transport, _: &mut Outcome) -> Result<(), RunError> {
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.mosaic.carried()
    }

    fn persist_shared(&mut self, _: &mut Archive) {}

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.mosaic.persist(nth, archive);
    }
}
