#[savespec::format]
struct Sample {
    #[spec(first = index == 0, next = index + 1)]
    saves: savespec::Chains<savespec::Part<4>, Vec<u8>>,
}

fn main() {}
