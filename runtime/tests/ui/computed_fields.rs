use savespec::checksum::Crc32;

#[savespec::format]
#[brw(little)]
struct Ranges {
    #[spec(len_of = dta)]
    len: u8,
    #[spec(checksum = Crc32)]
    no_range: u32,
    #[spec(mirror = data..=len)]
    backwards: u8,
    data: Vec<u8>,
}

#[savespec::format]
#[brw(little)]
struct CoversItself {
    data: u8,
    #[spec(checksum = Crc32, over = data..)]
    crc: u32,
}

#[savespec::format]
struct UsesALength {
    #[spec(len_of = data)]
    len: u8,
    #[spec(size = len, bias = 1)]
    data: Vec<u8>,
}

fn main() {}
