//! Applies the primitives that reach the operating system.

use super::primitives::{Argument, Fault, copy_bytes};
use super::system::{System, error_text};
use super::value::Value;
use super::{clock, files, process, real_text};
use crate::xi::SystemCall;
use std::time::Duration;
use std::{env, fs};

pub fn system_call(
    system: &mut System,
    call: SystemCall,
    argument: Argument,
) -> Result<Value, Fault> {
    let (value, operand) = (argument.whole, |index| argument.operand(index));
    let done = |()| 0;
    let result = match call {
        SystemCall::TakeText => return Ok(copy_bytes(&system.take_text(), value, 0)),
        SystemCall::ParseReal => return Ok(Value::Real(real_text::parse(value.string()))),
        SystemCall::Exit => return Err(Fault::Exit(value.int() as u8)),
        SystemCall::NoteFailure => {
            let (file, reason) = (operand(0).string(), operand(1).string());
            system.last_failure =
                [file, if file.is_empty() { b"" } else { b": " }, reason].concat();
            return Ok(Value::Unit);
        }
        SystemCall::TakeNumber => Ok(system.numbers[value.index()]),
        SystemCall::ArgumentCount => Ok(system.argument_count()),
        SystemCall::Argument => Ok(system.argument(value.index())),
        SystemCall::FormatScientific => {
            Ok(system.give_text(real_text::scientific(operand(0).real(), operand(1).index())))
        }
        SystemCall::FormatFixed => {
            Ok(system.give_text(real_text::fixed(operand(0).real(), operand(1).index())))
        }
        SystemCall::ErrorText => Ok(system.give_text(error_text(value.int() as i32))),
        SystemCall::StandardStream => Ok(System::standard_stream(value.int())),
        SystemCall::Open => system.open(operand(0).string(), operand(1).int()),
        SystemCall::Read => system.read(operand(0).int(), operand(1).index()),
        SystemCall::IsReady => system.is_ready(value.int()),
        SystemCall::Write => system.write(operand(0).int(), operand(1).string()).map(done),
        SystemCall::WriteByte => system.write(operand(0).int(), &[operand(1).char()]).map(done),
        SystemCall::Seek => system.seek(operand(0).int(), operand(1).int(), operand(2).int()),
        SystemCall::IsTerminal => Ok(system.is_terminal(value.int()).into()),
        SystemCall::Flush => system.flush(value.int()).map(done),
        SystemCall::Close => system.close(value.int()).map(done),

        SystemCall::RunCommand => {
            system.flush_output();
            process::run_command(value.string())
        }
        SystemCall::Variable => {
            process::variable(value.string()).map(|text| system.give_text(text))
        }

        SystemCall::Clock => Ok(clock::read(value.int())),
        SystemCall::Sleep => {
            system.sleep(Duration::from_micros(value.int().cast_unsigned()));
            Ok(0)
        }
        SystemCall::LocalZone => {
            let (name, numbers) = clock::local_zone(value.int());
            system.numbers = numbers.into();
            Ok(system.give_text(name))
        }

        SystemCall::OpenDirectory => system.directories.open(value.string()),
        SystemCall::ReadDirectory => {
            system.directories.read(value.int()).map(|name| system.give_text(name))
        }
        SystemCall::RewindDirectory => system.directories.rewind(value.int()).map(done),
        SystemCall::CloseDirectory => system.directories.close(value.int()).map(done),
        SystemCall::ChangeDirectory => files::at(value.string(), env::set_current_dir).map(done),
        SystemCall::MakeDirectory => files::at(value.string(), fs::create_dir).map(done),
        SystemCall::RemoveDirectory => files::at(value.string(), fs::remove_dir).map(done),
        SystemCall::RemoveFile => files::at(value.string(), fs::remove_file).map(done),
        SystemCall::Rename => files::rename(operand(0).string(), operand(1).string()).map(done),
        SystemCall::ReadLink => {
            files::at(value.string(), fs::read_link).map(|path| system.give_path(path))
        }
        SystemCall::ResolvePath => {
            files::at(value.string(), fs::canonicalize).map(|path| system.give_path(path))
        }
        SystemCall::FileStatus => files::status(operand(0).string(), operand(1).int() != 0)
            .map(|numbers| system.numbers = numbers.into())
            .map(done),
        SystemCall::SetFileTime => files::set_time(operand(0).string(), operand(1).int()).map(done),
        SystemCall::CheckAccess => {
            files::check_access(operand(0).string(), operand(1).int()).map(done)
        }
        SystemCall::TemporaryFile => {
            files::at(value.string(), files::temporary).map(|path| system.give_path(path))
        }
    };
    Ok(Value::Int(result.unwrap_or_else(|errno| -i64::from(errno))))
}
