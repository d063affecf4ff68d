#[savespec::format]
struct Sample {
    #[spec(assert(position == 0))]
    kind: u8,
}

fn main() {}
