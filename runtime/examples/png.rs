//! PNG's chunk layer, and all that comes of declaring it.
//!
//! `cargo run --example png -- PICTURE.png FOLDER`

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use savespec::checksum::Crc32;
use savespec::render::{Explainer, Reference, Style, kaitai};
use savespec::{Format, Text, json, roundtrip};

/// A PNG picture.
#[savespec::format]
#[brw(magic = b"\x89PNG\r\n\x1a\n")]
#[derive(Debug, PartialEq)]
struct Png {
    chunks: Vec<Chunk>,
}

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
struct Chunk {
    /// The four letters that name the chunk are not counted.
    #[spec(len_of = body, bias = 4)]
    length: u32,
    body: Body,
    #[spec(checksum = Crc32, over = body)]
    crc: u32,
}

#[savespec::format]
#[brw(big)]
#[derive(Debug, PartialEq)]
enum Body {
    /// The size and the kind of the picture.
    #[brw(magic = b"IHDR")]
    Header { width: u32, height: u32, depth: u8, colour: u8, methods: [u8; 3] },
    /// A remark.
    #[brw(magic = b"tEXt")]
    Text {
        #[spec(until = 0, suffix = b"\0", max_len = 79)]
        keyword: Text,
        text: Text,
    },
    Other {
        #[spec(size = 4)]
        kind: Text,
        data: Vec<u8>,
    },
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, picture, folder] = &std::env::args_os().map(PathBuf::from).collect::<Vec<_>>()[..]
    else {
        return Err("give a PNG file, and a folder for the results".into());
    };
    let bytes = fs::read(picture)?;
    fs::create_dir_all(folder)?;
    print!("{}", Explainer::to_string::<Png>(Style::Text(8), &bytes));
    fs::write(folder.join("png.html"), Explainer::to_string::<Png>(Style::Page, &bytes))?;
    fs::write(folder.join("spans.json"), Explainer::to_string::<Png>(Style::Json, &bytes))?;
    fs::write(folder.join("png.md"), Reference::new("PNG").with::<Png>().to_string())?;
    fs::write(folder.join("png.ksy"), kaitai::<Png>("png")?)?;

    let dump = json::dump("png", &Png::from_bytes(&bytes)?);
    fs::write(
        folder.join("edited.png"),
        json::build::<Png>("png", dump.replace("a draft", "the final picture").as_bytes())?,
    )?;
    fs::write(folder.join("png.json"), dump)?;

    roundtrip::seeded::<Png>(1, 200);
    Ok(())
}
