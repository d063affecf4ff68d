#[savespec::format(little)]
struct Arguments(u8);

#[savespec::format]
struct Misspelt {
    #[spec(length_of = data)]
    len: u8,
    #[spec(size = 1, size = 2)]
    twice: Vec<u8>,
    #[spec(size = 1, until = 0)]
    both: Vec<u8>,
    #[spec(range = 1..4)]
    open: u8,
    #[spec(magic = 7)]
    untyped: u8,
    #[spec(count)]
    data: Vec<u8>,
}

#[savespec::format]
struct FromBinrw {
    #[brw(pad_after = 3)]
    padded: u8,
    #[bw(calc = 1)]
    calculated: u8,
    #[br(parse_with = binrw::helpers::until_eof)]
    rest: Vec<u8>,
}

fn main() {}
