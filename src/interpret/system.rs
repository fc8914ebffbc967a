//! The program's arguments and streams. They behave as in a compiled program, which has C's stdio.

use super::files::{Directories, path};
use super::prompt::Prompt;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::mem;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::Duration;

/// An error number of the operating system.
pub type Errno = i32;
pub const ENOENT: Errno = 2;
const EIO: Errno = 5;
pub const EBADF: Errno = 9;
pub const EINVAL: Errno = 22;

const INPUT: i64 = 1;
const OUTPUT: i64 = 2;
const ERRORS: i64 = 3;

const READ_SIZE: usize = 64 * 1024;
const WRITE_BUFFER_SIZE: usize = 4096;

pub fn errno(error: impl Into<io::Error>) -> Errno {
    error.into().raw_os_error().unwrap_or(EIO)
}

/// As C's `strerror`.
pub fn error_text(errno: Errno) -> String {
    io::Error::from_raw_os_error(errno).to_string().replace(&format!(" (os error {errno})"), "")
}

fn open_at_end(path: &Path) -> io::Result<File> {
    let mut file = File::options().append(true).create(true).open(path)?;
    // A pipe has no position, and needs none.
    let _ = file.seek(SeekFrom::End(0));
    Ok(file)
}

#[derive(Clone, Copy)]
enum Mode {
    Reading,
    Unbuffered,
    LineBuffered,
    Buffered,
}

struct Stream {
    file: File,
    mode: Mode,
    unwritten: Vec<u8>,
}

impl Stream {
    fn new(file: File, mode: Mode) -> Stream {
        let mode = match mode {
            Mode::Buffered if file.is_terminal() => Mode::LineBuffered,
            mode => mode,
        };
        Stream { file, mode, unwritten: Vec::new() }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Errno> {
        let is_urgent = match self.mode {
            Mode::Reading => return Err(EBADF),
            Mode::Unbuffered => true,
            Mode::LineBuffered => bytes.contains(&b'\n'),
            Mode::Buffered => false,
        };
        self.unwritten.extend_from_slice(bytes);
        if is_urgent || self.unwritten.len() >= WRITE_BUFFER_SIZE { self.flush() } else { Ok(()) }
    }

    /// What cannot be written is dropped, so that a failure is reported once.
    fn flush(&mut self) -> Result<(), Errno> {
        let result = self.file.write_all(&self.unwritten);
        self.unwritten.clear();
        result.map_err(errno)
    }
}

pub struct System {
    arguments: Vec<OsString>,
    streams: BTreeMap<i64, Stream>,
    last_stream: i64,
    /// What the last call that gives text has left for `take_text`.
    text: Vec<u8>,
    /// The same for `take_number`.
    pub numbers: Vec<i64>,
    pub directories: Directories,
    /// What `note_failure` was last told.
    pub last_failure: Vec<u8>,
    /// The failure of a flush that the program did not ask for, and so has not heard of.
    unreported: Option<Errno>,
    prompt: Option<Prompt>,
    /// The standard stream that was written last, if that did not end its line.
    in_mid_line: Option<i64>,
    /// At the prompt, the streams up to this number are kept when closed, in case that is undone.
    last_marked: i64,
    closed: BTreeMap<i64, Stream>,
}

/// How far each input stream had been read. The library's buffers can be put back, so these must be.
pub struct Mark(Vec<(i64, u64)>);

impl System {
    pub fn new(arguments: &[OsString]) -> System {
        // Copies of the descriptors, because Rust's own streams buffer in another way.
        let standard = [
            (INPUT, io::stdin().as_fd().try_clone_to_owned(), Mode::Reading),
            (OUTPUT, io::stdout().as_fd().try_clone_to_owned(), Mode::Buffered),
            (ERRORS, io::stderr().as_fd().try_clone_to_owned(), Mode::Unbuffered),
        ];
        let streams = standard.into_iter().filter_map(|(number, descriptor, mode)| {
            Some((number, Stream::new(descriptor.ok()?.into(), mode)))
        });
        System {
            arguments: arguments.to_vec(),
            streams: streams.collect(),
            last_stream: ERRORS,
            text: Vec::new(),
            numbers: Vec::new(),
            directories: Directories::default(),
            last_failure: Vec::new(),
            unreported: None,
            prompt: None,
            in_mid_line: None,
            last_marked: 0,
            closed: BTreeMap::new(),
        }
    }

    pub fn at_prompt(interrupt: Arc<AtomicBool>) -> System {
        System { prompt: Some(Prompt { interrupt }), ..System::new(&["cexlc".into()]) }
    }

    pub fn is_interrupted(&self) -> bool {
        self.prompt.as_ref().is_some_and(Prompt::is_interrupted)
    }

    pub fn forget_interrupt(&mut self) {
        self.prompt.iter().for_each(Prompt::forget_interrupt);
    }

    pub fn mark(&mut self) -> Mark {
        self.last_marked = self.last_stream;
        let files = self.streams.range_mut(ERRORS + 1..);
        let inputs = files.filter(|(_, stream)| matches!(stream.mode, Mode::Reading));
        Mark(
            inputs
                .filter_map(|(&number, stream)| Some((number, stream.file.stream_position().ok()?)))
                .collect(),
        )
    }

    /// What has been written stays written.
    pub fn go_back_to(&mut self, Mark(positions): Mark) {
        for stream in self.streams.split_off(&(self.last_marked + 1)).values_mut() {
            self.unreported = self.unreported.or(stream.flush().err());
        }
        self.streams.append(&mut self.closed);
        for (stream, position) in positions {
            // It could tell its position, so it can go there.
            let _ = self.seek(stream, position.cast_signed(), 0);
        }
    }

    pub fn forget_closed(&mut self) {
        self.closed.clear();
    }

    pub fn sleep(&mut self, time: Duration) {
        self.flush_output();
        self.prompt.as_ref().map_or_else(|| thread::sleep(time), |prompt| prompt.sleep(time));
    }

    /// Keeps text for `take_text`, and gives its length.
    pub fn give_text(&mut self, text: impl Into<Vec<u8>>) -> i64 {
        self.text = text.into();
        self.text.len() as i64
    }

    pub fn give_path(&mut self, path: PathBuf) -> i64 {
        self.give_text(path.as_os_str().as_bytes())
    }

    pub fn take_text(&mut self) -> Vec<u8> {
        mem::take(&mut self.text)
    }

    pub fn argument_count(&self) -> i64 {
        self.arguments.len() as i64
    }

    pub fn argument(&mut self, index: usize) -> i64 {
        self.give_text(self.arguments[index].as_bytes().to_vec())
    }

    pub fn standard_stream(descriptor: i64) -> i64 {
        INPUT + descriptor
    }

    pub fn open(&mut self, name: &[u8], mode: i64) -> Result<i64, Errno> {
        let path = path(name)?;
        let (file, mode) = match mode {
            0 => (File::open(path), Mode::Reading),
            1 => (File::create(path), Mode::Buffered),
            _ => (open_at_end(path), Mode::Buffered),
        };
        let stream = Stream::new(file.map_err(errno)?, mode);
        self.last_stream += 1;
        self.streams.insert(self.last_stream, stream);
        Ok(self.last_stream)
    }

    pub fn read(&mut self, stream: i64, limit: usize) -> Result<i64, Errno> {
        self.flush_output();
        if let Some(prompt) = self.prompt.as_ref().filter(|_| stream == INPUT) {
            return prompt.read_line(limit).map(|line| self.give_text(line)).map_err(errno);
        }
        let mut text = vec![0; limit.min(READ_SIZE)];
        let length = loop {
            match self.stream(stream)?.file.read(&mut text) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result.map_err(errno)?,
            }
        };
        text.truncate(length);
        Ok(self.give_text(text))
    }

    pub fn is_ready(&mut self, stream: i64) -> Result<i64, Errno> {
        let request = PollFd::new(&self.stream(stream)?.file, PollFlags::IN);
        Ok(poll(&mut [request], Some(&Timespec::default())).map_err(errno)? as i64)
    }

    pub fn write(&mut self, stream: i64, bytes: &[u8]) -> Result<(), Errno> {
        if stream == ERRORS {
            self.flush_output();
        }
        if let (OUTPUT | ERRORS, Some(&last)) = (stream, bytes.last()) {
            self.in_mid_line = (last != b'\n').then_some(stream);
        }
        self.stream(stream)?.write(bytes)
    }

    /// The prompt's own text needs a line to itself, and its editor erases the one that it starts on.
    pub fn end_line(&mut self) {
        let _ = self.in_mid_line.map(|stream| self.write(stream, b"\n"));
        self.flush_output();
    }

    pub fn flush(&mut self, stream: i64) -> Result<(), Errno> {
        self.stream(stream)?.flush()
    }

    pub fn seek(&mut self, stream: i64, offset: i64, origin: i64) -> Result<i64, Errno> {
        let target = match origin {
            0 => SeekFrom::Start(offset.cast_unsigned()),
            1 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        Ok(self.stream(stream)?.file.seek(target).map_err(errno)?.cast_signed())
    }

    pub fn is_terminal(&mut self, stream: i64) -> bool {
        self.stream(stream).is_ok_and(|stream| stream.file.is_terminal())
    }

    pub fn close(&mut self, stream: i64) -> Result<(), Errno> {
        let mut closed = self.streams.remove(&stream).ok_or(EBADF)?;
        let flushed = closed.flush();
        self.closed.extend((stream <= self.last_marked).then_some((stream, closed)));
        flushed
    }

    /// Flushes every stream, also after one has failed, and gives the first failure.
    pub fn finish(mut self) -> Option<Errno> {
        for stream in self.streams.values_mut() {
            self.unreported = self.unreported.or(stream.flush().err());
        }
        self.unreported
    }

    fn stream(&mut self, stream: i64) -> Result<&mut Stream, Errno> {
        self.streams.get_mut(&stream).ok_or(EBADF)
    }

    pub fn flush_output(&mut self) {
        if let Some(output) = self.streams.get_mut(&OUTPUT) {
            self.unreported = self.unreported.or(output.flush().err());
        }
    }
}
