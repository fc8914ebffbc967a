//! Links a compiled program with the embedded runtime, by the system's C compiler.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/cexl_runtime.o"));

/// When the linker says one of these, the rest of what it says is noise.
const WRITE_FAILURES: [&str; 4] = [
    "No space left on device",
    "Disk quota exceeded",
    "File too large",
    "File size limit exceeded",
];

/// The C code that a program is linked with.
pub struct Foreign {
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    pub libraries: Vec<String>,
    /// Whether its source files are compiled with `-g`.
    pub debug: bool,
}

/// Whether a file is for the linker, by its name.
pub fn takes(path: &Path) -> bool {
    ["o", "a", "so", "c"].iter().any(|extension| path.extension() == Some(extension.as_ref()))
}

/// Writes `executable`, and its own intermediate files into `scratch`.
pub fn link(
    object: &[u8],
    foreign: &Foreign,
    scratch: &Path,
    executable: &Path,
) -> Result<(), String> {
    let inputs = [(scratch.join("program.o"), object), (scratch.join("runtime.o"), RUNTIME)];
    for (path, bytes) in &inputs {
        fs::write(path, bytes).map_err(|error| no_room(scratch, &error.to_string()))?;
    }
    let (linker, options) = linker();
    let name = linker.to_string_lossy();
    let output = Command::new(&linker)
        .args(options)
        .args(foreign.debug.then_some("-g"))
        .args(inputs.map(|(path, _)| path))
        // After `./`, no name can be taken for an option.
        .args(foreign.files.iter().map(|path| Path::new(".").join(path)))
        .args(foreign.folders.iter().flat_map(|folder| ["-L".into(), Path::new(".").join(folder)]))
        .args(foreign.libraries.iter().map(|name| format!("-l{name}")))
        .args(["-pie", "-Wl,--gc-sections,--as-needed,-z,noexecstack", "-lm", "-o"])
        .arg(executable)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => format!(
                "cannot find the linker `{name}`: install a C compiler (`apt install gcc` or `dnf install gcc`), or name one in $CC"
            ),
            _ => format!("cannot run the linker `{name}`: {error}"),
        })?;
    if output.status.success() {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&output.stderr);
    if let Some(reason) = WRITE_FAILURES.iter().find(|reason| said.contains(**reason)) {
        return Err(no_room(scratch, reason));
    }
    Err(format!("the linker `{name}` failed ({})\n{said}", output.status).trim_end().to_owned())
}

fn no_room(scratch: &Path, reason: &str) -> String {
    let (folder, reason) = (scratch.parent().unwrap_or(scratch), reason.split(" (os error").next());
    let (folder, reason) = (folder.display(), reason.unwrap_or_default());
    format!("cannot write temporary files in {folder}: {reason}; TMPDIR can name another folder")
}

/// `$CC` is a path, or as in a makefile, a command with options.
fn linker() -> (OsString, Vec<String>) {
    let setting = env::var_os("CC").unwrap_or_default();
    if Path::new(&setting).is_file() {
        return (setting, Vec::new());
    }
    let mut words: Vec<String> =
        setting.to_string_lossy().split_whitespace().map(str::to_owned).collect();
    if words.is_empty() { ("cc".into(), words) } else { (words.remove(0).into(), words) }
}
