//! A run of the model with one variable changed.

use parkmc_core::base::Archive;
use parkmc_results::Status;

use super::Found;
use crate::rung::Rung;
use crate::series::Series;
use crate::stretches::Chain;
use crate::survey::{FEWEST_BATCHES, Subject};

/// It grows by its stretches over this between two looks.
const GROWTH_DIVISOR: u64 = 5;

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Course {
    /// The variable's, over its value in the case.
    factor: f64,
    until_stretches: u64,
    /// 1 if the model cannot have that value.
    is_impossible: u64,
}

pub struct Variant {
    course: Course,
    /// Its sums are [reduced](crate::averaged::Averaged::reduce), since there are many variants.
    pub rung: Rung,
}

impl Variant {
    pub fn new(chain: Chain, factor: f64) -> Self {
        let course = Course { factor, until_stretches: FEWEST_BATCHES as u64, is_impossible: 0 };
        Self { course, rung: Rung::new(chain) }
    }

    pub fn factor(&self) -> f64 {
        self.course.factor
    }

    pub fn has_work(&self) -> bool {
        let chain = &self.rung.chain;
        chain.stretches() < self.course.until_stretches && !chain.is_frozen() && self.course.is_impossible == 0
    }

    pub fn grow(&mut self) {
        let stretches = self.rung.chain.stretches();
        self.course.until_stretches = stretches + stretches / GROWTH_DIVISOR;
    }

    pub fn mark_impossible(&mut self) {
        self.course.is_impossible = 1;
    }

    /// ln(mean/`centre`), where that is the mean of the case itself. A mean of another sign has none.
    pub fn logarithm(&self, subject: &Subject<'_>, centre: f64) -> Found {
        if self.course.is_impossible == 1 {
            return Found::unknown(Status::NoEvents, 0.0);
        }
        if self.rung.chain.stretches() == 0 {
            return Found::unknown(Status::TooShort, 0.0);
        }
        let survey = self.rung.survey(subject);
        let summary = survey.named[0];
        if summary.mean / centre <= 0.0 {
            return Found::unknown(survey.status.max(Status::NoEvents), 0.0);
        }
        let series = Series::of(subject.quantity(subject.goal.named[0]), survey.kept);
        Found {
            value: libm::log(summary.mean / centre),
            deviations: series.deviations(summary.error).map(|deviation| deviation / summary.mean),
            bias: None,
            allowed: 0.0,
            status: if survey.is_long_enough { survey.status } else { survey.status.max(Status::TooShort) },
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.course);
        self.rung.persist(archive);
    }
}
