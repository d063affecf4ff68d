#[savespec::format]
struct Sample {
    #[spec(checksum = savespec::checksum::Xor, over = decoded(data))]
    check: u8,
    data: Vec<u8>,
}

fn main() {}
