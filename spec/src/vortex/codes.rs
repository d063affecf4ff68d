//! The codes of the findings, which scripts rely on.

crate::codes::finding_codes! {
    /// The save's version had two tables of default arguments.
    AMBIGUOUS_DEFAULTS = "ambiguous-defaults";
    /// A slot that is in use is blank or erased.
    BLANK_SLOT = "blank-slot";
    /// The brightness is 0.
    BRIGHTNESS = "brightness";
    /// The device cannot take the save as it is.
    DEVICE = "device";
    /// The flag for a hash that is out of date is set.
    DIRTY = "dirty";
    /// The file holds nothing.
    EMPTY = "empty";
    /// The file's name says that it is of another kind.
    EXTENSION = "extension";
    /// A mode has patterns for LEDs that it does not have.
    LOST_LEDS = "lost-leds";
    /// A pattern for one LED stands in the place of one for all, or the reverse.
    MISPLACED_PATTERN = "misplaced-pattern";
    /// The modes and the device do not agree on the number of LEDs.
    MIXED_LEDS = "mixed-leds";
    /// The header counts more modes than the device holds.
    MODE_COUNT = "mode-count";
    /// A mode has no LEDs.
    NO_LEDS = "no-leds";
    /// The save has no modes.
    NO_MODES = "no-modes";
    /// Today's engine plays the modes with another timing.
    OLD_DEFAULTS = "old-defaults";
    /// The storage is in the layout of an older firmware.
    OLD_LAYOUT = "old-layout";
    /// The dump ends before the storage does.
    PARTIAL = "partial";
    /// A mode has the pattern id that means none.
    PATTERN = "pattern";
    /// Bytes follow the last mode.
    REST = "rest";
    /// The size of a stream is not that which its hash covers.
    SIZE = "size";
    /// A pattern stores arguments that it does not have.
    SURPLUS_ARGUMENTS = "surplus-arguments";
    /// Bytes of an older file follow the stream.
    TAIL = "tail";
    /// The engine's own tools refuse a file of this length.
    TOO_LONG_FOR_TOOLS = "too-long-for-tools";
    /// The file ends inside its stream.
    TRUNCATED = "truncated";
    /// Flags are set that no engine writes.
    UNKNOWN_FLAGS = "unknown-flags";
    /// A mode has a pattern that we do not know.
    UNKNOWN_PATTERN = "unknown-pattern";
    /// The version is newer than any that we know.
    VERSION = "version";
}
