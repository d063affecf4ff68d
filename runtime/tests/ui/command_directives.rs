#[derive(savespec::MruCodec)]
struct NotAnEnum;

#[derive(savespec::MruCodec)]
#[mru(align = 4)]
enum Directives<'a> {
    NoWidth { len: u8 },
    TooWide { #[mru(bits = 65)] len: u64 },
    Unnamed(u8),
    Misspelt { #[mru(width = 3)] len: u8 },
    StoredLength { #[mru(bytes = len)] data: &'a [u8] },
    #[mru(code = "12")]
    NotBinary,
}

fn main() {}
