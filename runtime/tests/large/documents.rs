//! JSON with long lists.

use std::io::{self, Read};

use savespec::json::{self, Document, Dump};
use savespec::{Format, Limit, Limits, Options};

use crate::support::{Atlas, Points, atlas, points, within_bound};

#[test]
fn a_long_dump_is_the_text_that_serde_json_gives_and_builds_the_same_bytes() {
    let atlas = atlas();
    let dump = json::dump("atlas", &atlas);
    let plain: json::Value = serde_json::from_str(&dump).unwrap();
    assert!(dump == json::terminal_safe(format!("{plain:#}\n")));
    assert_eq!(plain["data"]["rows"][50]["points"].as_array().map(Vec::len), Some(1500));
    assert!(json::build::<Atlas>("atlas", dump.as_bytes()) == atlas.to_bytes());
}

#[test]
fn many_small_fields_are_dumped_and_built_in_little_memory() {
    let file = points(100_000);
    let value = Points::from_bytes(&file).unwrap();
    within_bound(file.len(), || Dump::write("points", Document::of(&value), &mut io::sink()))
        .unwrap();

    let keys_last =
        format!(r#"{{"data": {:#}, "dump_version": 1, "format": "points"}}"#, Document::of(&value));
    let built = within_bound(file.len(), || json::build::<Points>("points", keys_last.as_bytes()));
    assert!(built.unwrap() == file);
}

#[test]
fn a_wrong_value_deep_in_a_long_list_is_named_by_its_path() {
    let items = r#"{"y": 1, "x": 2},"#.repeat(9000);
    let text = format!(r#"{{"points": [{items} {{"x": 256, "y": 0}}, {items} {{}}]}}"#);
    let json = Document::read(text.as_bytes(), &Limits::DEFAULT).unwrap();
    assert_eq!(json.to::<Points>(&Options::DEFAULT).unwrap_err().path(), "points[9000].x");
}

#[test]
fn a_stream_has_the_errors_and_encodings_of_text_that_is_at_hand() {
    let long = format!("[{}", "\"é😀\",\n".repeat(20_000));
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let texts = [
        format!("\u{feff}{long}1]").into_bytes(),
        utf16(&format!("{long}1]")),
        utf16(&format!("\u{feff}{long}1]")),
        [long.as_bytes(), b"\"\xe9\"]"].concat(),
        format!("{long}{}", "[".repeat(200)).into_bytes(),
        format!("{long}1] 2").into_bytes(),
        long.clone().into_bytes(),
        Vec::new(),
    ];
    for text in texts {
        let streamed = Document::read(&text[..], &Limits::DEFAULT).map(|json| json.to_value());
        let at_hand = json::parse(&text, &Limits::DEFAULT);
        assert_eq!(streamed.as_ref().err(), at_hand.as_ref().err());
        assert!(streamed == at_hand);
    }
    let twice = format!(r#"{long}{{"a": 1, "a": 2}}]"#);
    let error = Document::read(twice.as_bytes(), &Limits::DEFAULT).unwrap_err();
    assert!(error.message().contains("\"a\" occurs twice at line 20001"), "{error}");
}

#[test]
fn a_text_without_end_is_stopped_by_the_payload_limit() {
    let mut limits = Limits::DEFAULT;
    limits.max_payload = 1000;
    let error = Document::read(b"[\"".chain(io::repeat(b'a')), &limits).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Payload));
}
