//! The codes of the findings, which scripts rely on.

crate::codes::finding_codes! {
    /// A line follows the end of the game.
    AFTER_END = "after-end";
    /// A backup does not point to the backup before it.
    BACK_POINTER = "back-pointer";
    /// A line of input is empty, of no known kind, or misspelt.
    BAD_LINE = "bad-line";
    /// An editor put a byte-order mark in front of the file.
    BYTE_ORDER_MARK = "byte-order-mark";
    /// The clock of a state is not the sum of the time lines before it.
    CLOCK = "clock";
    /// Typed text is stored in a form that the game cannot replay.
    COMPRESSED_TEXT = "compressed-text";
    /// Lines end in CR LF.
    CRLF = "crlf";
    /// A diff gives a state that does not have its checksum.
    DIFF_CHECKSUM = "diff-checksum";
    /// A diff cannot be applied to the state before it.
    DIFF_COMMAND = "diff-command";
    /// A diff ends without a checksum.
    DIFF_PLAIN_EOF = "diff-plain-eof";
    /// Bytes follow the end of a diff.
    DIFF_TRAILING_BYTES = "diff-trailing-bytes";
    /// A backup is of another game than the one before it.
    FOREIGN_STATE = "foreign-state";
    /// A line of the header is not as the game writes it.
    HEADER = "header";
    /// The first backup does not point to the latest one.
    HINT = "hint";
    /// Lines end in CR alone.
    LINE_ENDS = "line-ends";
    /// A line is of another kind than the one that is due.
    LINE_ORDER = "line-order";
    /// The player's name is longer than the game allows.
    LONG_NAME = "long-name";
    /// Further findings of one code are not listed.
    MORE = "more";
    /// The first line after the header is not a backup.
    NO_FIRST_BACKUP = "no-first-backup";
    /// The log holds no complete state.
    NO_STATE = "no-state";
    /// The file ends in zero bytes.
    NUL_TAIL = "nul-tail";
    /// The base64 or the compression of a state line is damaged.
    PAYLOAD = "payload";
    /// A backup is not compressed.
    PLAIN_BACKUP = "plain-backup";
    /// The start time in line 3 is not that in the first state.
    START_TIME = "start-time";
    /// The status in line 1 does not agree with the end of the log.
    STATUS = "status";
    /// Line 2 has the wrong length.
    SUMMARY_LENGTH = "summary-length";
    /// The file ends inside its header.
    TORN_HEADER = "torn-header";
    /// The file ends inside a line.
    TORN_TAIL = "torn-tail";
    /// The header of a second log follows the first.
    TWO_GAMES = "two-games";
    /// An editor saved the log as UTF-16.
    UTF16 = "utf16";
}
