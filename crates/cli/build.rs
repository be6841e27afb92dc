//! Tells the program which commit it is built from, and rebuilds it when a bundled workflow changes.

use std::process::Command;

fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}

fn main() {
    println!("cargo::rerun-if-changed=workflows");
    // An unpacked crate can lie inside somebody else's repository, whose commit says nothing about it.
    if git(&["ls-files", "--error-unmatch", "build.rs"]).is_none() {
        return;
    }
    if let Some(commit) = git(&["rev-parse", "--short=12", "HEAD"]) {
        println!("cargo::rustc-env=PARKMC_COMMIT={commit}");
    }
    if let Some(log) = git(&["rev-parse", "--path-format=absolute", "--git-path", "logs/HEAD"])
        .filter(|log| std::fs::metadata(log).is_ok())
    {
        println!("cargo::rerun-if-changed={log}");
    }
}
