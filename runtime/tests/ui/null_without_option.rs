#[savespec::format]
struct Sample {
    #[spec(offset_of = data, null = 0)]
    offset: u8,
    data: u8,
}

fn main() {}
