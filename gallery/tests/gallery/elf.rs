//! ELF files, judged by the `object` crate.

use object::{File, Object, ObjectSection, ObjectSegment, ObjectSymbol, SectionIndex};
use savespec::{Options, roundtrip};
use savespec_gallery::elf::Elf;

use crate::support::*;

#[derive(Debug, PartialEq)]
struct Section {
    name: String,
    address: u64,
    content: Vec<u8>,
}

#[derive(Debug, PartialEq)]
struct Symbol {
    name: String,
    address: u64,
    size: u64,
    section: Option<SectionIndex>,
}

/// What a linker or a loader takes from a file.
#[derive(Debug, PartialEq)]
struct Contents {
    sections: Vec<Section>,
    symbols: Vec<Symbol>,
    segments: Vec<(u64, u64)>,
}

/// These hold the names or their offsets, so renaming changes their bytes.
const NAME_TABLES: [&str; 3] = [".shstrtab", ".strtab", ".symtab"];

fn read_contents(file: &[u8]) -> Contents {
    let file = File::parse(file).unwrap();
    let sections = file.sections().map(|section| {
        let name = section.name().unwrap();
        let content = section.data().unwrap();
        let content = if NAME_TABLES.contains(&name) { Vec::new() } else { content.to_vec() };
        Section { name: name.to_owned(), address: section.address(), content }
    });
    let symbols = file.symbols().map(|symbol| Symbol {
        name: symbol.name().unwrap().to_owned(),
        address: symbol.address(),
        size: symbol.size(),
        section: symbol.section_index(),
    });
    Contents {
        sections: sections.collect(),
        symbols: symbols.collect(),
        segments: file.segments().map(|segment| segment.file_range()).collect(),
    }
}

#[test]
fn samples_round_trip() {
    for file in samples("elf") {
        assert_round_trip::<Elf>(&file);
    }
}

#[test]
fn a_symbol_can_get_a_longer_name() {
    let new_name = "a_greeting_with_a_much_longer_name";
    for file in samples("elf") {
        let mut expected = read_contents(&file);
        let symbol = expected.symbols.iter_mut().find(|symbol| symbol.name == "greeting");
        symbol.unwrap().name = new_name.into();

        let edited = with_text::<Elf>(&file, "greeting", new_name);
        assert_eq!(read_contents(&edited), expected);
    }
}

/// Several samples keep `.text` as the end of `.rela.text`, which must keep its name.
#[test]
fn a_section_can_get_a_longer_name() {
    let new_name = ".text.with.a.much.longer.name";
    for file in samples("elf") {
        let mut expected = read_contents(&file);
        let section = expected.sections.iter_mut().find(|section| section.name == ".text");
        section.unwrap().name = new_name.into();

        let edited = with_text::<Elf>(&file, ".text", new_name);
        assert_eq!(read_contents(&edited), expected);
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Elf>(&sample("elf/powerpc.o")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Elf>(&sample("elf/powerpc.o"));
}

/// Chance seldom makes the section that is said to hold the names a table, so most inputs give no value.
#[test]
fn generated_values_round_trip() {
    let inputs = roundtrip::inputs(1, 200);
    let generated = inputs.filter(|input| roundtrip::check_with::<Elf>(input, &Options::DEFAULT));
    assert!(generated.count() >= 20);
}
