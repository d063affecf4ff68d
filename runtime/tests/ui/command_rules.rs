#[derive(savespec::MruCodec)]
enum Rules<'a> {
    FlexibleFirst { #[mru(min_bits = 2)] a: u8, #[mru(bits = 2)] b: u8 },
    Unaligned { #[mru(bits = 2)] data: &'a [u8] },
    #[mru(widen = 8)]
    Wider,
    #[mru(widen = 4)]
    WiderToo,
}

#[derive(savespec::MruCodec)]
enum Codes {
    #[mru(code = "1", end)]
    Short,
    #[mru(code = "10")]
    Hidden,
    Ranked,
}

#[derive(savespec::MruCodec)]
enum Narrow {
    #[mru(end)]
    Value { #[mru(bits = 8, bias = 1)] value: u8 },
}

fn main() {}
