#[savespec::format]
struct Sample {
    #[spec(offset_of = data)]
    offset: u8,
    data: u8,
    body: savespec::Region,
}

fn main() {}
