//! Names for a report's files.

use std::collections::HashSet;

/// The names that are taken, in lower case, since some file systems ignore case.
#[derive(Default)]
pub struct FileNames(HashSet<String>);

impl FileNames {
    /// The name, with a number after it if another has it.
    pub fn claim(&mut self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}-{number}"));
        let mut names = [wanted.to_owned()].into_iter().chain(numbered);
        names.find(|name| self.0.insert(name.to_lowercase())).expect("the numbers do not run out")
    }
}
