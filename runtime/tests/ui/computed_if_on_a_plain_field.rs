#[savespec::format]
struct Sample {
    #[spec(computed_if = true)]
    kind: u8,
}

fn main() {}
