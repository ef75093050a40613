//! How much memory the machine has, or the container that this process runs in.
//!
//! A system that runs out of memory kills a process without warning, so an engine has to stop before
//! that. Other processes share the memory, such as further workers and the editor. So each engine
//! watches what is still free, which bounds the sum of them all.

/// The memory of one machine or container, in megabytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SystemMemory {
    pub(crate) total: u64,
    /// It includes what the system can take back from its caches.
    free: u64,
}

impl SystemMemory {
    /// The machine, and each container round this process that has a limit.
    pub(crate) fn all() -> Vec<SystemMemory> {
        platform::read()
    }

    /// What is left to other programs, and for growth between two looks at the memory.
    fn margin(self) -> u64 {
        (self.total / 6).clamp(32, 512)
    }

    /// The largest budget that one process can have here.
    pub(crate) fn largest_budget(self) -> u64 {
        self.total.saturating_sub(self.margin()).max(1)
    }

    /// Whether a process of this size must stop. A small one would free too little to matter.
    pub(crate) fn is_too_full_for(self, resident: u64) -> bool {
        self.free < self.margin() && resident >= self.margin() / 4
    }
}

#[cfg(target_os = "linux")]
mod platform {
    use std::fs::read_to_string;
    use std::path::Path;

    use crate::runtime::system::SystemMemory;

    /// Where one version of Linux's control groups tells about memory.
    struct ControlGroups {
        controller: &'static str,
        folder: &'static str,
        limit: &'static str,
        usage: &'static str,
        caches: [&'static str; 2],
    }

    const VERSIONS: [ControlGroups; 2] = [
        ControlGroups {
            controller: "memory",
            folder: "sys/fs/cgroup/memory",
            limit: "memory.limit_in_bytes",
            usage: "memory.usage_in_bytes",
            caches: ["total_active_file", "total_inactive_file"],
        },
        ControlGroups {
            controller: "",
            folder: "sys/fs/cgroup",
            limit: "memory.max",
            usage: "memory.current",
            caches: ["active_file", "inactive_file"],
        },
    ];

    pub(super) fn read() -> Vec<SystemMemory> {
        read_under(Path::new("/"))
    }

    pub(super) fn read_under(root: &Path) -> Vec<SystemMemory> {
        let Some(machine) = machine(root) else { return Vec::new() };
        let mut all = vec![machine];
        for line in read_to_string(root.join("proc/self/cgroup")).unwrap_or_default().lines() {
            let [_, controllers, path] = Vec::from_iter(line.splitn(3, ':'))[..] else { continue };
            let is_named =
                |it: &&ControlGroups| controllers.split(',').any(|name| name == it.controller);
            let Some(version) = VERSIONS.iter().find(is_named) else { continue };
            // Any group above can have the limit. A container sees its own group as the topmost.
            for group in Path::new(path.trim_start_matches('/')).ancestors() {
                all.extend(version.read(&root.join(version.folder).join(group), machine));
            }
        }
        all
    }

    fn machine(root: &Path) -> Option<SystemMemory> {
        let table = read_to_string(root.join("proc/meminfo")).ok()?;
        let megabytes = |name| Some(field(&table, name)? >> 10);
        let free = megabytes("MemAvailable:")? + megabytes("SwapFree:").unwrap_or(0);
        Some(SystemMemory { total: megabytes("MemTotal:")?, free })
    }

    impl ControlGroups {
        /// `None` if the group has no limit below the machine's size.
        fn read(&self, group: &Path, machine: SystemMemory) -> Option<SystemMemory> {
            let bytes = |name| read_to_string(group.join(name)).ok()?.trim().parse::<u64>().ok();
            let total = Some(bytes(self.limit)? >> 20).filter(|&it| it < machine.total)?;
            let table = read_to_string(group.join("memory.stat")).unwrap_or_default();
            let cached = self.caches.iter().filter_map(|name| field(&table, name)).sum();
            let used = bytes(self.usage).unwrap_or(0).saturating_sub(cached) >> 20;
            Some(SystemMemory { total, free: total.saturating_sub(used) })
        }
    }

    /// The number on the line of a table that starts with this name.
    fn field(table: &str, name: &str) -> Option<u64> {
        let mut rows = table.lines().map(str::split_whitespace);
        rows.find_map(|mut row| if row.next()? == name { row.next()?.parse().ok() } else { None })
    }
}

#[cfg(all(unix, not(target_os = "linux")))]
mod platform {
    use crate::runtime::system::SystemMemory;

    /// macOS compresses and swaps instead of killing, so only its size is needed.
    pub(super) fn read() -> Vec<SystemMemory> {
        #[expect(unsafe_code, reason = "`sysconf` takes any number, and touches no memory")]
        let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        let pages = ask(libc::_SC_PHYS_PAGES).zip(ask(libc::_SC_PAGESIZE));
        let total = pages.map(|(count, size)| count.saturating_mul(size) >> 20);
        Vec::from_iter(total.map(|total| SystemMemory { total, free: total }))
    }
}

#[cfg(windows)]
mod platform {
    use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};

    use crate::runtime::system::SystemMemory;

    /// Windows refuses an allocation instead of killing, so only its size is needed.
    pub(super) fn read() -> Vec<SystemMemory> {
        let length = size_of::<MEMORYSTATUSEX>() as u32;
        let mut status = MEMORYSTATUSEX { dwLength: length, ..Default::default() };
        #[expect(unsafe_code, reason = "the call fills in a structure whose length it is told")]
        let is_known = unsafe { GlobalMemoryStatusEx(&raw mut status) } != 0;
        let total = status.ullTotalPhys >> 20;
        Vec::from_iter(is_known.then_some(SystemMemory { total, free: total }))
    }
}

#[cfg(target_os = "linux")]
#[cfg(test)]
mod tests {
    use super::*;

    fn read(files: &[(&str, &str)]) -> Vec<(u64, u64)> {
        let root = tempfile::tempdir().unwrap();
        let machine = "MemTotal: 8192000 kB\nMemAvailable: 1024000 kB\nSwapFree: 512000 kB\n";
        for (path, text) in [&[("proc/meminfo", machine)], files].concat() {
            std::fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(path), text).unwrap();
        }
        platform::read_under(root.path()).iter().map(|it| (it.total, it.free)).collect()
    }

    #[test]
    fn a_limit_is_found_in_any_group_above_the_process() {
        let files = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "524288000\n"),
            ("sys/fs/cgroup/job/memory.current", "419430400\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 1\ninactive_file 104857600\nactive_file 0\n"),
        ];
        assert_eq!(read(&files), [(8000, 1500), (500, 200)]);
    }

    #[test]
    fn a_container_of_the_first_version_has_its_limit_at_the_top() {
        let group = ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/1\n0::/\n");
        let limit = |bytes| ("sys/fs/cgroup/memory/memory.limit_in_bytes", bytes);
        assert_eq!(read(&[group, limit("314572800\n")]), [(8000, 1500), (300, 300)]);
        assert_eq!(read(&[group, limit("9223372036854771712\n")]), [(8000, 1500)]);
    }

    #[test]
    fn only_a_large_process_stops_when_little_is_free() {
        let full = SystemMemory { total: 600, free: 90 };
        assert!(full.is_too_full_for(200) && !full.is_too_full_for(12));
        assert!(!SystemMemory { free: 110, ..full }.is_too_full_for(480));
    }
}
