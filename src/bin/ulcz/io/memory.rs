//! Running out of memory is a failure like any other: a message, status 1 and no partial file.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use super::signals::remove_doomed_file;

struct ExitingAllocator;

#[global_allocator]
static ALLOCATOR: ExitingAllocator = ExitingAllocator;

fn or_exit(memory: *mut u8) -> *mut u8 {
    const MESSAGE: &[u8] = b"ulcz: out of memory\n";
    if memory.is_null() {
        remove_doomed_file();
        // SAFETY: the pointer goes with its length. Neither call allocates or unwinds.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(1);
        }
    }
    memory
}

// SAFETY: every request goes to the system's allocator as it came, and so does its answer.
#[expect(clippy::undocumented_unsafe_blocks)]
unsafe impl GlobalAlloc for ExitingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
