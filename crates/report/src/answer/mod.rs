//! What a sweep comes to: its best setting in a sentence, a small table, and what to beware of.

mod figures;
mod rows;
mod wording;

use parkmc_analysis::sweep::{Ranking, Sweep};
use parkmc_analysis::{Finding, Table};
use parkmc_results::Results;

/// The answer to a sweep. Text may hold the markup of [labels](parkmc_analysis::labels).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Which setting wins; empty if the cases have no efficiency to win by.
    pub lead: String,
    /// The swept values against what matters. A long sweep has its best rows only.
    pub table: Table,
    /// How sure the answer is, and what the table leaves out.
    pub notes: Vec<String>,
    sweep: Sweep,
    ranking: Option<Ranking>,
}

impl Answer {
    pub(crate) fn new(sweep: Sweep, results: &Results, findings: &[Finding]) -> Self {
        let Some(ranking) = Ranking::new(&sweep, results, findings) else {
            let table = rows::of_observables(&sweep, results);
            let notes = wording::left_out(sweep.cases.len() - table.rows.len()).into_iter().collect();
            return Self { lead: String::new(), table, notes, sweep, ranking: None };
        };
        let wording = wording::Wording { sweep: &sweep, ranking: &ranking, results };
        let table = rows::of_ranking(&wording);
        let mut notes = wording.notes();
        notes.extend(wording::left_out(ranking.entrants().count() - table.rows.len()));
        Self { lead: wording.lead(), table, notes, sweep, ranking: Some(ranking) }
    }

    /// Whether its table has the cases' efficiencies.
    pub fn has_efficiencies(&self) -> bool {
        self.ranking.is_some()
    }
}
