//! Prints each format's Kaitai export with its samples, or why there is none, as one line of JSON.
//!
//! `checks/kaitai.test.js` gives these to the real Kaitai compiler.

use std::path::Path;
use std::{fs, io};

use savespec::Format;
use savespec::json::Value;
use savespec::render::{Explainer, Style, kaitai};
use savespec_gallery::{
    elf, gzip, ipv4, midi, nbt, png, pokemon3, ps1, region, tar, ubootenv, zip,
};

fn main() -> io::Result<()> {
    print_case::<elf::Elf>("elf")?;
    print_case::<gzip::Gzip>("gzip")?;
    print_case::<ipv4::Packet>("ipv4")?;
    print_case::<midi::Midi>("midi")?;
    print_case::<nbt::Nbt>("nbt")?;
    print_case::<png::Png>("png")?;
    print_case::<pokemon3::Save>("pokemon3")?;
    print_case::<ps1::Card>("ps1")?;
    print_case::<region::RegionFile>("region")?;
    print_case::<tar::Tar>("tar")?;
    print_case::<ubootenv::Image>("ubootenv")?;
    print_case::<zip::Zip>("zip")
}

fn print_case<T: Format>(name: &str) -> io::Result<()> {
    let mut case = Value::from_iter([("name", name)]);
    match kaitai::<T>(name) {
        Ok(ksy) => {
            case["ksy"] = ksy.into();
            case["samples"] = samples::<T>(name)?.into();
        }
        Err(refusal) => case["refusal"] = refusal.to_string().into(),
    }
    println!("{case}");
    Ok(())
}

/// The bytes of each sample, and what we read from them.
fn samples<T: Format>(name: &str) -> io::Result<Vec<Value>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(name);
    let mut samples = Vec::new();
    for entry in fs::read_dir(folder)? {
        let bytes = fs::read(entry?.path())?;
        samples.push(Value::from_iter([
            ("hex", hex::encode(&bytes)),
            ("explanation", Explainer::to_string::<T>(Style::Json, &bytes)),
        ]));
    }
    Ok(samples)
}
