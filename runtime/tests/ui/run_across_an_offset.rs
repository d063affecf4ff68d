#[savespec::format]
struct Sample {
    #[spec(len_of = offset..=data)]
    len: u8,
    #[spec(offset_of = data)]
    offset: u8,
    data: u8,
}

fn main() {}
