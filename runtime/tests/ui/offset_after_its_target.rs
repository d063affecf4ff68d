#[savespec::format]
struct Sample {
    data: u8,
    #[spec(offset_of = data)]
    offset: u8,
}

fn main() {}
