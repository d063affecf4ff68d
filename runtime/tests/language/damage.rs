//! An examining read goes on after a damaged item.

use std::fmt::Debug;

use savespec::checksum::Crc32;
use savespec::roundtrip::assert_covers;
use savespec::{ErrorKind, Format};

#[savespec::format]
#[brw(little)]
#[derive(Clone, Debug, PartialEq)]
struct List<T> {
    items: Vec<T>,
}

#[savespec::format]
#[derive(Clone, Debug, PartialEq)]
struct Fixed {
    is_alive: bool,
    number: u16,
}

#[savespec::format]
#[derive(Clone, Debug, PartialEq)]
struct Tagged {
    #[spec(tag_of = body)]
    kind: u8,
    body: Body,
}

#[savespec::format]
#[derive(Clone, Debug, PartialEq)]
struct Measured {
    #[spec(tag_of = body)]
    kind: u8,
    #[spec(len_of = body)]
    len: u8,
    body: Body,
}

#[savespec::format]
#[derive(Clone, Debug, PartialEq)]
enum Body {
    #[spec(tag = 1)]
    Short(u16),
    #[spec(tag = 2)]
    Long(u32),
}

#[savespec::format]
#[brw(magic = b"REC")]
#[derive(Clone, Debug, PartialEq)]
struct Marked {
    #[spec(len_of = text)]
    len: u8,
    text: String,
    #[spec(checksum = Crc32, over = text)]
    crc: u32,
}

fn body(number: u16) -> Body {
    if number.is_multiple_of(3) { Body::Short(number) } else { Body::Long(number.into()) }
}

fn marked(number: u16) -> Marked {
    Marked { text: format!("record {number}") }
}

/// Of 100 items the third gets `byte` at `offset`; all others must come out, and only one fault.
#[track_caller]
fn assert_only_the_third_is_lost<T>(item: impl Fn(u16) -> T, offset: usize, byte: u8)
where
    T: Format + Clone + PartialEq + Debug,
{
    let mut items: Vec<_> = (0..100).map(item).collect();
    let third = List { items: items[..2].to_vec() }.to_bytes().unwrap().len();
    let mut bytes = List { items: items.clone() }.to_bytes().unwrap();
    bytes[third + offset] = byte;

    let examined = List::<T>::examine(&bytes);
    items.remove(2);
    assert_eq!(examined.salvaged, Some(List { items }));
    assert_eq!(examined.value, None);
    assert_eq!(examined.errors.len(), 1, "{:?}", examined.errors);
    assert!(examined.errors[0].path().starts_with("items[2]"), "{:?}", examined.errors);
    assert!(examined.span.get("items[99]").is_some_and(|last| !last.has_fault()));
    assert_covers(&examined.span, 0, bytes.len() as u64 * 8);
}

#[test]
fn the_next_item_is_found_by_its_fixed_size() {
    assert_only_the_third_is_lost(|number| Fixed { is_alive: true, number }, 0, 7);
}

#[test]
fn the_next_item_is_found_by_the_length_of_the_damaged_one() {
    assert_only_the_third_is_lost(|number| Measured { body: body(number) }, 0, 9);
}

#[test]
fn the_next_item_is_found_by_its_tag() {
    assert_only_the_third_is_lost(|number| Tagged { body: body(number) }, 0, 9);
}

#[test]
fn the_next_item_is_found_by_its_magic() {
    assert_only_the_third_is_lost(marked, 1, b'?');
}

#[test]
fn a_length_that_is_too_large_swallows_no_item() {
    assert_only_the_third_is_lost(marked, 3, 100);
    assert_only_the_third_is_lost(|number| Measured { body: body(number) }, 1, 41);
}

#[test]
fn an_item_with_a_wrong_checksum_is_kept() {
    let mut bytes = List { items: (0..5).map(marked).collect() }.to_bytes().unwrap();
    bytes[5] ^= 1;
    bytes[21] ^= 1;
    let examined = List::<Marked>::examine(&bytes);
    assert_eq!(examined.value.map(|list| list.items.len()), Some(5));
    let paths: Vec<_> = examined.errors.iter().map(|error| error.path()).collect();
    assert_eq!(paths, ["items[0].crc", "items[1].crc"]);
}

#[test]
fn a_torn_last_item_leaves_the_others() {
    let bytes = List { items: (0..3).map(marked).collect() }.to_bytes().unwrap();
    let examined = List::<Marked>::examine(&bytes[..bytes.len() - 6]);
    assert_eq!(examined.salvaged, Some(List { items: vec![marked(0), marked(1)] }));
    assert_eq!(examined.errors[0].kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn a_count_is_not_blamed_for_a_lost_item() {
    #[savespec::format]
    struct Counted {
        #[spec(size = 3)]
        states: Vec<bool>,
        #[spec(count_of = states)]
        count: u8,
    }

    let faults = |bytes: &[u8]| -> Vec<String> {
        Counted::examine(bytes).errors.iter().map(|error| error.path().into()).collect()
    };
    assert_eq!(faults(&[1, 7, 0, 3]), ["states[1]"]);
    assert_eq!(faults(&[1, 1, 0, 4]), ["count"]);
}

#[test]
fn nothing_is_invented_where_any_bytes_could_be_an_item() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Plain {
        #[spec(len_of = data)]
        len: u8,
        data: Vec<u8>,
    }

    let examined = List::<Plain>::examine(&[1, 5, 200, 1, 6, 1, 7, 1, 8]);
    assert_eq!(examined.salvaged, Some(List { items: vec![Plain { data: vec![5] }] }));
}

#[test]
fn the_items_of_an_array_after_a_damaged_one_have_their_spans() {
    #[savespec::format]
    #[brw(little)]
    struct Party([Fixed; 3]);

    let examined = Party::examine(&[1, 1, 0, 7, 2, 0, 0, 3, 0]);
    assert!(examined.value.is_none() && examined.salvaged.is_none());
    assert_eq!(examined.span.int("value[2].number"), Some(3));
}

#[test]
fn damaged_lists_keep_both_round_trips() {
    savespec::roundtrip::seeded::<List<Tagged>>(1, 200);
    savespec::roundtrip::seeded::<List<Measured>>(1, 200);
    savespec::roundtrip::seeded::<List<Marked>>(1, 200);
}

#[test]
fn a_lost_item_excuses_only_the_count_of_its_own_list() {
    #[savespec::format]
    struct Lists {
        #[spec(size = 2)]
        damaged: Vec<bool>,
        #[spec(size = 2)]
        sound: Vec<bool>,
        #[spec(count_of = damaged)]
        damaged_count: u8,
        #[spec(count_of = sound)]
        sound_count: u8,
    }

    let errors = Lists::examine(&[1, 7, 0, 1, 2, 3]).errors;
    assert_eq!(
        errors.iter().map(|error| error.path()).collect::<Vec<_>>(),
        ["damaged[1]", "sound_count"]
    );
}

#[test]
fn a_search_that_reaches_its_limit_says_so() {
    #[savespec::format]
    #[brw(magic = b"REC")]
    struct Note(#[spec(end = 0)] String);

    #[savespec::format]
    struct Notes(Vec<Note>);

    let mut limits = savespec::Limits::default();
    limits.max_payload = 0;
    let file = [&[b'?'; 100][..], b"RECa\0"].concat();
    let errors = Notes::examine_with(&file, &savespec::Options::DEFAULT.limits(limits)).errors;
    assert!(errors.iter().any(|error| error.message().contains("reached a limit")), "{errors:?}");
    assert_eq!(Notes::examine(&file).errors.len(), 1);
}
