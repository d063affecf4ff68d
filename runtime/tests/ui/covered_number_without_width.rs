#[savespec::format]
struct Sample {
    kind: u8,
    #[spec(checksum = savespec::checksum::Xor, over = (kind, kind + 1))]
    check: u8,
}

fn main() {}
