#[savespec::format]
struct NoByteOrder {
    number: u32,
}

#[savespec::format]
struct EndlessPadding {
    padding: savespec::Padding,
}

#[savespec::format]
struct CountOfANumber {
    #[spec(count = 2)]
    number: u8,
}

fn main() {}
