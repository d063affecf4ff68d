struct Undeclared;

#[savespec::format]
struct Holder {
    field: Undeclared,
}

fn main() {}
