#[savespec::format]
struct Conditions {
    #[spec(if = later != 0)]
    early: Option<u8>,
    later: u8,
    #[spec(if = later != 0)]
    not_optional: u8,
    #[spec(count = outside)]
    items: Vec<u8>,
}

#[savespec::format]
enum Unreachable {
    #[spec(magic = b"a")]
    Short,
    #[spec(magic = b"ab")]
    Long,
}

#[savespec::format]
struct Borrowing<'a>(&'a [u8]);

#[savespec::format]
struct Unnamed(u8, u8);

fn main() {}
