//! How much memory there is and how much is in use, where Linux's `/proc` and cgroups tell.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::LazyLock;

/// The bytes of the machine, or the least limit on this process or one of its cgroups.
pub fn available() -> Option<usize> {
    static AVAILABLE: LazyLock<Option<usize>> = LazyLock::new(|| {
        let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
        let machine = kilobytes("/proc/meminfo", "MemTotal:");
        // Threads and growing arrays reserve much more address space than they fill.
        let addresses = number("/proc/self/limits", "Max address space").map(|bytes| bytes / 2);
        let group = cgroup_limit(Path::new("/sys/fs/cgroup"), &groups);
        [machine, addresses, group].into_iter().flatten().min()
    });
    *AVAILABLE
}

/// The bytes of this process that are in memory.
pub fn resident() -> Option<usize> {
    kilobytes("/proc/self/status", "VmRSS:")
}

/// These files claim to be empty, so the standard function would read them a few bytes at a time.
fn read_to_string(path: impl AsRef<Path>) -> std::io::Result<String> {
    let mut text = String::with_capacity(4096);
    File::open(path)?.take(1 << 16).read_to_string(&mut text)?;
    Ok(text)
}

fn kilobytes(file: &str, key: &str) -> Option<usize> {
    number(file, key)?.checked_mul(1024)
}

/// The number that follows `key` at the start of a line.
fn number(file: &str, key: &str) -> Option<usize> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// `groups` has a line `ID:CONTROLLERS:PATH` for each hierarchy that the process is in.
fn cgroup_limit(root: &Path, groups: &str) -> Option<usize> {
    let limit = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read = |group| read_to_string(mount.join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(read).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_tightest_enclosing_cgroup_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("job/step/memory.max", "max\n"),
            ("job/memory.max", "4096\n"),
            ("memory.max", "8192\n"),
            ("memory/old/memory.limit_in_bytes", "2048\n"),
        ] {
            let file = root.path().join(file);
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, limit).unwrap();
        }
        let limit = |groups| super::cgroup_limit(root.path(), groups);
        assert_eq!(limit("0::/job/step\n"), Some(4096));
        assert_eq!(limit("0::/\n"), Some(8192));
        assert_eq!(limit("4:cpu:/job\n3:memory:/old\n"), Some(2048));
        assert_eq!(limit("4:cpu:/job\n"), None);
    }
}
