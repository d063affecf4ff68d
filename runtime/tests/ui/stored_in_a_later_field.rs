#[savespec::format]
struct Sample {
    #[spec(count_of = rows, stored_in = rows.count)]
    count: u8,
    rows: Vec<u8>,
}

fn main() {}
