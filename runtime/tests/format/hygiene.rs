//! Generated code needs no prelude, and takes no name from the user.

#![no_implicit_prelude]

#[::savespec::format]
#[brw(little)]
struct Clashing {
    #[spec(count_of = reader)]
    site: u8,
    reader: ::std::vec::Vec<u16>,
    #[spec(if = site > 0)]
    writer: ::core::option::Option<Kind>,
    #[spec(checksum = ::savespec::checksum::Crc32, over = ..)]
    marks: u32,
    r#type: u8,
}

#[::savespec::format]
enum Kind {
    #[spec(magic = b"a")]
    Some {
        record: u8,
    },
    None,
}

#[derive(::savespec::MruCodec)]
enum Set {
    Ok {
        #[mru(bits = 3)]
        bits: u8,
    },
    #[mru(end)]
    Err,
}

#[::core::prelude::v1::test]
fn it_works_without_a_prelude() {
    use ::savespec::Format;

    let value = Clashing {
        reader: ::std::vec![1],
        writer: ::core::option::Option::Some(Kind::None),
        r#type: 2,
    };
    ::std::assert_eq!(value.to_bytes().unwrap().len(), 8);
    ::std::assert_eq!(
        ::savespec::mru::Model::<Set>::new().cost(&Set::Ok { bits: 7 }),
        ::core::option::Option::Some(5)
    );
}
