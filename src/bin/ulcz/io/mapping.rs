//! A part of a file mapped into memory, which survives the file being cut short.
//!
//! Touching a page that the file no longer has raises SIGBUS. The handler here puts zeros in the
//! window's place and notes it, so that the work runs on to where it can fail in the ordinary way.
#![allow(unsafe_code)]

use std::{
    ffi::{c_int, c_void},
    fs::File,
    io,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

use memmap2::{Advice, Mmap, MmapOptions};

/// A multiple of every page size in use.
const ALIGNMENT: u64 = 1 << 16;

/// There is one window at a time, and these describe it to the handler.
static TURN: Mutex<()> = Mutex::new(());
static START: AtomicUsize = AtomicUsize::new(0);
static LEN: AtomicUsize = AtomicUsize::new(0);
static IS_LOST: AtomicBool = AtomicBool::new(false);

pub struct Window {
    map: Mmap,
    /// Bytes that were mapped only to start on a page.
    lead: usize,
    _turn: MutexGuard<'static, ()>,
}

impl Window {
    pub fn map(file: &File, offset: u64, len: usize) -> io::Result<Self> {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        catch_bus_errors()?;
        let lead = (offset % ALIGNMENT) as usize;
        // SAFETY: another process can change these bytes while we hold them as a slice. They only
        // go to the `prefix` method, which reads them with checked indexing, sizes no buffer by
        // what it saw earlier and sums only its own output; so the worst outcome is an error or
        // an archive of a mix of old and new bytes. Lost pages are handled by `on_bus_error`.
        let map =
            unsafe { MmapOptions::new().offset(offset - lead as u64).len(lead + len).map(file)? };
        START.store(map.as_ptr().addr(), SeqCst);
        LEN.store(map.len(), SeqCst);
        IS_LOST.store(false, SeqCst);
        // Only a hint, for the kernel to read ahead while we code.
        drop(map.advise(Advice::Sequential));
        Ok(Self { map, lead, _turn: turn })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.map[self.lead..]
    }

    /// Whether some of the bytes were zeros in place of what could not be read.
    pub fn is_lost(&self) -> bool {
        IS_LOST.load(SeqCst)
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        LEN.store(0, SeqCst);
    }
}

fn catch_bus_errors() -> io::Result<()> {
    // SAFETY: all zeros is a valid `sigaction`, and the handler has the signature that
    // `SA_SIGINFO` calls for.
    let status = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_bus_error as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut())
    };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    let (start, len) = (START.load(SeqCst), LEN.load(SeqCst));
    // SAFETY: the kernel passes a valid `info`. The pages replaced are exactly those of the live
    // window, which stay readable and are unmapped with it. These calls take no locks.
    unsafe {
        if (*info).si_addr().addr().wrapping_sub(start) < len {
            IS_LOST.store(true, SeqCst);
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
            if libc::mmap(start as *mut c_void, len, libc::PROT_READ, flags, -1, 0)
                != libc::MAP_FAILED
            {
                return;
            }
        }
        // Not ours: the fault happens again, and ends the process as it would have.
        libc::signal(signal, libc::SIG_DFL);
    }
}
