//! The primitives that reach the operating system.

use super::primitive::named;

named! {
    /// Services of the runtime, each exported there as `cexl_` and its name.
    ///
    /// None allocates. One that gives text leaves it in a buffer and returns its length, and
    /// `take_text` copies it out. One that gives several numbers leaves them for `take_number`.
    /// One that can fail returns a negated error number. Times are in microseconds.
    SystemCall {
        /// Fills a `char array` of the length last returned.
        TakeText = "take_text",
        /// The number at an index among those last given.
        TakeNumber = "take_number",
        /// Counts the program's name, which is argument 0.
        ArgumentCount = "argument_count",
        /// Gives text.
        Argument = "argument",
        /// `(finite real, decimals)`: text as from C's `%.*e`.
        FormatScientific = "format_scientific",
        /// `(finite real, decimals)`: text as from C's `%.*f`.
        FormatFixed = "format_fixed",
        /// Of a string such as `-12.5e-3`, which must be well formed.
        ParseReal = "parse_real",
        /// The stream for 0 (input), 1 (output) or 2 (errors).
        StandardStream = "standard_stream",
        /// `(path, mode)`, where the mode is 0 to read, 1 to write, 2 to append: a stream.
        Open = "open_stream",
        /// `(stream, limit)`: the next text, which is empty at the end. Flushes the output first.
        Read = "read",
        /// 1 if a read would not wait, and else 0.
        IsReady = "is_ready",
        /// `(stream, string)`. Only the error stream is unbuffered. It flushes the output first.
        Write = "write",
        /// `(stream, char)`
        WriteByte = "write_byte",
        Flush = "flush",
        /// `(flushed stream, offset, origin)`, from 0 the start, 1 here or 2 the end: the position.
        Seek = "seek",
        /// 1 or 0.
        IsTerminal = "is_terminal",
        /// The stream must not be used again.
        Close = "close",
        /// Of a positive error number: text.
        ErrorText = "error_text",
        /// `(file or "", reason)`: for the report of an `Io` or a `SysErr` that nothing handles.
        NoteFailure = "note_failure",
        /// Flushes every stream and ends the program with a status.
        Exit = "exit",

        /// Flushes the output and runs a shell command: its status, or 128 plus its fatal signal.
        RunCommand = "run_command",
        /// Gives the text of an environment variable, or fails.
        Variable = "variable",

        /// The time by clock 0 (since 1970), 1 (steady), 2 (user CPU) or 3 (system CPU).
        Clock = "clock",
        /// Flushes the output, and waits for a positive time.
        Sleep = "sleep",
        /// At so many seconds since 1970, gives the local zone's name as text, and two numbers: its
        /// seconds east of UTC, and 1 in summer time or else 0.
        LocalZone = "local_zone",

        /// Of a path: a directory, for the next three.
        OpenDirectory = "open_directory",
        /// Gives the next name, which is empty at the end.
        ReadDirectory = "read_directory",
        RewindDirectory = "rewind_directory",
        /// The directory must not be used again.
        CloseDirectory = "close_directory",
        ChangeDirectory = "change_directory",
        MakeDirectory = "make_directory",
        RemoveDirectory = "remove_directory",
        RemoveFile = "remove_file",
        /// `(old path, new path)`
        Rename = "rename",
        /// Gives text.
        ReadLink = "read_link",
        /// Gives the absolute path without links.
        ResolvePath = "resolve_path",
        /// `(path, 1 to follow a last link or else 0)`: gives the numbers of the device, the inode,
        /// the mode, the size and the time of modification.
        FileStatus = "file_status",
        /// `(path, time)`, of both access and modification.
        SetFileTime = "set_file_time",
        /// `(path, sum)` of 4 to read, 2 to write and 1 to execute. Fails unless all are allowed.
        CheckAccess = "check_access",
        /// Makes an empty file, and gives its path: this one and six more characters.
        TemporaryFile = "temporary_file",
    }
}
