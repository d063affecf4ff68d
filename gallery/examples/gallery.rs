//! The whole command for the twelve formats of the gallery.

use savespec_cli::Program;
use savespec_gallery::{
    elf, gzip, ipv4, midi, nbt, png, pokemon3, ps1, region, tar, ubootenv, zip,
};

fn main() -> std::process::ExitCode {
    Program::new("gallery")
        // Most NBT files are gzip files too, so NBT is asked first.
        .format::<nbt::Nbt>("nbt", "Minecraft NBT file")
        .format::<gzip::Gzip>("gzip", "gzip file")
        .format::<tar::Tar>("tar", "tar archive")
        .format::<zip::Zip>("zip", "ZIP archive")
        .format::<elf::Elf>("elf", "ELF file")
        .format::<png::Png>("png", "PNG picture")
        .format::<midi::Midi>("midi", "MIDI file")
        .format::<pokemon3::Save>("pokemon3", "Pokémon save of the third generation")
        .format::<ps1::Card>("ps1", "PlayStation memory card")
        .format::<ubootenv::Image>("ubootenv", "U-Boot environment")
        .format::<ipv4::Packet>("ipv4", "IPv4 packet")
        .format::<region::RegionFile>("region", "Minecraft region file")
        .run()
}
