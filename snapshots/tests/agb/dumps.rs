//! Bad dumps of good cartridges: telling them from bad saves, and merging them.

use savespec::ErrorKind;
use savespec_formats::Account;
use savespec_snapshots::case;

use crate::*;

fn of_case(name: &str) -> Image {
    Image::from_bytes(&read(case(&format!("agb/{name}.sav"))), None).unwrap()
}

fn merged(dumps: &[Vec<u8>]) -> savespec::Result<Image> {
    let mut images: Vec<_> = dumps.iter().map(|it| Image::from_bytes(it, None).unwrap()).collect();
    let mut first = images.remove(0);
    first.merge(&images, &mut Account::default()).map(|()| first)
}

#[test]
fn a_bad_dump_is_named_and_repaired_only_on_request() {
    for (name, sign) in [
        ("half-dump", "lacks its last 16,384 bytes"),
        ("offset-past-end", "lacks its last 512 bytes"),
        ("bank-not-switched", "first 65,536 bytes come twice"),
        ("stuck-line", "bit 7 is 1 in every byte"),
    ] {
        let mut image = of_case(name);
        let refusal = image.repair(None, None).unwrap_err();
        assert!(
            refusal.message().contains(sign) && refusal.message().contains("again"),
            "{refusal}"
        );
        assert_eq!(image, of_case(name));
        let account = image.repair_accepting_loss(Some([1; 32]), Some(3)).unwrap();
        assert!(image.check().unwrap().is_sound() && !account.lost.is_empty(), "{name}");
    }
}

#[test]
fn noisy_dumps_merge_into_the_cartridge() {
    let mut random = fastrand::Rng::with_seed(1);
    // With three dumps hardly a block is good in any of them.
    for (name, dumps, errors) in
        [("sram32k-filled", 2, 200), ("sram32k-filled", 3, 900), ("flash64k-filled", 2, 30)]
    {
        let (base, _) = recorded(name);
        let dump = |_| {
            let mut file = base.to_bytes().unwrap();
            // The first dump must still be known for what it is.
            let places: Vec<_> = (0..errors).map(|_| random.usize(14..file.len())).collect();
            places.into_iter().for_each(|place| file[place] ^= random.u8(1..));
            file
        };
        let image = merged(&(0..dumps).map(dump).collect::<Vec<_>>()).unwrap();
        assert_eq!(seen(&image), seen(&base), "{name}, {dumps} dumps");
        assert!(image.check().unwrap().is_sound());
    }
}

#[test]
fn bad_dumps_fill_each_others_gaps() {
    let base = recorded("sram32k-filled").0.to_bytes().unwrap();
    let other_line = base.iter().map(|byte| byte & !4).collect();
    let stuck = read(case("agb/stuck-line.sav"));
    assert!(merged(&[stuck, other_line]).unwrap().to_bytes().unwrap() == base);

    let mut bad_start = base.clone();
    bad_start[130..600].fill(0x55);
    let half = read(case("agb/half-dump.sav"));
    assert!(merged(&[half, bad_start]).unwrap().to_bytes().unwrap() == base);

    let base = recorded("flash128k-filled").0.to_bytes().unwrap();
    let unswitched = read(case("agb/bank-not-switched.sav"));
    assert!(merged(&[unswitched, base.clone()]).unwrap().to_bytes().unwrap() == base);
}

#[test]
fn dumps_of_different_times_are_not_merged() {
    let (mut image, _) = recorded("sram32k-filled");
    let earlier = image.to_bytes().unwrap();
    image.change(|store| store.write_bytes(0, b"later", b"")).unwrap();
    let refusal = merged(&[earlier, image.to_bytes().unwrap()]).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Inconsistent);
}
