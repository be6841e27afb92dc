//! The page over several reports.

use std::path::{Path, PathBuf};

use minijinja::{Value, context};
use parkmc_analysis::Finding;

use crate::output::write_pages;
use crate::{Report, ReportError, headline, method, page, references};

/// What the index keeps of one report, which lies in a folder beside it.
#[derive(Clone, Debug)]
pub struct Entry {
    link: String,
    title: String,
    headline: String,
    /// Each with the scale that was run.
    findings: Vec<(Finding, String)>,
}

impl Report<'_> {
    /// The entry for this report, written to the folder of this name.
    pub fn entry(&self, folder_name: &str) -> Entry {
        let encode = |byte: u8| {
            if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        };
        Entry {
            link: folder_name.bytes().map(encode).collect(),
            title: self.layout.title.clone(),
            headline: self.headline(),
            findings: self
                .findings
                .iter()
                .map(|finding| (finding.clone(), method::scale(self.results, &finding.cases)))
                .collect(),
        }
    }
}

/// Writes a page with a row for each published result and a link to each report; returns its path.
pub fn write_index(folder: &Path, title: &str, entries: &[Entry]) -> Result<PathBuf, ReportError> {
    let mut papers: Vec<(&str, Vec<(&str, Value)>)> = Vec::new();
    for entry in entries {
        for (finding, scale) in &entry.findings {
            let Some((paper, row)) = &finding.source else { continue };
            let paper = references::short_name(paper);
            let row = (row.as_str(), context!(row, scale, link => entry.link, ..page::finding(finding)));
            match papers.iter_mut().find(|(known, _)| *known == paper) {
                Some((_, rows)) => rows.push(row),
                None => papers.push((paper, vec![row])),
            }
        }
    }
    let figure_number =
        |row: &str| row.strip_prefix("figure ").and_then(|number| number.parse().ok()).unwrap_or(u32::MAX);
    papers.iter_mut().for_each(|(_, rows)| rows.sort_by_key(|(row, _)| figure_number(row)));
    let papers = papers
        .into_iter()
        .map(|(name, rows)| context!(name, rows => rows.into_iter().map(|(_, row)| row).collect::<Vec<_>>()));
    let context = context! {
        title,
        headline => headline(&entries.iter().flat_map(|entry| &entry.findings).map(|(finding, _)| finding).collect::<Vec<_>>()),
        papers => papers.collect::<Vec<_>>(),
        reports => entries.iter().map(|Entry { link, title, headline, .. }| context!(link, title, headline)).collect::<Vec<_>>(),
    };
    write_pages(folder, "index", &context)
}
