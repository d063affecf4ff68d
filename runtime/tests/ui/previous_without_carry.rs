#[savespec::format]
struct Sample {
    #[spec(count = previous)]
    data: Vec<u8>,
}

fn main() {}
