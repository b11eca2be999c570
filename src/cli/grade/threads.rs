//! How many threads mark.

use std::num::NonZeroUsize;

/// glibc reserves 64 MB of address space for each thread's heap, and twice that while it aligns one.
const ADDRESS_SPACE_EACH: usize = 200 << 20;

/// As many as were asked for, or one for each core. Under `ulimit -v`, more than fit would abort the run.
pub(super) fn count(asked: Option<NonZeroUsize>) -> usize {
    let wanted = asked.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    address_space().map_or(wanted, |bytes| wanted.min(bytes / ADDRESS_SPACE_EACH).max(1))
}

/// The limit in bytes, where there is one and the system tells it.
fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let line = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    line.split_whitespace().next()?.parse().ok()
}
