//! The memory limits of Linux's control groups, as Slurm's `--mem` and containers set them.

use std::fs;
use std::path::{Path, PathBuf};

/// A limit that all programs in a group, and in the groups below it, share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MemoryLimit {
    pub group: PathBuf,
    pub bytes: u64,
}

/// One of the two versions of control groups.
struct Version {
    file_system: &'static str,
    /// As `/proc/self/cgroup` lists it. Version 2 lists none.
    controller: &'static str,
    limit_file: &'static str,
}

const VERSIONS: [Version; 2] = [
    Version { file_system: "cgroup", controller: "memory", limit_file: "memory.limit_in_bytes" },
    Version { file_system: "cgroup2", controller: "", limit_file: "memory.max" },
];

impl Version {
    /// From lines of the form `ID:CONTROLLERS:PATH`.
    fn own_group<'a>(&self, memberships: &'a str) -> Option<&'a str> {
        memberships.lines().find_map(|line| {
            let (_id, rest) = line.split_once(':')?;
            let (controllers, path) = rest.split_once(':')?;
            controllers.split(',').any(|controller| controller == self.controller).then_some(path)
        })
    }

    /// The folders of a group and of those above it, if this line of `mountinfo` shows them.
    fn folders_in(&self, mount: &str, group: &str) -> Option<Vec<PathBuf>> {
        let (place, kind) = mount.split_once(" - ")?;
        let [_, _, _, mounted_group, mount_point, ..] = place.split(' ').collect::<Vec<_>>()[..] else { return None };
        let [file_system, _, options] = kind.split(' ').collect::<Vec<_>>()[..] else { return None };
        let has_controller = self.controller.is_empty() || options.split(',').any(|option| option == self.controller);
        // A container mounts only its own part of the hierarchy.
        let below = Path::new(group).strip_prefix(mounted_group).ok()?;
        if file_system != self.file_system || !has_controller {
            return None;
        }
        Some(below.ancestors().map(|path| Path::new(mount_point).join(path)).collect())
    }

    fn limits(&self, memberships: &str, mounts: &str) -> Vec<MemoryLimit> {
        let Some(group) = self.own_group(memberships) else { return Vec::new() };
        let folders = mounts.lines().find_map(|mount| self.folders_in(mount, group)).unwrap_or_default();
        let limit = |group: PathBuf| {
            // `max` stands for no limit.
            let bytes = fs::read_to_string(group.join(self.limit_file)).ok()?.trim().parse().ok()?;
            Some(MemoryLimit { group, bytes })
        };
        folders.into_iter().filter_map(limit).collect()
    }
}

fn limits_in(memberships: &str, mounts: &str) -> Vec<MemoryLimit> {
    VERSIONS.iter().flat_map(|version| version.limits(memberships, mounts)).collect()
}

/// Those of this program. Other systems have none.
pub(crate) fn memory_limits() -> Vec<MemoryLimit> {
    let read = |path| fs::read_to_string(path).unwrap_or_default();
    limits_in(&read("/proc/self/cgroup"), &read("/proc/self/mountinfo"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn limits(files: &[(&str, &str)], memberships: &str, mount: &str) -> Vec<u64> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let mounts =
            "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n".to_owned() + &mount.replace("ROOT", root.path().to_str().unwrap());
        limits_in(memberships, &mounts).into_iter().map(|limit| limit.bytes).collect()
    }

    #[test]
    fn a_limit_on_the_job_counts_for_its_tasks() {
        let files = [("slurm/job_7/memory.max", "4096\n"), ("slurm/job_7/step_0/memory.max", "max\n")];
        assert_eq!(
            limits(&files, "0::/slurm/job_7/step_0\n", "30 20 0:26 / ROOT rw shared:4 - cgroup2 cgroup2 rw"),
            [4096]
        );
        let files = [("job_7/memory.limit_in_bytes", "4096\n"), ("job_7/step_0/memory.limit_in_bytes", "2048\n")];
        let memberships = "5:cpu,cpuacct:/\n4:memory:/job_7/step_0\n0::/\n";
        assert_eq!(limits(&files, memberships, "30 20 0:26 / ROOT rw - cgroup cgroup rw,memory"), [2048, 4096]);
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let mount = "30 20 0:26 /docker/ab ROOT ro - cgroup cgroup rw,memory";
        assert_eq!(limits(&[("memory.limit_in_bytes", "1024")], "4:memory:/docker/ab\n", mount), [1024]);
    }
}
