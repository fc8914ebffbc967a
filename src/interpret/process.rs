//! The program's environment, and the commands that it runs.

use super::files::path;
use super::system::{ENOENT, Errno, errno};
use std::env;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

pub fn run_command(command: &[u8]) -> Result<i64, Errno> {
    let mut shell = Command::new("/bin/sh");
    // A `cexlc` that finds its own name in `$_` thinks that it was typed, and is no `#!` script.
    let status = shell.arg0("sh").arg("-c").arg(path(command)?).env_remove("_").status();
    let status = status.map_err(errno)?;
    Ok(status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0)).into())
}

pub fn variable(name: &[u8]) -> Result<Vec<u8>, Errno> {
    Ok(env::var_os(path(name)?).ok_or(ENOENT)?.into_vec())
}
