//! Checks that hold for the files of every format.

use savespec::Limits;
use savespec::json::Dump;
use savespec::render::{Explainer, Style};
use savespec::save::{SaveFormat, Source};

/// Checks that a file's dump builds the same bytes.
///
/// # Panics
/// If it does not.
pub fn assert_rebuilt(format: &dyn SaveFormat, bytes: &[u8]) {
    let mut text = Vec::new();
    format.dump(&Source::memory(bytes), &Limits::DEFAULT, &mut text).unwrap();
    let (name, data) = Dump::read(&text[..], &Limits::DEFAULT).unwrap();
    assert_eq!(name, format.name());
    let built = format.build(&data, &Limits::DEFAULT).unwrap();
    assert!(built.bytes == bytes, "{} bytes became {} other ones", bytes.len(), built.bytes.len());
}

/// Checks that the JSON explanation of a file covers every bit once, inside payloads too.
///
/// # Panics
/// If it does not.
pub fn assert_explained(format: &dyn SaveFormat, bytes: &[u8]) {
    #[derive(serde::Deserialize)]
    struct Spans {
        #[serde(default)]
        bit_offset: u64,
        #[serde(default)]
        bit_len: u64,
        #[serde(default, alias = "children")]
        spans: Vec<Spans>,
    }

    fn covered(spans: &[Spans]) -> u64 {
        spans.iter().fold(0, |end, span| {
            assert_eq!((span.bit_offset, covered(&span.spans) % 8), (end, 0));
            end + span.bit_len
        })
    }

    let mut text = Vec::new();
    let mut explainer = Explainer::new(Style::Json, &mut text);
    format.explain(&Source::memory(bytes), &Limits::DEFAULT, &mut explainer).unwrap();
    explainer.finish().unwrap();
    assert_eq!(
        covered(&serde_json::from_slice::<Spans>(&text).unwrap().spans),
        bytes.len() as u64 * 8
    );
}
