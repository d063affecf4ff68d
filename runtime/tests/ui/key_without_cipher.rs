#[savespec::format]
struct Sample {
    #[spec(key = 7)]
    data: Vec<u8>,
}

fn main() {}
