//! Arrays with an entry for each site.

use aligned_vec::{AVec, RuntimeAlign};

const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

/// An array that starts on a cache line and, if it is large, lies in huge pages. Events land all over a lattice, and
/// with small pages most of them would miss in the address-translation cache.
pub type Table<T> = AVec<T, RuntimeAlign>;

/// A table of `length` copies of `value`.
pub fn table<T: Clone>(value: T, length: usize) -> Table<T> {
    let bytes = length * size_of::<T>();
    let mut table = if bytes < HUGE_PAGE / 4 {
        Table::with_capacity(CACHE_LINE, length)
    } else {
        let mut table = Table::with_capacity(HUGE_PAGE, bytes.next_multiple_of(HUGE_PAGE).div_ceil(size_of::<T>()));
        ask_for_huge_pages(&mut table);
        table
    };
    table.resize(length, value);
    table
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages<T>(table: &mut Table<T>) {
    // SAFETY: the range is the table's own allocation, and this advice changes no contents. A refusal only costs speed.
    unsafe { libc::madvise(table.as_mut_ptr().cast(), table.capacity() * size_of::<T>(), libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages<T>(_: &mut Table<T>) {}

/// Asks the processor to fetch an entry that will soon be needed. An index outside the table is harmless.
#[inline(always)]
pub fn prefetch<T>(table: &[T], index: u32) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it neither reads a value nor faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(
            table.as_ptr().wrapping_add(index as usize).cast(),
        );
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (table, index);
}
