//! The codes of the findings, which scripts rely on.

crate::codes::finding_codes! {
    /// The damage has a pattern that comes from reading a cartridge badly.
    BAD_DUMP = "bad-dump";
    /// A block of a save does not have its CRC-16.
    BLOCK_CHECKSUM = "block-checksum";
    /// A save needs a block that the file ends before.
    BLOCK_MISSING = "block-missing";
    /// The links between the blocks of a save are broken.
    CHAIN = "chain";
    /// The blocks of a save hold fewer bytes than its header says.
    CHAIN_LENGTH = "chain-length";
    /// A save has more blocks than it needs.
    CHAIN_SURPLUS = "chain-surplus";
    /// The container of the save does not have the usual checksum.
    CONTAINER_CHECKSUM = "container-checksum";
    /// The save is in the layout from before agb released the format.
    DRAFT = "draft";
    /// The game takes an older header of a slot for the newest.
    GENERATION = "generation";
    /// The first block is damaged.
    GLOBAL_HEADER = "global-header";
    /// Bytes of unknown meaning come before the medium.
    LEADING_BYTES = "leading-bytes";
    /// The file fits several kinds of chip.
    MEDIUM_UNKNOWN = "medium-unknown";
    /// The newest save of a slot is damaged, and an older one is left.
    OLDER_SAVE = "older-save";
    /// A save does not have its CRC-32.
    SAVE_CHECKSUM = "save-checksum";
    /// Two saves use the same block.
    SHARED_BLOCK = "shared-block";
    /// The number of slots does not fit the chip.
    SLOT_COUNT = "slot-count";
    /// The header of a slot is damaged.
    SLOT_HEADER = "slot-header";
    /// No save of a slot can be read.
    SLOT_LOST = "slot-lost";
    /// A header names a slot that the game does not have.
    SLOT_NUMBER = "slot-number";
    /// The header that is not in use is damaged.
    SPARE_HEADER = "spare-header";
    /// The medium has changed, and the signature in the header of the 3DS has not.
    STALE_SIGNATURE = "stale-signature";
    /// A replaced header leads to damage for which the game refuses the chip.
    SUPERSEDED_HEADER = "superseded-header";
    /// The file is shorter than its chip.
    TRUNCATED = "truncated";
    /// A slot has a second header, as after a power cut.
    TWO_HEADERS = "two-headers";
    /// The bytes of each EEPROM word are reversed.
    WORD_ORDER = "word-order";
}
