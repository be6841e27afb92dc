//! Each module uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

const ORDER: [&str; 7] = ["base", "lattice", "model", "select", "domain", "comm", "engine"];

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

#[test]
fn no_module_uses_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (position, module) in ORDER.iter().enumerate() {
        // Trait methods with an earlier name call into `deprecated`.
        let allowed = [&ORDER[..=position], &["deprecated"]].concat();
        for file in files_in(&source.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let used = path.split("::").next().unwrap();
                assert!(allowed.contains(&used), "{} uses crate::{path}", file.display());
            }
        }
    }
}
