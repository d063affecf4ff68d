#[savespec::format]
struct Sample {
    #[spec(offset_of = data)]
    offset: u8,
    data: Option<u8>,
}

fn main() {}
