//! A real pseudo-terminal, and a user who types at it.

use crate::common::{CEXLC, Folder, PATIENCE, text};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, ExitStatus};

/// The line editor asks for bracketed paste once it is ready for keys.
const READY: &str = "\x1B[?2004h";

/// The end that a test holds, and the end that a program takes for its terminal.
pub fn open() -> (File, File) {
    let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&ours).and_then(|()| unlockpt(&ours)).unwrap();
    let name = ptsname(&ours, Vec::new()).unwrap();
    let theirs = File::options().read(true).write(true).open(name.to_str().unwrap()).unwrap();
    (ours.into(), theirs)
}

pub struct Terminal {
    device: File,
    child: Child,
    unread: String,
}

impl Terminal {
    /// `cexlc repl`, at its first prompt. Its history is kept in the folder.
    pub fn start(folder: &Folder, arguments: &[&str]) -> Terminal {
        let (device, theirs) = open();
        // Only a controlling terminal turns Ctrl-C into a signal.
        let mut command = folder.command("setsid");
        command.args(["--ctty", "--wait", "env", "--default-signal", CEXLC, "repl"]);
        command.args(arguments).env("TERM", "xterm").env("NO_COLOR", "1");
        command.env("XDG_STATE_HOME", folder.path("state"));
        command.stdin(theirs.try_clone().unwrap()).stdout(theirs.try_clone().unwrap());
        let child = command.stderr(theirs).spawn().unwrap();
        let mut terminal = Terminal { device, child, unread: String::new() };
        terminal.until(READY);
        terminal
    }

    pub fn press(&mut self, keys: &str) {
        self.device.write_all(keys.as_bytes()).unwrap();
    }

    /// What is shown before the next appearance of a text.
    #[track_caller]
    pub fn until(&mut self, wanted: &str) -> String {
        loop {
            if let Some((before, after)) = self.unread.split_once(wanted) {
                let before = before.replace('\r', "");
                self.unread = after.to_owned();
                return before;
            }
            let mut bytes = [0; 4096];
            let patience = Timespec::try_from(PATIENCE).unwrap();
            let ready = poll(&mut [PollFd::new(&self.device, PollFlags::IN)], Some(&patience));
            let length = if ready == Ok(1) { self.device.read(&mut bytes).unwrap_or(0) } else { 0 };
            assert!(length > 0, "{wanted:?} never came after {:?}", self.unread);
            self.unread += &text(&bytes[..length]);
        }
    }

    /// Types keys that end in Enter, and gives what is shown between that line and the next prompt.
    #[track_caller]
    pub fn answer(&mut self, keys: &str) -> String {
        self.press(keys);
        self.until("\x1B[?2004l");
        self.until_prompt().split_once('\n').map_or("", |(_, answer)| answer).to_owned()
    }

    #[track_caller]
    pub fn until_prompt(&mut self) -> String {
        self.until(READY)
    }

    pub fn leave(mut self) -> ExitStatus {
        self.press("\x04");
        self.child.wait().unwrap()
    }
}

impl Drop for Terminal {
    /// A failed test must not leave a loop running.
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
