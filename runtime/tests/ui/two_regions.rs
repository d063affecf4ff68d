#[savespec::format]
struct Sample {
    #[spec(size = 4)]
    first: savespec::Region,
    second: savespec::Region,
}

fn main() {}
