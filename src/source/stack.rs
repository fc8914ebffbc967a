//! The compiler's own stack. The stages recurse over a program, so its size limits how deep one may be.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Room for the deepest program that the limits allow. It takes memory only as it is used.
const FULL_SIZE: usize = 1 << 30;

static SIZE: AtomicUsize = AtomicUsize::new(FULL_SIZE);

/// Under `ulimit -v`, most of the address space must be left for the heap.
pub fn choose_size(address_space: Option<u64>) -> usize {
    let size = address_space.map_or(FULL_SIZE, |limit| FULL_SIZE.min(limit as usize / 3));
    SIZE.store(size, Relaxed);
    size
}

/// How many levels fit, if `in_full` fit the full size.
pub fn levels(in_full: usize) -> usize {
    in_full * SIZE.load(Relaxed) / FULL_SIZE
}

/// For the message about a limit of depth.
pub fn note() -> Option<&'static str> {
    (SIZE.load(Relaxed) < FULL_SIZE)
        .then_some("the limit is lower than usual, because of `ulimit -v`")
}
