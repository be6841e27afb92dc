//! What is known of SPPARKS's logs.

use parkmc_results::CaseInfo;

use crate::ImportError;
use crate::maps::Bound;
use crate::meaning::dimensions;
use crate::sheet::Sheet;

pub fn is_its_table(sheet: &Sheet) -> bool {
    ["Time", "Naccept", "Nreject"].iter().all(|name| sheet.headings.iter().any(|heading| heading.text == *name))
}

/// The word that stands for `?` in each line of the log that starts with these words. `*` is any word.
fn find_in<'a>(sheet: &'a Sheet, pattern: &[&str]) -> impl Iterator<Item = &'a str> {
    sheet.text.lines().filter_map(move |line| {
        let words: Vec<&str> = line.split_whitespace().take(pattern.len()).collect();
        let fits = |(word, wanted): (&&str, &&str)| word == wanted || *wanted == "?" || *wanted == "*";
        let position = pattern.iter().position(|&word| word == "?")?;
        (words.len() == pattern.len() && words.iter().zip(pattern).all(fits)).then(|| words[position])
    })
}

/// Refuses a log that says it ran on another lattice.
pub fn require_same_lattice(sheet: &Sheet, like: &CaseInfo) -> Result<(), ImportError> {
    let mut logged = find_in(sheet, &["?", "sites"]).filter_map(|sites| sites.parse::<u64>().ok());
    let Some(sites) = logged.find(|&sites| sites != like.sites) else { return Ok(()) };
    let cause = format!("the log has {sites} sites, and the serial case {}", like.sites);
    Err(sheet.error(None, cause, "run both on the same lattice, or divide by the log's own number with --map"))
}

/// The Ising energy per site. SPPARKS's is the number of unlike neighbours, summed over all sites.
pub fn ising_energy(sheet: &Sheet, column: usize, like: &CaseInfo) -> Result<Bound, ImportError> {
    require_same_lattice(sheet, like)?;
    let dimensions = dimensions(like);
    let is_ising = find_in(sheet, &["app_style", "?"]).all(|style| style == "ising" || style == "ising/single");
    let mut neighbors = find_in(sheet, &["*", "sites", "have", "?", "neighbors"]);
    let has_our_neighbors = neighbors.all(|count| count.parse() == Ok(2 * dimensions));
    let is_ours_without_field = like.declarations().ising.as_ref().is_some_and(|ising| ising.field == 0.0);
    if is_ising && has_our_neighbors && is_ours_without_field {
        return Ok(Bound::of_column(sheet, column).then('/', like.sites as f64).then('-', dimensions as f64));
    }
    Err(sheet.error(
        None,
        "SPPARKS's `Energy` is a total, and is converted only for its `ising` on the same lattice in no field",
        "say how it gives the energy per site with --map 'energy=…', or leave it out with --map energy=",
    ))
}
