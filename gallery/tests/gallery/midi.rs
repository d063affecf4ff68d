//! MIDI files, judged by `midly` in its strict mode.

use midly::MetaMessage::TrackName;
use midly::Smf;
use midly::TrackEventKind::Meta;
use savespec_gallery::midi::Midi;

use crate::support::*;

#[test]
fn samples_round_trip() {
    for file in samples("midi") {
        assert_round_trip::<Midi>(&file);
    }
}

#[test]
fn a_track_name_can_outgrow_a_length_of_one_byte() {
    let new_name = "A tune that goes on and on. ".repeat(5);
    for file in samples_except("midi", &["short-running-long-text.mid"]) {
        let mut expected = Smf::parse(&file).unwrap();
        let mut old_name = None;
        for event in expected.tracks.iter_mut().flatten() {
            if let Meta(TrackName(name)) = &mut event.kind {
                old_name = Some(str::from_utf8(name).unwrap());
                *name = new_name.as_bytes();
            }
        }

        let edited = with_text::<Midi>(&file, old_name.unwrap(), &new_name);
        assert_eq!(Smf::parse(&edited).unwrap(), expected);
    }
}

#[test]
fn explained() {
    insta::assert_snapshot!(explain::<Midi>(&sample("midi/csvmidi.mid")));
}

#[test]
fn damaged_files_keep_the_round_trips() {
    assert_survives_damage::<Midi>(&sample("midi/every-message.mid"));
}

#[test]
fn generated_values_round_trip() {
    savespec::roundtrip::seeded::<Midi>(1, 20);
}
