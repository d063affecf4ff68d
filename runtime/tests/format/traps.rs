//! Where plain binrw loses data or allocates blindly, shown beside what a declaration does.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Cursor;

use binrw::{BinRead, BinWrite, binrw};
use savespec::{Binrw, ErrorKind, Format, Padding};

use crate::{assert_fault, assert_layout, assert_unwritable};

struct Watcher;

thread_local! {
    static LARGEST: Cell<usize> = const { Cell::new(0) };
}

#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Watcher {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST.set(LARGEST.get().max(layout.size()));
        // SAFETY: the caller's guarantees are those that the system's allocator needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from the system's allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watcher = Watcher;

pub fn largest_allocation(run: impl FnOnce()) -> usize {
    LARGEST.set(0);
    run();
    LARGEST.get()
}

fn written(value: &impl for<'a> BinWrite<Args<'a> = ()>) -> Vec<u8> {
    let mut stream = Cursor::new(Vec::new());
    value.write_le(&mut stream).unwrap();
    stream.into_inner()
}

#[test]
fn a_forged_count_allocates_nothing() {
    #[savespec::format]
    #[brw(little)]
    #[derive(Debug)]
    struct Counted<T> {
        len: u32,
        #[br(count = len)]
        items: Vec<T>,
    }

    let forged = [0xff, 0xff, 0xff, 0x0f, 1, 2, 3, 4];
    let largest = largest_allocation(|| {
        assert_fault::<Counted<u8>>(&forged, ErrorKind::UnexpectedEnd, "items", 4);
        assert_fault::<Counted<u32>>(&forged, ErrorKind::UnexpectedEnd, "items[1]", 8);
    });
    assert!(largest < 1024, "{largest}");
}

#[test]
fn padding_is_kept() {
    #[binrw]
    #[brw(little)]
    struct Plain(#[brw(pad_after = 3)] u8);

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Declared {
        value: u8,
        #[spec(pad_to = 4)]
        padding: Padding,
    }

    let bytes = [1, 0, 7, 0];
    assert_eq!(written(&Plain::read(&mut Cursor::new(bytes)).unwrap()), [1, 0, 0, 0]);
    assert_layout(Declared { value: 1, padding: Padding::new(&[0, 7]) }, &bytes);
    assert_layout(Declared { value: 1, padding: Padding::default() }, &[1, 0, 0, 0]);
}

#[test]
fn a_count_is_checked_on_writing() {
    #[binrw]
    struct Plain(#[br(count = 2)] Vec<u8>);

    #[savespec::format]
    struct Declared {
        #[br(count = 2)]
        items: Vec<u8>,
    }

    assert_eq!(written(&Plain(vec![1, 2, 3])), [1, 2, 3]);
    assert_unwritable(Declared { items: vec![1, 2, 3] }, ErrorKind::Length, "items");
}

#[test]
fn a_condition_is_checked_on_writing() {
    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Declared {
        flag: u8,
        #[br(if(flag != 0))]
        extra: Option<u8>,
    }

    assert_layout(Declared { flag: 1, extra: Some(9) }, &[1, 9]);
    assert_layout(Declared { flag: 0, extra: None }, &[0]);
    assert_unwritable(Declared { flag: 0, extra: Some(9) }, ErrorKind::Inconsistent, "extra");
    assert_unwritable(Declared { flag: 1, extra: None }, ErrorKind::Inconsistent, "extra");
}

#[test]
fn a_length_does_not_wrap() {
    #[savespec::format]
    struct Declared {
        #[spec(len_of = bytes)]
        len: u8,
        bytes: Vec<u8>,
        #[spec(count_of = items)]
        count: u8,
        items: Vec<i8>,
    }

    assert_eq!(
        Declared { bytes: vec![0; 255], items: vec![0; 255] }.to_bytes().unwrap().len(),
        512
    );
    assert_unwritable(
        Declared { bytes: vec![0; 256], items: vec![] },
        ErrorKind::OutOfRange,
        "bytes",
    );
    assert_unwritable(
        Declared { bytes: vec![], items: vec![0; 256] },
        ErrorKind::OutOfRange,
        "items",
    );
}

#[savespec::format]
#[brw(little)]
#[derive(Debug, PartialEq)]
struct Words {
    first: u16,
    words: Vec<u16>,
}

#[test]
fn a_torn_last_item_is_an_error() {
    #[derive(BinRead)]
    #[br(little)]
    struct Plain(#[br(parse_with = binrw::helpers::until_eof)] Vec<i16>);

    let torn = [1, 0, 2, 0, 3];
    assert_eq!(Plain::read(&mut Cursor::new(torn)).unwrap().0, [1, 2]);
    assert_fault::<Words>(&torn, ErrorKind::UnexpectedEnd, "words[1]", 4);
}

#[test]
fn the_end_of_input_has_a_place() {
    assert_eq!(
        Words::from_bytes(&[1]).unwrap_err().to_string(),
        "first at offset 0: expected 2 bytes, found only 1"
    );
}

#[test]
fn an_error_inside_a_variant_keeps_its_place_and_no_other_variant_leaves_spans() {
    #[savespec::format]
    #[derive(Debug)]
    enum Shape {
        #[brw(magic = b"ab")]
        First { a: u8 },
        #[brw(magic = b"ac")]
        Second { b: u8, c: u8 },
    }

    assert_fault::<Shape>(b"ac1", ErrorKind::UnexpectedEnd, "c", 3);
    let names: Vec<_> =
        Shape::examine(b"ac12").span.fields.into_iter().map(|span| span.name).collect();
    assert_eq!(names, ["magic", "b", "c"]);
}

#[test]
fn declared_and_binrw_types_nest_in_each_other() {
    #[binrw]
    #[brw(big)]
    #[derive(Debug, Default, PartialEq)]
    struct Inner(u16);

    #[savespec::format]
    #[derive(Debug, PartialEq)]
    struct Middle {
        inner: Binrw<Inner>,
        #[spec(mirror = inner)]
        copy: [u8; 2],
    }

    #[binrw]
    #[brw(little)]
    struct Outer(u8, Middle, u8);

    assert_layout(Middle { inner: Binrw(Inner(0x102)) }, &[1, 2, 1, 2]);
    let outer = Outer::read(&mut Cursor::new([7, 1, 2, 1, 2, 8])).unwrap();
    assert_eq!((outer.0, &outer.1.inner.0, outer.2), (7, &Inner(0x102), 8));
    assert_eq!(written(&outer), [7, 1, 2, 1, 2, 8]);
    let error = Outer::read(&mut Cursor::new([7, 1, 2, 1, 3, 8])).err().unwrap();
    assert_eq!(error.custom_err::<savespec::Error>().unwrap().offset(), Some(3));
}
