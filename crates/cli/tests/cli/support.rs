use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use parkmc::analysis::Estimate;
use parkmc::{Catalog, Finished};
use parkmc_results::{Results, Run};
use tempfile::TempDir;

pub const PARKMC: &str = env!("CARGO_BIN_EXE_parkmc");
pub const GROWTH: &str = "model: {kind: fractal, d_over_f: 1e3}\nlattice: [32, 32]\nsample_times: [0.1, 0.3]\n";

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An empty folder to work in.
pub struct WorkFolder(TempDir);

/// Standard output and standard error together, once the exit status is as expected.
#[track_caller]
pub fn printed(output: &Output, status: i32) -> String {
    let text = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes)).concat();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

impl WorkFolder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a workflow in `w.yaml`.
    pub fn with(workflow: &str) -> Self {
        let work = Self::new();
        work.write("w.yaml", workflow);
        work
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command
    }

    #[track_caller]
    pub fn parkmc(&self, arguments: &str, status: i32) -> String {
        printed(&self.command(PARKMC, arguments).output().unwrap(), status)
    }

    /// The mean over a case's replicas of an observable or a formula, at the last sample of `results/w`.
    pub fn estimate(&self, case: usize, formula: &str) -> Estimate {
        Finished::open(self.path("results/w"), &Catalog::default()).unwrap().estimate(case, formula).unwrap()
    }

    /// Runs `w.yaml` afresh, and holds its first case against the right value.
    #[track_caller]
    pub fn assert_gives(&self, formula: &str, right: f64) -> String {
        let printed = self.parkmc("run w.yaml --no-report --fresh", 0);
        let found = self.estimate(0, formula);
        let allowed = 1e-9 + 4.0 * found.error().max(0.0);
        assert!((found.value() - right).abs() < allowed, "{formula} is {} ± {}", found.value(), found.error());
        printed
    }

    /// A folder's runs, without their timings and their placement.
    pub fn runs(&self, folder: &str) -> Vec<Run> {
        let (_, mut runs) = Results::read(&self.path(folder)).unwrap().into_parts();
        for run in &mut runs {
            run.wall_seconds = 0.0;
            run.setup_seconds = 0.0;
            run.workers = 0;
            run.transport = String::new();
            run.figures.retain(|name, _| name != "serial_seconds" && name != "efficiency_measured");
        }
        runs
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

/// The lines after the closing comment of `advise`.
#[track_caller]
pub fn advised_yaml(advice: &str) -> String {
    let from_the_comment = advice.lines().skip_while(|line| !line.starts_with("# "));
    let lines: Vec<&str> = from_the_comment.skip(1).take(2).collect();
    assert!(lines[0].starts_with("selector: ") && lines[1].starts_with("engine: "), "{advice}");
    lines.join("\n") + "\n"
}

#[cfg(unix)]
pub fn signal(work: &WorkFolder, child: &std::process::Child, name: &str) {
    assert!(work.command("sh", "-c").arg(format!("kill -{name} {}", child.id())).status().unwrap().success());
}

#[cfg(unix)]
pub fn wait_until(holds: impl Fn() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    panic!("it never came to pass");
}
