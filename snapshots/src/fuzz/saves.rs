//! The three small formats. The last byte of an input picks a command, and whether checksums are set right.

use savespec::checksum::Checksum;
use savespec::storage::{Geometry, Memory};
use savespec_formats::agb::layout::Crc16;
use savespec_formats::agb::{Identity, Image};
use savespec_formats::proffie::{Content, Dialect, Firmware, Pair, Side};
use savespec_formats::vortex::layout::Djb2;
use savespec_formats::vortex::{self, Defaults, Device, Document, text};

use super::dumps;
use super::files::exercise;
use crate::agb::{Action, Program, Seen, slots_of};

const RESEAL: u8 = 0x80;

fn with_choices(files: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    files
        .into_iter()
        .zip([0, 1, 2].into_iter().cycle())
        .map(|(file, choice)| [file, vec![RESEAL | choice]].concat())
        .collect()
}

/// Any bytes as a medium: a save into one slot changes no other, and a repair keeps every save.
pub fn agb_image(data: &[u8]) {
    let Some((&choice, file)) = data.split_last() else { return };
    let mut file = file.to_vec();
    for block in file.chunks_exact_mut(128).filter(|block| choice & RESEAL != 0 && block[1] != 0xff)
    {
        let crc = Crc16::compute(&block[2..]);
        block[..2].copy_from_slice(&crc.to_le_bytes());
    }
    exercise(crate::format("agb"), &file, choice);
    let Ok(mut image) = Image::from_bytes(&file, None) else { return };
    let before = slots_of(&mut image.slots().unwrap());
    if image.repair(Some([0; 32]), None).is_ok() {
        let after = slots_of(&mut image.slots().unwrap());
        assert!(
            before
                .iter()
                .zip(&after)
                .all(|(before, after)| !matches!(before, Seen::Save(..)) || before == after)
        );
    }

    let identity =
        image.identity().filter(|identity| identity.slots < 8).unwrap_or(Identity::new([0; 32], 1));
    let mut medium = Memory::holding(Geometry::new(file.len().max(2048)), file);
    let mut expected = Program::Ours.see(&medium, identity);
    if Program::Ours
        .run(&mut medium, identity, &[Action::Write(0, vec![1; 130], vec![2; 9])])
        .is_ok()
    {
        expected[0] = Seen::Save(vec![1; 130], vec![2; 9]);
        let is_kept = |(before, after): (&Seen, Seen)| {
            matches!(before, Seen::Older(..) | Seen::Damaged) || *before == after
        };
        assert!(expected.iter().zip(Program::Ours.see(&medium, identity)).all(is_kept));
    }
}

pub(super) fn agb_seeds() -> Vec<Vec<u8>> {
    let containers =
        ["rzip.srm", "nocash.sav", "retron-eeprom.sav", "mgba-eeprom.sps", "gameshark-eeprom.gsv"];
    let wrapped =
        containers.map(|name| [crate::read(crate::case(&format!("agb/{name}"))), vec![0]].concat());
    [with_choices(dumps("agb", 8192)), wrapped.into()].concat()
}

const BETWEEN_FILES: &[u8] = b"\xa5\xa5\xa5";

/// Any two files as a pair: whatever is saved or repaired, the firmware then loads it.
pub fn proffie_pair(data: &[u8]) {
    let Some((&choice, bytes)) = data.split_last() else { return };
    let split = bytes.windows(BETWEEN_FILES.len()).position(|window| window == BETWEEN_FILES);
    let (ini, tmp) = split.map_or((bytes, None), |at| {
        (&bytes[..at], Some(bytes[at + BETWEEN_FILES.len()..].to_vec()))
    });
    exercise(crate::format("proffie"), ini, choice % 2);

    let mut firmware = Firmware::strict("Mar 14 2025 09:26:53");
    (firmware.keeps, firmware.is_version_6) = (choice & 8 != 0, choice & 0x70 == 0x70);
    let mut pair = Pair::new(Dialect::of(bytes), Some(ini.into()).filter(|_| !ini.is_empty()), tmp);
    let is_sound =
        |pair: &Pair| !pair.check(&firmware).iter().any(|(_, finding)| finding.is_error());
    if choice & 2 != 0 {
        if pair.repair(&firmware, (choice & 4 != 0).then_some(Side::Ini)).is_ok() {
            assert!(is_sound(&pair), "{:?}", pair.check(&firmware));
        }
    } else if let Ok(mut content) = Content::from_text(ini, Dialect::of(bytes)) {
        if let Some((key, value)) =
            String::from_utf8_lossy(ini).lines().last().and_then(|line| line.split_once('='))
        {
            let _ = content.set(key, value);
        }
        if if choice & 4 == 0 {
            pair.save(&content, &firmware)
        } else {
            pair.unlock(&content, &firmware)
        }
        .is_ok()
        {
            let loaded = pair.load(&firmware).expect("something to load").content;
            let entries = loaded.entries();
            // The firmware's parser cannot reach every last bit of a float.
            let is_near = |((key, ours), (other, theirs)): (&(String, f32), &(String, f32))| {
                key == other && (ours - theirs).abs() <= ours.abs() * 1e-5 + 1e-30
            };
            let is_kept = |entry: &(String, savespec::Text)| {
                entry.1.is_empty() || !content.values.is_empty() || entries.contains(entry)
            };
            assert!(
                content.values.len() == loaded.values.len()
                    && content.values.iter().zip(&loaded.values).all(is_near),
                "{content:?} became {loaded:?}"
            );
            assert!(content.entries().iter().all(is_kept), "{content:?} became {loaded:?}");
        }
    }
}

pub(super) fn proffie_seeds() -> Vec<Vec<u8>> {
    let files: Vec<_> = dumps("proffie", 4200)
        .into_iter()
        .map(|file| file[..file.len().min(1100)].to_vec())
        .collect();
    let pairs = files.windows(2).step_by(3).map(|pair| pair.join(BETWEEN_FILES));
    with_choices(pairs.chain(files.iter().step_by(2).cloned()).collect())
}

/// Any bytes as a file, a dump as text, JSON or a link. What is read converts without loss.
pub fn vortex_file(data: &[u8]) {
    let Some((&choice, file)) = data.split_last() else { return };
    let import = |text: &[u8]| text::import(text, &Default::default());
    if let Ok(imported) = import(file) {
        let links: Vec<_> =
            imported.save.modes.iter().map(|mode| text::link(mode, Defaults::New)).collect();
        assert_eq!(import(links.join("\n").as_bytes()).unwrap().save.modes, imported.save.modes);
    }
    let mut file = file.to_vec();
    if let Some((header, payload)) =
        file.split_first_chunk_mut::<12>().filter(|_| choice & 0xc0 == RESEAL)
    {
        header[..4].copy_from_slice(&(payload.len() as u32).to_le_bytes());
        header[8..].copy_from_slice(&Djb2::compute(payload).to_le_bytes());
    }
    exercise(crate::format("vortex"), &file, choice);
    let Ok(save) = Document::from_bytes(&file).and_then(|document| document.save()) else { return };
    let exported = |save: &vortex::Save| text::save_json(save, Defaults::New)["modes"].take();
    if let Ok(imported) = import(exported(&save).to_string().as_bytes()) {
        assert_eq!(exported(&imported.save), exported(&save));
    }
    for image in Device::ALL.iter().filter_map(|device| vortex::Image::new(*device, &save).ok()) {
        assert_eq!(Document::from_bytes(image.bytes()).unwrap().save().unwrap().modes, save.modes);
    }
}

pub(super) fn vortex_seeds() -> Vec<Vec<u8>> {
    let intel = b":110000000500000000000000 8e301108010000b90f4a\n:00000001FF\n"
        .iter()
        .copied()
        .filter(|&byte| byte != b' ')
        .collect();
    let files: Vec<_> = dumps("vortex", 3500).into_iter().chain([intel]).collect();
    let untouched = files.iter().map(|file| [&file[..], &[2]].concat()).collect();
    [untouched, with_choices(files)].concat()
}
