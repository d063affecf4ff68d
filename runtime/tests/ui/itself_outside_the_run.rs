#[savespec::format]
struct Sample {
    data: u8,
    #[spec(checksum = savespec::checksum::Xor, over = data, itself = 0)]
    check: u8,
}

fn main() {}
