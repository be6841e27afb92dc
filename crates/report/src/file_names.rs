//! Names for a report's files.

use std::collections::HashSet;

/// The names that are taken, in lower case, since some file systems ignore case.
#[derive(Default)]
pub struct FileNames(HashSet<String>);

/// Windows keeps these names for devices, whatever ending follows.
fn is_a_device(name: &str) -> bool {
    let name = name.to_lowercase();
    let is_numbered =
        |port: &str| name.len() == 4 && name.starts_with(port) && name.ends_with(|c: char| c.is_ascii_digit());
    cfg!(windows) && (["con", "prn", "aux", "nul"].contains(&name.as_str()) || is_numbered("com") || is_numbered("lpt"))
}

impl FileNames {
    /// The name, with a number after it if another has it.
    pub fn claim(&mut self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}-{number}"));
        let mut names = [wanted.to_owned()].into_iter().chain(numbered);
        names.find(|name| !is_a_device(name) && self.0.insert(name.to_lowercase())).expect("the numbers do not run out")
    }
}
