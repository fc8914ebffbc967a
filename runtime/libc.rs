//! The parts of the C library that the runtime uses, with the values of x86-64 Linux.

use core::ffi::{c_char, c_int, c_long, c_void};

pub type File = *mut c_void;
pub type Directory = *mut c_void;

pub const ENOENT: c_int = 2;
pub const EINTR: c_int = 4;
pub const EINVAL: c_int = 22;
pub const ENAMETOOLONG: c_int = 36;
pub const AT_FDCWD: c_int = -100;
pub const AT_SYMLINK_NOFOLLOW: c_int = 0x100;
pub const O_RDONLY: c_int = 0;
pub const POLLIN: i16 = 1;
pub const PROT_NONE: c_int = 0;
pub const PROT_READ_WRITE: c_int = 3;
pub const MAP_PRIVATE_ANONYMOUS: c_int = 0x22;
pub const MAP_NORESERVE: c_int = 0x4000;
pub const MAP_FAILED: usize = usize::MAX;
pub const MADV_HUGEPAGE: c_int = 14;
pub const SIGHUP: c_int = 1;
pub const SIGINT: c_int = 2;
pub const SIGSEGV: c_int = 11;
pub const SIGPIPE: c_int = 13;
pub const SIGTERM: c_int = 15;
pub const SIGXFSZ: c_int = 25;
pub const SIG_DFL: usize = 0;
pub const SIG_IGN: usize = 1;
pub const SA_SIGINFO: c_int = 4;
pub const SA_NODEFER: c_int = 0x4000_0000;
pub const SA_ONSTACK: c_int = 0x0800_0000;
pub const SA_RESETHAND: c_int = c_int::MIN;
pub const RLIMIT_AS: c_int = 9;
pub const SC_PHYS_PAGES: c_int = 85;
pub const RUSAGE_SELF: c_int = 0;
pub const CLOCK_REALTIME: c_int = 0;
pub const CLOCK_MONOTONIC: c_int = 1;
pub const PAGE: usize = 4096;

#[repr(C)]
pub struct SignalStack {
    pub start: usize,
    pub flags: c_int,
    pub size: usize,
}

#[repr(C)]
pub struct SignalInfo {
    pub numbers: [c_int; 4],
    pub address: usize,
}

#[repr(C)]
pub struct SignalAction {
    pub handler: extern "C" fn(c_int, &SignalInfo),
    pub mask: [u64; 16],
    pub flags: c_int,
    pub restorer: usize,
}

/// How glibc's `FILE` begins. Its `putc_unlocked` macro has fixed this layout.
#[repr(C)]
pub struct FileBuffer {
    before: [usize; 5],
    pub next: *mut u8,
    pub end: *mut u8,
}

#[repr(C)]
pub struct PollRequest {
    pub descriptor: c_int,
    pub wanted: i16,
    pub found: i16,
}

#[repr(C)]
pub struct DirectoryEntry {
    before_name: [u8; 19],
    pub name: c_char,
}

/// Seconds and nanoseconds.
pub type Time = [i64; 2];

#[repr(C)]
#[derive(Default)]
pub struct FileStatus {
    pub device: i64,
    pub inode: i64,
    links: u64,
    pub mode: u32,
    owners_and_kind_of_device: [u32; 5],
    pub size: i64,
    blocks: [i64; 2],
    accessed: Time,
    pub modified: Time,
    rest: [i64; 5],
}

/// Its times are seconds and microseconds.
#[repr(C)]
#[derive(Default)]
pub struct Usage {
    pub user: [i64; 2],
    pub system: [i64; 2],
    counts: [c_long; 14],
}

#[repr(C)]
#[derive(Default)]
pub struct LocalTime {
    calendar: [c_int; 8],
    pub is_summer: c_int,
    pub seconds_east: c_long,
    pub zone: *const c_char,
}

unsafe extern "C" {
    pub safe static stdin: File;
    pub safe static stdout: File;
    pub safe static stderr: File;

    pub safe fn __errno_location() -> *mut c_int;
    pub safe fn _exit(status: c_int) -> !;
    pub safe fn sysconf(name: c_int) -> c_long;
    pub safe fn getrlimit(resource: c_int, soft_and_hard: &mut [usize; 2]) -> c_int;
    pub safe fn clock_gettime(clock: c_int, seconds_and_nanoseconds: &mut [u64; 2]) -> c_int;
    pub safe fn strerror(number: c_int) -> *const c_char;
    pub fn getenv(name: *const c_char) -> *const c_char;
    pub fn system(command: *const c_char) -> c_int;

    pub safe fn getrusage(whose: c_int, usage: &mut Usage) -> c_int;
    pub safe fn nanosleep(time: &Time, remaining: &mut Time) -> c_int;
    pub safe fn localtime_r(seconds: &i64, result: &mut LocalTime) -> *mut LocalTime;

    pub safe fn malloc(size: usize) -> usize;
    pub safe fn calloc(count: usize, size: usize) -> usize;
    pub fn realloc(block: usize, size: usize) -> usize;
    pub fn free(block: usize);
    pub fn mmap(
        at: usize,
        size: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: c_long,
    ) -> usize;
    pub fn munmap(start: usize, size: usize) -> c_int;
    pub fn mprotect(start: usize, size: usize, access: c_int) -> c_int;
    pub fn madvise(start: usize, size: usize, advice: c_int) -> c_int;

    pub fn signal(number: c_int, handler: usize) -> usize;
    pub fn sigaction(number: c_int, action: Option<&SignalAction>, previous: usize) -> c_int;
    pub fn raise(signal: c_int) -> c_int;
    pub fn alarm(seconds: u32) -> u32;
    pub fn sigaltstack(stack: &SignalStack, previous: usize) -> c_int;

    pub fn fopen(path: *const c_char, mode: *const c_char) -> File;
    pub fn fclose(file: File) -> c_int;
    pub fn fflush(file: File) -> c_int;
    pub fn fileno(file: File) -> c_int;
    pub fn fwrite_unlocked(bytes: *const u8, size: usize, count: usize, file: File) -> usize;
    pub fn putc_unlocked(byte: c_int, file: File) -> c_int;
    pub fn fprintf(file: File, format: *const c_char, ...) -> c_int;
    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub fn read(descriptor: c_int, buffer: *mut u8, size: usize) -> isize;
    pub fn poll(requests: *mut PollRequest, count: usize, milliseconds: c_int) -> c_int;
    pub safe fn lseek(descriptor: c_int, offset: isize, origin: c_int) -> isize;
    pub safe fn isatty(descriptor: c_int) -> c_int;
    pub fn close(descriptor: c_int) -> c_int;
    pub fn snprintf(buffer: *mut u8, size: usize, format: *const c_char, ...) -> c_int;
    pub fn strtod(text: *const c_char, end: usize) -> f64;

    pub fn opendir(path: *const c_char) -> Directory;
    pub fn readdir(directory: Directory) -> *const DirectoryEntry;
    pub fn rewinddir(directory: Directory);
    pub fn closedir(directory: Directory) -> c_int;
    pub fn chdir(path: *const c_char) -> c_int;
    pub fn mkdir(path: *const c_char, mode: u32) -> c_int;
    pub fn rmdir(path: *const c_char) -> c_int;
    pub fn unlink(path: *const c_char) -> c_int;
    pub fn rename(old: *const c_char, new: *const c_char) -> c_int;
    pub fn readlink(path: *const c_char, buffer: *mut u8, size: usize) -> isize;
    pub fn realpath(path: *const c_char, buffer: *mut u8) -> *const c_char;
    pub fn fstatat(at: c_int, path: *const c_char, status: &mut FileStatus, flags: c_int) -> c_int;
    pub fn utimensat(at: c_int, path: *const c_char, times: &[Time; 2], flags: c_int) -> c_int;
    pub fn access(path: *const c_char, mode: c_int) -> c_int;
    pub fn mkstemp(template: *mut u8) -> c_int;
}

pub fn errno() -> c_int {
    // SAFETY: the C library gives the address of this thread's error number.
    unsafe { *__errno_location() }
}

pub fn clear_errno() {
    // SAFETY: as above.
    unsafe { *__errno_location() = 0 };
}
