#[savespec::format]
#[spec(try_each)]
enum Sample {
    #[spec(tag = 1)]
    One,
    #[spec(tag = 2)]
    Two,
}

fn main() {}
