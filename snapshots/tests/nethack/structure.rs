//! Snapshots of what the declarations make of real lines.

use std::collections::BTreeSet;

use savespec::Format;
use savespec_formats::nethack::Reader;
use savespec_formats::nethack::layout::Line;

use crate::log;

#[test]
fn header() {
    insta::assert_debug_snapshot!(
        Reader::new(&log("nh4-compressed-name")[..]).unwrap().header().unwrap()
    );
}

/// One line of each shape, beside its value.
#[test]
fn input_lines() {
    let (mut shapes, mut listing) = (BTreeSet::new(), String::new());
    for name in ["nh4-line-kinds", "fiq-line-kinds", "fiq-no-scores", "nh4-bones", "nh4-done-quit"]
    {
        for text in log(name)
            .split_inclusive(|&byte| byte == b'\n')
            .skip(3)
            .filter(|text| text.len() < 60 && text[0] != b'~')
        {
            let value = format!("{:?}", Line::from_bytes(text).unwrap());
            let words = value
                .split('"')
                .step_by(2)
                .flat_map(str::chars)
                .filter(|c| c.is_ascii_alphabetic() || *c == '-');
            if shapes.insert(words.collect::<String>()) {
                listing += &format!("{:30} {value}\n", String::from_utf8_lossy(text).trim_end());
            }
        }
    }
    insta::assert_snapshot!(listing);
}
