#[savespec::format]
struct Sample {
    #[spec(counter = item)]
    copies: [u8; 2],
}

fn main() {}
