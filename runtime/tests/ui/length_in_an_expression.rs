#[savespec::format]
struct Sample {
    #[spec(len_of = data)]
    len: u8,
    #[spec(pad_to = len)]
    data: Vec<u8>,
}

fn main() {}
