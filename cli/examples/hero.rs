//! A declaration, and the one line that makes it a command.

use savespec::checksum::Crc32;

#[savespec::format]
#[brw(little, magic = b"HERO")]
struct Hero {
    #[spec(len_of = name)]
    name_len: u8,
    name: String,
    gold: u32,
    #[spec(checksum = Crc32, over = ..)]
    crc: u32,
}

fn main() -> std::process::ExitCode {
    savespec_cli::Program::new("hero").format::<Hero>("hero", "hero's save").run()
}
