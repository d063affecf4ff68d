#[savespec::format]
struct Sample {
    saves: savespec::Chains<savespec::Part<4>, Vec<u8>>,
}

fn main() {}
