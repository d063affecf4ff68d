//! Repairs, judged by `agb_save` and by the files that the damaged ones were made from.

use savespec::Limits;
use savespec::save::{SaveFormat, Source};
use savespec_formats::agb::{Agb, Store};
use savespec_snapshots::agb::Program::Reference;
use savespec_snapshots::case;

use crate::*;

#[test]
fn every_image_repairs_to_one_that_the_reference_reads() {
    each_image(
        |_| true,
        |case, file| {
            let mut image = Image::from_bytes(file, None).unwrap();
            let (before, survey) = (seen(&image), image.check().unwrap());
            let is_cut = !case.expect["container"]["truncate_to"].is_null();
            let repair = if is_cut { Image::repair_accepting_loss } else { Image::repair };
            let account = repair(&mut image, None, None).unwrap();
            assert!(
                image.check().unwrap().is_sound(),
                "{account:?}: {:?}",
                image.check().unwrap().findings
            );
            assert!(!survey.is_sound() || seen(&image) == before);
            assert_eq!(image.clone().repair(None, None).unwrap(), Default::default());

            image.set_draft(false).unwrap();
            let after = Reference.see(image.medium(), identity(&case.expect));
            assert_eq!(after, seen(&image));
            assert!(
                before
                    .iter()
                    .zip(&after)
                    .all(|(before, after)| !matches!(before, Seen::Save(..)) || before == after)
            );
            if let (Some(origin), true) =
                (case.expect["from"].as_str(), case.name.contains("flip-"))
            {
                assert_eq!(
                    after,
                    seen(&Image::from_bytes(&read(case.folder.join(origin)), None).unwrap()),
                    "{account:?}"
                );
            }
        },
    );
}

#[test]
fn any_single_flipped_bit_loses_nothing() {
    for (name, step) in
        [("eeprom512-filled", 1), ("eeprom8k-long-meta", 37), ("flash64k-filled", 1009)]
    {
        let (image, _) = recorded(name);
        let (file, whole) = (image.to_bytes().unwrap(), seen(&image));
        for bit in (0..file.len() * 8).step_by(step) {
            let mut damaged = file.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let mut image = Image::from_bytes(&damaged, None).unwrap();
            let account = image.repair(None, None).unwrap();
            assert!(
                account.lost.is_empty()
                    && seen(&image) == whole
                    && image.check().unwrap().is_sound(),
                "{name}, bit {bit}: {account:?}"
            );
        }
    }
}

#[test]
fn a_ruined_global_header_needs_the_identity() {
    let (whole, expect) = recorded("sram32k-filled");
    let mut file = whole.to_bytes().unwrap();
    file[..128].fill(0xff);
    let mut image = Image::from_bytes(&file, None).unwrap();
    assert!(image.repair(None, None).unwrap_err().message().contains("--slots 3"));
    image.repair(Some(identity(&expect).game_id), Some(3)).unwrap();
    assert_eq!(image.medium(), whole.medium());
}

/// A save low on the chip suggests a smaller one, and only the damaged header tells otherwise.
#[test]
fn a_flipped_header_still_tells_the_size_of_the_chip() {
    let mut whole = Image::new(Chip::Sram32k, Identity::new([7; 32], 2)).unwrap();
    let fill = |store: &mut Store<Memory>| {
        store.write_bytes(0, &[1; 120 * 196], &[])?;
        store.write_bytes(1, &[2; 100], &[])
    };
    whole.change(fill).unwrap();
    for header in 1..4 {
        let mut file = whole.to_bytes().unwrap();
        file[header * 128] ^= 1;
        file[100 * 128] ^= 1;
        file[200 * 128] ^= 1;
        let mut image = Image::from_bytes(&file, None).unwrap();
        let account = image.repair(None, None).unwrap();
        assert_eq!(seen(&image), seen(&whole), "block {header}: {account:?}");
    }
}

#[test]
fn one_repair_is_enough_for_a_cut_file_with_damaged_headers() {
    let mut agb = Agb::default();
    agb.accept_loss = true;
    let mut whole = Image::new(Chip::Eeprom8k, Identity::new([7; 32], 1)).unwrap();
    whole.change(|store| (0..2).try_for_each(|_| store.write_bytes(0, &[1; 100], &[]))).unwrap();
    for flips in 0..4 {
        let mut file = whole.to_bytes().unwrap()[..1300].to_vec();
        (file[128], file[256]) = (file[128] ^ flips & 1, file[256] ^ flips & 2);
        let once = agb.repair(&Source::memory(file), &Limits::DEFAULT).unwrap();
        let repaired = once.files[0].content.as_ref().unwrap();
        let twice = agb.repair(repaired, &Limits::DEFAULT).unwrap();
        assert!(!twice.files[0].is_changed, "{:?}, and then {:?}", once.done, twice.done);
    }
}

#[test]
fn small_damage_gives_back_the_original() {
    for (name, base) in [
        ("flash-headers-flipped", "flash64k-filled"),
        ("two-bits", "sram32k-filled"),
        ("data-kind-byte", "sram32k-filled"),
    ] {
        let mut image = Image::from_bytes(&read(case(&format!("agb/{name}.sav"))), None).unwrap();
        let account = image.repair(None, None).unwrap();
        assert!(image.medium() == recorded(base).0.medium(), "{name}: {account:?}");
    }
}

#[test]
fn a_save_of_metadata_alone_is_restored_too() {
    let mut image = Image::from_bytes(&read(case("agb/metadata-only-padding.sav")), None).unwrap();
    assert!(image.repair(None, None).unwrap().lost.is_empty());
    assert_eq!(seen(&image), [Seen::Save(Vec::new(), vec![0x11])]);
}
