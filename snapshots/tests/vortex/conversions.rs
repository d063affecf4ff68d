//! Text forms, images and old versions.

use savespec::ErrorKind;
use savespec_formats::Account;
use savespec_formats::vortex::{Defaults, Device, Image, Mode, Pattern};

use crate::*;

fn imported(text: &[u8]) -> savespec::Result<text::Imported> {
    text::import(text, &Default::default())
}

#[test]
fn the_engines_json_imports_to_the_engines_payload() {
    let is_current = |case: &Case| {
        is_accepted_original(case)
            && case.expect["stream"]["payload"]
                .as_str()
                .is_some_and(|payload| payload.starts_with("0105"))
    };
    each_file(is_current, |case, document| {
        let imported = imported(verdict(&case.expect).to_string().as_bytes()).unwrap();
        assert_eq!(imported.is_mode, document.is_mode());
        let file = if imported.is_mode {
            imported.save.modes[0].to_file(imported.save.header.version)
        } else {
            imported.save.to_file()
        };
        let payload = savespec_snapshots::format("vortex")
            .extract(&Source::memory(file.unwrap()), &Limits::DEFAULT)
            .unwrap()
            .bytes;
        assert_eq!(case.expect["stream"]["payload"], hex::encode(payload));
    });
}

#[test]
fn sparse_modes_stay_on_their_leds_and_links_go_both_ways() {
    let import = |name: &str| imported(&read(dump("vortex").join(name))).unwrap().save.modes;
    assert_eq!(
        import("json-sparse.json"),
        recorded("layout-10-sparse.vtxmode").save().unwrap().modes
    );
    let modes = recorded("layout-03-multi-singles.vtxmode").save().unwrap().modes;
    assert_eq!(import("share-link.txt"), modes);
    let link = text::link(&modes[0], Defaults::New);
    let wrapped = format!("<{}\r\n{}>\n{link}", &link[..70], &link[70..]);
    assert_eq!(imported(wrapped.as_bytes()).unwrap().save.modes, [&modes[..], &modes].concat());
    assert!(imported(&link.as_bytes()[..link.len() - 8]).is_err());
}

#[test]
fn a_listing_gives_each_led_its_pattern() {
    let pattern =
        |id| format!(r#"{{"data":{{"pattern_id":{id},"colorset":["0xff0000"],"args":[9]}}}}"#);
    let listing = format!(
        r#"{{"data":[{{"deviceType":"Handle","flags":10,"patternSets":[{},{}],"ledPatternOrder":[1,0,1]}}]}}"#,
        pattern(0),
        pattern(4)
    );
    let [strobe, dops] = ["strobe", "dops"]
        .map(|name| Pattern::new(name, &[[255, 0, 0]]).unwrap().with_arguments(&[9]).ok());
    assert_eq!(
        imported(listing.as_bytes()).unwrap().save.modes,
        [Mode::new(None, vec![dops.clone(), strobe, dops]).unwrap()]
    );
    assert_eq!(
        imported(listing.replace("[1,0,1]", "[1,2]").as_bytes()).unwrap_err().path(),
        "data[0].ledPatternOrder[1]"
    );
}

#[test]
fn a_save_becomes_the_image_that_the_firmware_writes() {
    for (device, name) in
        [(Device::Gloves, "gloves"), (Device::Handle, "handle"), (Device::Orbit, "orbit")]
    {
        let save = recorded(&format!("factory-{name}-1.5.vortex")).save().unwrap();
        assert!(
            Image::new(device, &save).unwrap().bytes()
                == recorded(&format!("{name}-1.5-factory.bin")).bytes(),
            "{name}"
        );
    }
    let factory = recorded("duo-1.5-factory.bin");
    assert_eq!(
        Image::new(Device::Duo, &factory.save().unwrap()).unwrap().bytes()[27..255],
        factory.bytes()[27..255]
    );
    for old in
        ["duo-1.1-spills.bin", "duo-1.2-random.bin"].map(|name| recorded(name).save().unwrap())
    {
        let image = Document::from_bytes(Image::new(Device::Duo, &old).unwrap().bytes()).unwrap();
        assert!(image.check(None).is_empty() && image.save().unwrap().modes == old.modes);
    }
}

#[test]
fn the_limits_of_a_device_are_checked() {
    let refusal = |device: Device, name| {
        device.check(&recorded(name).save().unwrap()).unwrap_err().to_string()
    };
    assert!(refusal(Device::Duo, "largest-mode-duo.vtxmode").contains("needs 82 bytes"));
    assert!(refusal(Device::Duo, "sparse-two-leds.vtxmode").contains("no pattern"));
    assert!(refusal(Device::Duo, "random-gloves.vortex").contains("Duo"));
    assert!(refusal(Device::Gloves, "255-modes.vortex").contains("1 to 15 modes"));
    let many = Save::new(vec![Mode::uniform(2, Pattern::new("dops", &[[1; 3]; 8]).unwrap()); 9])
        .to_file()
        .unwrap();
    assert_eq!(many[4], 0, "compressed for a Duo");
    assert_eq!(Pattern::new("dops", &[[1; 3]; 9]).unwrap_err().kind(), ErrorKind::OutOfRange);
}

#[test]
fn an_upgrade_keeps_the_old_timing() {
    let mut save = recorded("old-defaults-1.0.vortex").save().unwrap();
    let before = save.clone();
    save.upgrade(None, &mut Account::default()).unwrap();
    assert_ne!(save.modes, before.modes);
    for (old, new) in before
        .modes
        .iter()
        .zip(&save.modes)
        .filter_map(|(old, new)| old.multi().zip(new.multi()))
        .filter(|(old, _)| old.id.0 != 53)
    {
        assert!(new.all_arguments(Defaults::New).starts_with(&old.all_arguments(Defaults::Old)));
    }
    let ambiguous = |chosen| {
        recorded("factory-orbit-1.1.vortex")
            .check(chosen)
            .iter()
            .any(|finding| finding.code == "ambiguous-defaults")
    };
    assert!(ambiguous(None) && !ambiguous(Some(Defaults::New)));
}

#[test]
fn intel_hex_is_read_and_repaired_where_it_lies() {
    let record = |bytes: &[u8]| {
        format!(
            ":{}{:02X}\r\n",
            hex::encode_upper(bytes),
            bytes.iter().fold(0u8, |sum, byte| sum.wrapping_sub(*byte))
        )
    };
    let at = |start: usize, bytes: &[u8]| -> String {
        let rows = bytes.chunks(32).enumerate().map(|(row, data)| {
            [&[32], &((start + row * 32) as u16).to_be_bytes()[..], &[0], data].concat()
        });
        rows.map(|row| record(&row)).collect()
    };
    let (format, damaged) =
        (savespec_snapshots::format("vortex"), recorded("bad-duo-flip-slot-2.bin"));
    let (eeprom, flash) = damaged.bytes().split_at(256);
    let texts = [
        at(0, damaged.bytes()),
        at(0x1400, eeprom) + &at(0xfe00, flash),
        at(0x7e00, flash) + &record(&[2, 0, 0, 4, 0, 0x81]) + &at(0, eeprom),
    ];
    for source in texts.map(|text| Source::memory(text + ":00000001FF\r\n")) {
        assert_eq!(savespec_snapshots::detect(&source, &Limits::DEFAULT).unwrap().name(), "vortex");
        assert_eq!(
            vortex::Document::read(&source, &Limits::DEFAULT).unwrap().bytes(),
            damaged.bytes()
        );
        let repaired =
            format.repair(&source, &Limits::DEFAULT).unwrap().files.remove(0).content.unwrap();
        assert_eq!(
            vortex::Document::read(&repaired, &Limits::DEFAULT)
                .unwrap()
                .save()
                .unwrap()
                .modes
                .len(),
            8
        );
    }
}
