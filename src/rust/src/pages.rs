//! Huge pages for large vectors. Where Linux grants them only on request, asking
//! saves most of the page faults and of the address translation in a large fit.

use std::alloc::{GlobalAlloc, Layout, System};

/// Asks for huge pages within a fresh block. It is only advice, so failure does not matter.
#[cfg(target_os = "linux")]
pub fn advise(block: *mut u8, size: usize) -> *mut u8 {
    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: std::ffi::c_int = 14;
    extern "C" {
        fn madvise(start: *mut u8, size: usize, advice: std::ffi::c_int) -> std::ffi::c_int;
    }
    if size >= HUGE_PAGE && !block.is_null() {
        // Advice on whole small pages, margins included, leaves a mapping in one piece.
        let margin = block as usize % 4096;
        // SAFETY: those pages are mapped, and the advice changes none of their contents.
        unsafe { madvise(block.wrapping_sub(margin), size + margin, MADV_HUGEPAGE) };
    }
    block
}

/// Other systems choose page sizes by themselves.
#[cfg(not(target_os = "linux"))]
pub fn advise(block: *mut u8, _size: usize) -> *mut u8 {
    block
}

struct Advised;

#[global_allocator]
static ALLOCATOR: Advised = Advised;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Advised {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advise(System.alloc(layout), layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advise(System.alloc_zeroed(layout), layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advise(System.realloc(block, layout, size), size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        System.dealloc(block, layout)
    }
}
