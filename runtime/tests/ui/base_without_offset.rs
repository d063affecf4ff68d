#[savespec::format]
struct Sample {
    #[spec(base = 4)]
    offset: u8,
}

fn main() {}
