#[savespec::format]
struct Sample {
    #[spec(table = 1)]
    strings: Vec<u8>,
}

fn main() {}
