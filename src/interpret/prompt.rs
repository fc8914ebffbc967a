//! How a program waits when it runs at the prompt: it shares standard input, and Ctrl-C stops it.

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

/// The signal may go to another thread, and so not end a wait.
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(50);

pub struct Prompt {
    pub interrupt: Arc<AtomicBool>,
}

impl Prompt {
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Relaxed)
    }

    pub fn forget_interrupt(&self) {
        self.interrupt.store(false, Relaxed);
    }

    pub fn sleep(&self, time: Duration) {
        let start = Instant::now();
        while start.elapsed() < time && !self.is_interrupted() {
            thread::sleep(time.saturating_sub(start.elapsed()).min(TIME_BETWEEN_LOOKS));
        }
    }

    /// No more than a line, so that the rest is left for the prompt.
    pub fn read_line(&self, limit: usize) -> io::Result<Vec<u8>> {
        let (input, mut line) = (io::stdin(), Vec::new());
        let patience = Timespec::try_from(TIME_BETWEEN_LOOKS).unwrap_or_default();
        while input.is_terminal()
            && !poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&patience))
                .is_ok_and(|n| n > 0)
        {
            if self.is_interrupted() {
                return Ok(line);
            }
        }
        input.lock().take(limit as u64).read_until(b'\n', &mut line).map(|_| line)
    }
}
