//! Runs `cexlc` and the programs that it makes, for every test binary.

#![allow(dead_code, reason = "each test binary uses only a part of this")]

use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output};
use std::time::Duration;
use std::{env, fs};
use tempfile::TempDir;

pub const CEXLC: &str = env!("CARGO_BIN_EXE_cexlc");

/// A test that has waited this long for an answer fails, where it would otherwise hang.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A value for `PATH` that finds the built `cexlc` first.
pub fn path_with_cexlc() -> OsString {
    let mut path = vec![Path::new(CEXLC).parent().unwrap().to_owned()];
    path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    env::join_paths(path).unwrap()
}

/// A path in the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What `cexlc --emit STAGE` prints for a program.
#[track_caller]
pub fn emit(stage: &str, source: &str) -> String {
    let folder = Folder::with_main(source);
    folder.cexlc(&["main.cexl", "--verify", "--emit", stage]).finish().success().stdout
}

/// The text of each function with this name, in the output of `--emit mono` or `--emit opt`.
pub fn functions_named<'a>(ir: &'a str, name: &str) -> Vec<&'a str> {
    let heading = format!("function {name}.");
    ir.split("\n\n").map(str::trim_start).filter(|text| text.starts_with(&heading)).collect()
}

/// A temporary folder in which commands run.
pub struct Folder(TempDir);

impl Folder {
    pub fn empty() -> Folder {
        Folder(TempDir::new().expect("a temporary folder"))
    }

    /// A folder that holds only `main.cexl`.
    pub fn with_main(source: &str) -> Folder {
        let folder = Folder::empty();
        folder.write("main.cexl", source);
        folder
    }

    /// A folder that holds these files, each a name and its text.
    pub fn with_files(files: &[(&str, &str)]) -> Folder {
        let folder = Folder::empty();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// A folder that holds `main.cexl` and its executable, `main`.
    #[track_caller]
    pub fn with_compiled_main(source: &str) -> Folder {
        let folder = Folder::with_main(source);
        folder.cexlc(&["main.cexl", "--verify"]).finish().success();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect(name)
    }

    #[track_caller]
    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).expect(name)
    }

    /// Sorted, and with hidden files.
    pub fn file_names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A command that runs here, free of the runtime settings of whoever runs the tests.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0);
        for setting in ["CEXL_GC_STRESS", "CEXL_GC_STATS", "CEXL_HEAP_LIMIT"] {
            command.env_remove(setting);
        }
        // Nor may a test touch that user's cache or history.
        let own = Path::new(env!("CARGO_TARGET_TMPDIR")).join("home");
        command
            .env("XDG_CACHE_HOME", &own)
            .env("XDG_STATE_HOME", &own)
            .env_remove("CEXLC_NO_CACHE");
        command
    }

    pub fn cexlc(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(CEXLC);
        command.args(arguments);
        command
    }

    /// An executable in this folder.
    pub fn program(&self, name: &str) -> Command {
        self.command(self.path(name))
    }
}

pub trait Finish {
    /// Runs to the end, with nothing on standard input.
    fn finish(&mut self) -> Finished;
}

impl Finish for Command {
    fn finish(&mut self) -> Finished {
        let Output { status, stdout, stderr } =
            self.output().unwrap_or_else(|error| panic!("cannot start {self:?}: {error}"));
        Finished {
            command: format!("{self:?}"),
            status,
            stdout: text(&stdout),
            stderr: text(&stderr),
        }
    }
}

/// Escapes the bytes that are not UTF-8, so that comparisons still tell them apart.
pub fn text(bytes: &[u8]) -> String {
    let pieces = bytes.utf8_chunks();
    pieces.map(|piece| format!("{}{}", piece.valid(), piece.invalid().escape_ascii())).collect()
}

pub struct Finished {
    command: String,
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    #[track_caller]
    pub fn success(self) -> Finished {
        self.exits_with(0)
    }

    #[track_caller]
    pub fn exits_with(self, expected: i32) -> Finished {
        let Finished { command, status, stderr, .. } = &self;
        assert!(
            status.code() == Some(expected),
            "{command}\nended with {status}, but should exit with {expected}\n{stderr}"
        );
        self
    }

    /// Asserts that standard error holds this text.
    #[track_caller]
    pub fn says(self, expected: &str) -> Finished {
        let Finished { command, stderr, .. } = &self;
        assert!(stderr.contains(expected), "{command}\nshould say {expected:?}, not\n{stderr}");
        self
    }
}

/// Whether a tool that a test drives is installed. If it is not, this says that the test is skipped.
pub fn has_tool(name: &str) -> bool {
    if Command::new(name).arg("--version").output().is_ok() {
        return true;
    }
    assert!(env::var_os("CEXL_REQUIRE_TOOLS").is_none(), "{name} is not installed");
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    // The test harness would hide what `eprintln!` writes.
    let notice = format!("skipped {test}: {name} is not installed\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    false
}
