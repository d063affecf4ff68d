//! The hex view, the docs and the Kaitai export.

use savespec::checksum::Crc32;
use savespec::mru::{Commands, Encoder};
use savespec::render::{Explainer, Reference, Style, kaitai};
use savespec::{Base64, ErrorKind, Format, Padding, Text, json};

use crate::commands::Pen;
use crate::fields::Flags;

/// Declares a sample, with or without one more field.
macro_rules! sample {
    ($name:ident { $($extra:tt)* }) => {
        /// A drawing.
        #[savespec::format]
        #[brw(little, magic = b"DR")]
        #[derive(Debug, PartialEq)]
        struct $name {
            /// How to draw it.
            flags: Flags,
            $($extra)*
            #[spec(pad_to = 8)]
            reserved: Padding,
            #[spec(len_of = title)]
            title_len: u8,
            title: Base64<Text>,
            #[spec(checksum = Crc32, over = flags..=title)]
            crc: u32,
            strokes: Commands<Pen<'static>>,
        }
    };
}

sample!(Before {});
sample!(After {
    /// Width of the pen.
    #[spec(range = 1..=500)]
    nib: u16,
});

fn before() -> Before {
    let mut strokes = Encoder::<Pen>::new();
    [Pen::Step { down: true, by: 300 }, Pen::Stop]
        .iter()
        .try_for_each(|command| strokes.push(command))
        .unwrap();
    let strokes = Commands::from_bytes(&strokes.finish()).unwrap();
    Before {
        flags: Flags::new().with_level(9),
        reserved: Padding::default(),
        title: Base64("</script>\x1b".into()),
        strokes,
    }
}

fn plain(coloured: &str) -> String {
    coloured
        .split('\x1b')
        .map(|piece| {
            piece
                .strip_prefix('[')
                .and_then(|code| code.split_once('m'))
                .map_or(piece, |(_, text)| text)
        })
        .collect()
}

#[test]
fn a_new_field_shows_everywhere() {
    let Before { flags, reserved, title, strokes } = before();
    let after = After { flags, nib: 0x123, reserved, title, strokes };
    let (old, new) = (before().to_bytes().unwrap(), after.to_bytes().unwrap());
    assert_eq!((&old[3..5], &new[3..5]), (&[0, 0][..], &[0x23, 1][..]));
    assert_eq!(After::from_bytes(&new).unwrap().nib, 0x123);
    let views = [
        (
            Explainer::to_string::<Before>(Style::Text(16), &old),
            plain(&Explainer::to_string::<After>(Style::Text(16), &new)),
            "nib: 291",
        ),
        (
            Explainer::to_string::<Before>(Style::Json, &old),
            Explainer::to_string::<After>(Style::Json, &new),
            r#""nib","bit_offset":24,"bit_len":16"#,
        ),
        (
            Explainer::to_string::<Before>(Style::Page, &old),
            Explainer::to_string::<After>(Style::Page, &new),
            "Width of the pen.",
        ),
        (json::dump("drawing", &before()), json::dump("drawing", &after), "\"nib\": 291"),
        (
            Reference::new("").with::<Before>().to_string(),
            Reference::new("").with::<After>().to_string(),
            "| 3 | 2 | `nib` | u16 LE | Width of the pen. From 1 to 500. |",
        ),
        (
            kaitai::<Before>("drawing").unwrap(),
            kaitai::<After>("drawing").unwrap(),
            "- id: nib\n    type: u2le",
        ),
    ];
    for (old, new, expected) in views {
        assert!(!old.contains("nib") && new.contains(expected), "{new}");
    }
    savespec::roundtrip::seeded::<After>(1, 200);
}

#[test]
fn the_hex_view_of_a_sound_and_of_a_damaged_file() {
    let bytes = before().to_bytes().unwrap();
    let view = |bytes: &[u8]| plain(&Explainer::to_string::<Before>(Style::Text(8), bytes));
    let mut damaged = bytes.clone();
    damaged[2] |= 0b110;
    insta::assert_snapshot!(view(&bytes) + "\n" + &view(&[damaged, vec![0; 100]].concat()));
}

#[test]
fn the_reference_page() {
    insta::assert_snapshot!(Reference::new("Drawings").with::<Before>());
}

#[test]
fn text_cannot_leave_the_data_of_a_page() {
    let page = Explainer::to_string::<Before>(Style::Page, &before().to_bytes().unwrap());
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains('\x1b'));
}

#[test]
fn an_expression_beyond_the_subset_is_refused_by_name() {
    #[savespec::format]
    struct Odd {
        a: u8,
        #[spec(size = a.pow(2))]
        data: Vec<u8>,
    }

    let error = kaitai::<Odd>("odd").unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Unsupported, "data"));
    assert!(error.message().starts_with("`a.pow(2)` cannot be said in Kaitai"));
    assert!(Odd::from_bytes(&[2, 1, 2, 3, 4]).is_ok());
}
