//! The codes of the findings, which scripts rely on.

crate::codes::finding_codes! {
    /// Text follows the `end` line.
    AFTER_END = "after-end";
    /// The install time of the firmware was taken from the files.
    ASSUMED_FIRMWARE = "assumed-firmware";
    /// A value holds a CR from Windows line ends.
    CARRIAGE_RETURN = "carriage-return";
    /// The text does not have the checksum in its header.
    CHECKSUM = "checksum";
    /// A file holds nothing.
    EMPTY = "empty";
    /// The header of a file is damaged.
    HEADER = "header";
    /// The saber passes over a line.
    IGNORED_LINE = "ignored-line";
    /// A file is from another firmware, or its install time is damaged.
    INSTALL_TIME = "install-time";
    /// The `installed` line names another firmware.
    INSTALLED_LINE = "installed-line";
    /// The count of saves has overflowed.
    ITERATION = "iteration";
    /// The header gives an impossible length.
    LENGTH = "length";
    /// The text holds more than can be examined.
    LIMIT = "limit";
    /// A text editor changed the encoding or the line ends.
    MANGLED = "mangled";
    /// The saber reads another number than the text means.
    MISREAD_NUMBER = "misread-number";
    /// The text has no `end` line.
    NO_END = "no-end";
    /// The file has no presets.
    NO_PRESETS = "no-presets";
    /// A file is plain text, without a checksum.
    PLAIN = "plain";
    /// The saber refuses the text of a file.
    REFUSED_TEXT = "refused-text";
    /// A preset has more styles than the others.
    SURPLUS_STYLE = "surplus-style";
    /// A line without `=` makes the saber skip the next one.
    SWALLOWED_LINE = "swallowed-line";
    /// A file ends before its text does.
    TRUNCATED = "truncated";
    /// A key that is being set is not one that the firmware knows.
    UNKNOWN_KEY = "unknown-key";
    /// The checksum does not cover all the text that the saber reads.
    UNPROTECTED = "unprotected";
    /// The saber does not read this plain text.
    UNREAD_TEXT = "unread-text";
    /// A variation is not a number that the saber can hold.
    VARIATION = "variation";
    /// The file has a header, which version 6 cannot read.
    VERSION = "version";
    /// A path has a backslash or a drive letter.
    WINDOWS_PATH = "windows-path";
}
