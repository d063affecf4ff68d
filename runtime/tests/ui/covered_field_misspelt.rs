#[savespec::format]
struct Header {
    kind: u8,
}

#[savespec::format]
struct Sample {
    header: Header,
    #[spec(checksum = savespec::checksum::Xor, over = header.knid)]
    check: u8,
}

fn main() {}
