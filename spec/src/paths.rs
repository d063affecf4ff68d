//! The paths of findings, spelt by the declarations.

/// A field's path, from each step's type and field. A field that is renamed fails to compile.
macro_rules! field_path {
    ($($holder:ty: $field:ident),+) => {
        [$(<$holder as savespec::Layout>::FIELDS.$field.name()),+].join(".")
    };
}
pub(crate) use field_path;

/// `child` below `parent`. Either may be empty, for the value as a whole.
pub(crate) fn below(parent: &str, child: &str) -> alloc::string::String {
    let dot = if parent.is_empty() || child.is_empty() { "" } else { "." };
    [parent, dot, child].concat()
}
