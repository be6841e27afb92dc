//! One workflow's page, with the files beside it.

use std::path::{Path, PathBuf};

use minijinja::{Value, context};
use parkmc_analysis::{Finding, Table};

use crate::figure::{Figure, FigureTable, Spec};
use crate::file_names::FileNames;
use crate::output::{OutputFile, write_file, write_pages};
use crate::{Answer, Report, ReportError, SteadyStates, method, references, steady, tables};

/// The page shows so many rows of a table; its files have all.
const MOST_ROWS: usize = 200;

/// Writes a table's files, and returns it for a template.
pub fn table(folder: &Path, name: &str, caption: &str, table: &Table) -> Result<Value, ReportError> {
    let mut table = tables::trimmed(table);
    let files = [
        OutputFile::new("md", tables::markdown(&table)),
        OutputFile::new("tex", tables::latex(&table)),
        OutputFile::new("csv", tables::csv(&table)),
    ];
    for OutputFile { ending, contents } in files {
        write_file(&folder.join(format!("tables/{name}.{ending}")), contents)?;
    }
    let omitted = table.rows.len().saturating_sub(MOST_ROWS);
    table.rows.truncate(MOST_ROWS);
    let lines = tables::lines(&table, str::to_owned);
    Ok(context!(name, caption, omitted, lines, markdown => tables::markdown(&table)))
}

pub fn finding(finding: &Finding) -> Value {
    let source = finding.source.as_ref().map(|(paper, row)| format!("{}, {row}", references::short_name(paper)));
    let Finding { statement, ours, against, remark, experiment, .. } = finding;
    context!(statement, ours, against, remark, experiment, source, verdict => finding.verdict.to_string())
}

fn figure(report: &Report<'_>, spec: &Spec, folder: &Path) -> Result<Option<Value>, ReportError> {
    let Some(figure) = Figure::new(spec, report.results) else {
        return Ok((!spec.optional).then(|| context!(name => spec.name, caption => spec.caption, tables => ())));
    };
    drawn(&figure, folder).map(Some)
}

/// Writes a figure's files, and returns it for a template.
pub fn drawn(figure: &Figure, folder: &Path) -> Result<Value, ReportError> {
    let svg = figure.plot.svg();
    let path = folder.join("figures").join(&figure.name);
    for OutputFile { ending, contents } in figure.files(&svg).map_err(|cause| ReportError::new(&path, cause))? {
        write_file(&path.with_extension(ending), contents)?;
    }
    let mut tables = Vec::new();
    for FigureTable { suffix, caption, table: rows } in &figure.tables {
        tables.push(table(folder, &format!("{}-{suffix}", figure.name), caption, rows)?);
    }
    Ok(context! {
        name => figure.name,
        caption => figure.caption,
        svg => Value::from_safe_string(svg),
        wide => figure.plot.width != crate::plot::Width::Single,
        tables,
    })
}

/// The layout's figures, without those that the answer has shown.
fn figures_after(report: &Report<'_>, opening: &[Spec]) -> Vec<Spec> {
    let x_of = |spec: &Spec| spec.query.x().map(|x| x.text().to_owned());
    let is_new = |spec: &&Spec| opening.iter().all(|shown| shown.name != spec.name || x_of(shown) != x_of(spec));
    let readable = |spec: &Spec| match report.answer() {
        Some(answer) => answer.made_readable(spec.clone(), report.results),
        None => spec.clone(),
    };
    report.layout.figures.iter().filter(is_new).map(readable).collect()
}

fn figures(report: &Report<'_>, specs: &[Spec], folder: &Path) -> Result<Vec<Value>, ReportError> {
    let mut drawn = Vec::new();
    for spec in specs {
        drawn.extend(figure(report, spec, folder)?);
    }
    Ok(drawn)
}

fn answer(report: &Report<'_>, answer: &Answer, specs: &[Spec], folder: &Path) -> Result<Value, ReportError> {
    let table = table(folder, "answer", "", &answer.table)?;
    let figures = figures(report, specs, folder)?;
    Ok(context!(table, notes => answer.notes, figures))
}

fn steady_states(found: &SteadyStates, folder: &Path) -> Result<Value, ReportError> {
    let caption =
        "Steady means, with their standard errors. A production is a turnover frequency, per site and unit time.";
    let in_full = table(folder, "steady-states", caption, &found.in_full)?;
    let in_brief = found.in_brief.as_ref().map(|rows| table(folder, "steady-states-in-brief", caption, rows));
    Ok(context!(table => in_brief.transpose()?.unwrap_or(in_full), notes => found.notes))
}

/// Each finding with its table, if it has one.
fn findings(report: &Report<'_>, folder: &Path) -> Result<Vec<Value>, ReportError> {
    let mut all = Vec::new();
    for (index, one) in report.findings.iter().enumerate() {
        let details = match &one.table {
            Some(rows) => Some(table(folder, &format!("check-{}", index + 1), "", rows)?),
            None => None,
        };
        all.push(context!(details, ..finding(one)));
    }
    Ok(all)
}

/// A page's figures, each with a file name of its own.
struct Specs {
    /// Those of the answer.
    opening: Vec<Spec>,
    others: Vec<Spec>,
}

impl Specs {
    fn of(report: &Report<'_>) -> Self {
        let mut opening = report.answer().map(|answer| answer.figures(report.results)).unwrap_or_default();
        let mut others = figures_after(report, &opening);
        let mut file_names = FileNames::default();
        if report.steady_states.is_some() {
            file_names.claim(steady::separation::NAME);
        }
        for spec in opening.iter_mut().chain(&mut others) {
            spec.name = file_names.claim(&spec.name);
        }
        Self { opening, others }
    }
}

pub fn figure_names(report: &Report<'_>) -> Vec<String> {
    let Specs { opening, others } = Specs::of(report);
    let drawn = opening.iter().chain(&others).filter_map(|spec| Figure::new(spec, report.results));
    drawn.chain(steady::separation::figure(report.results)).map(|figure| figure.name).collect()
}

pub fn write(report: &Report<'_>, folder: &Path) -> Result<PathBuf, ReportError> {
    let layout = report.layout;
    let results = report.results;
    let Specs { opening, others } = Specs::of(report);
    let mut figures = figures(report, &others, folder)?;
    figures.extend(steady::separation::figure(results).map(|figure| drawn(&figure, folder)).transpose()?);
    let steps = Some(steady::steps::table(results)).filter(|steps| !steps.rows.is_empty());
    let context = context! {
        title => layout.title,
        about => layout.about,
        headline => report.headline(),
        findings => findings(report, folder)?,
        answer => report.answer().map(|found| answer(report, found, &opening, folder)).transpose()?,
        steady => report.steady_states().map(|found| steady_states(found, folder)).transpose()?,
        figures,
        steps => steps.map(|steps| table(folder, "steps", steady::steps::CAPTION, &steps)).transpose()?,
        cases => table(folder, "cases", "Each case, with the means of its counters.", &tables::of_cases(results))?,
        method => method::paragraphs(results),
        provenance => method::provenance(results),
        workflow => serde_json::to_string_pretty(&results.manifest().workflow).expect("a workflow is plain data"),
        bibtex => references::bibtex(results.manifest()),
    };
    write_pages(folder, "report", &context)
}
