//! The fixed fields at the start of a struct, which binrw's own derive reads and writes at once.
//!
//! They are declared a second time, for binrw, in a hidden struct. A field of another declared type
//! is there as its bytes, which that type then takes apart in the same way.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

use super::schema::endian;
use super::{as_field, literal};
use crate::common::{local, private};
use crate::format::directives::{Endian, Extent, Order};
use crate::format::model::{Body, Declaration, Form, Member, Record};
use crate::format::types;

/// The types that never have a fixed size by themselves. Any other may, and the compiler decides.
const OPEN_TYPES: &[&str] = &[
    "Vec", "String", "Text", "Str", "Padding", "Box", "Base64", "Packed", "View", "Commands",
    "Binrw", "Dec", "Hex", "Leb128", "Sleb128", "Vlq",
];
/// Longer arrays and texts gain nothing from a window, which is a copy on the stack.
const LONGEST_FIELD: u128 = 256;

/// How binrw sees a field.
enum Seen<'a> {
    Number,
    /// An array of numbers: their type and count.
    Array(&'a Type, &'a syn::Expr),
    /// Its bytes: their count.
    Bytes(TokenStream),
}

fn seen<'a>(declaration: &Declaration, record: &Record, member: &'a Member) -> Option<Seen<'a>> {
    const HARMLESS: &[&str] = &[
        "little",
        "big",
        "size",
        "range",
        "assert",
        "len_of",
        "count_of",
        "unpacked_len_of",
        "checksum",
        "over",
        "mirror",
        "tag_of",
        "bias",
        "unit",
        "calc",
        "try_calc",
        "temp",
    ];

    let ty = &member.written_ty;
    let index = record.index_of(member);
    let is_looked_into = record.is_watched(index) || record.covered_paths(index).next().is_some();
    let is_shaped_by_others =
        record.sized_by(index).or(record.tagged_by(index)).or(record.counted_by(index)).is_some();
    let is_plain =
        member.given.keywords.iter().all(|keyword| HARMLESS.iter().any(|name| keyword == name));
    if !is_plain
        || is_shaped_by_others
        || is_looked_into
        || member.optional
        || member.mapping.is_some()
        || types::is_generic(ty, &declaration.generics)
    {
        return None;
    }
    let size = match member.given.extent.as_ref().map(|extent| &extent.value) {
        Some(Extent::Size(size)) => {
            Some(size.literal().filter(|size| *size <= LONGEST_FIELD)? as usize)
        }
        _ => None,
    };
    if types::is_binary_number(ty) {
        return Some(Seen::Number);
    }
    let field = as_field(member);
    match (types::bare(ty), size) {
        _ if member.given.range.is_some() => None,
        (Type::Array(array), _) if is_long(&array.len) => None,
        (Type::Array(array), _) if types::is_binary_number(&array.elem) => {
            Some(Seen::Array(&array.elem, &array.len))
        }
        (_, Some(size)) => Some(Seen::Bytes(quote!(#size))),
        _ if types::is_called(ty, OPEN_TYPES) => None,
        _ => Some(Seen::Bytes(quote!(#field::FACTS.window_len()))),
    }
}

fn is_long(len: &syn::Expr) -> bool {
    let len = crate::format::expr::Expression::new(len.clone());
    len.is_ok_and(|len| len.literal().is_some_and(|len| len > LONGEST_FIELD))
}

/// The fields at the start that may be fixed, if there are enough to be worth a window.
fn fixed_start<'a>(declaration: &Declaration, record: &'a Record) -> Vec<(&'a Member, Seen<'a>)> {
    let has_plain_magic = record.magic.as_ref().is_none_or(|magic| magic.value.literal().is_some());
    if record.form != Form::Struct || declaration.terminator.is_some() || !has_plain_magic {
        return Vec::new();
    }
    let end = record.unstored.first().map_or(record.members.len(), |field| field.position);
    let members = record.members[..end].iter();
    let start: Vec<_> =
        members.map_while(|it| Some((it, seen(declaration, record, it)?))).collect();
    if start.len() >= 2 || start.len() == record.members.len() { start } else { Vec::new() }
}

/// Whether the window is the whole value, with nothing to compute or check beside it.
fn is_whole(declaration: &Declaration, record: &Record) -> bool {
    let is_plain = |member: &Member| member.role.is_none() && member.given.assertions.is_empty();
    !record.members.is_empty()
        && fixed_start(declaration, record).len() == record.members.len()
        && record.members.iter().all(is_plain)
        && record.assertions.is_empty()
        && record.unstored.is_empty()
        && !matches!(record.order, Some(Order::If(..)))
}

/// The number of fields in a window that is only the head of its record.
pub fn head_len(declaration: &Declaration, record: &Record) -> Option<usize> {
    let len = fixed_start(declaration, record).len();
    (len > 0 && !is_whole(declaration, record)).then_some(len)
}

fn key(index: usize) -> Ident {
    format_ident!("field_{index}")
}

/// The hidden struct, and the alias `__Window` for it. It stands in a module of its own, so that the
/// code of binrw's derive finds the prelude. The user's constants come in as parameters.
pub fn binrw_struct(declaration: &Declaration) -> TokenStream {
    let Body::Struct(record) = &declaration.body else { return TokenStream::new() };
    let start = fixed_start(declaration, record);
    if start.is_empty() {
        return TokenStream::new();
    }
    let mut fields = Vec::new();
    let mut parameters = Vec::new();
    let mut lengths = Vec::new();
    for (index, (member, seen)) in start.iter().enumerate() {
        let parameter = format_ident!("LEN_{index}");
        let (ty, len) = match seen {
            Seen::Number => (member.written_ty.clone(), None),
            Seen::Array(item, len) => (syn::parse_quote!([#item; #parameter]), Some(quote!(#len))),
            Seen::Bytes(len) => (syn::parse_quote!([u8; #parameter]), Some(len.clone())),
        };
        parameters.extend(len.is_some().then_some(parameter));
        lengths.extend(len);
        let order = match member.order {
            Some(Order::Fixed(Endian::Little)) => Some(quote!(#[brw(little)])),
            Some(Order::Fixed(Endian::Big)) => Some(quote!(#[brw(big)])),
            _ => None,
        };
        let key = key(index);
        fields.push(quote!(#order pub #key: #ty));
    }
    let magic = record.magic.iter().filter_map(|magic| magic.value.literal());
    quote! {
        mod __window {
            use ::core::prelude::v1::*;
            use ::savespec::binrw;

            #[derive(binrw::BinRead, binrw::BinWrite)]
            #(#[brw(magic = #magic)])*
            pub struct Window<#(const #parameters: usize),*> { #(#fields),* }
        }
        type __Window = __window::Window<#({ #lengths }),*>;
    }
}

/// The byte order of a field inside a window that is read in `__order`.
fn order_of(member: &Member) -> TokenStream {
    match member.order {
        Some(Order::Fixed(fixed)) => endian(fixed),
        _ => quote::ToTokens::into_token_stream(local("order")),
    }
}

fn range_check(member: &Member, index: usize) -> Option<TokenStream> {
    let private = private();
    let record = local("record");
    let ident = &member.ident;
    member
        .given
        .range
        .as_ref()
        .map(|_| quote!(#private::window::in_range(&#record.members[#index], &#ident)?;))
}

/// Binds the fields in `__bytes`, and leaves through `?` if they have a fault.
fn decode(declaration: &Declaration, record: &Record) -> TokenStream {
    let private = private();
    let [bytes, order, window] = ["bytes", "order", "window"].map(local);
    let start = fixed_start(declaration, record);
    let fields = start.iter().enumerate().map(|(index, (member, seen))| {
        let ident = &member.ident;
        let key = key(index);
        let field = as_field(member);
        let order = order_of(member);
        let value = match seen {
            Seen::Bytes(_) => quote!(#field::from_window(&#window.#key, #order)?),
            Seen::Number | Seen::Array(..) => quote!(#window.#key),
        };
        let check = range_check(member, index);
        quote!(let #ident = #value; #check)
    });
    quote!(let #window: __Window = #private::window::read(#bytes, #order)?; #(#fields)*)
}

/// Writes the fields into `__bytes`, as an `Option<()>`. One that is filled in later is zeros.
fn encode(declaration: &Declaration, record: &Record) -> TokenStream {
    let private = private();
    let [bytes, order] = ["bytes", "order"].map(local);
    let start = fixed_start(declaration, record);
    let fields = start.iter().enumerate().map(|(index, (member, seen))| {
        let ident = &member.ident;
        let key = key(index);
        let field = as_field(member);
        let order = order_of(member);
        let check = range_check(member, index);
        let value = match (seen, member.is_filled_in_later()) {
            (Seen::Number, true) => quote!(0 as _),
            (Seen::Array(..) | Seen::Bytes(_), true) => quote!([0 as _; _]),
            (Seen::Bytes(_), false) => {
                quote!(#private::window::bytes_of(#ident, #order, #field::to_window)?)
            }
            (Seen::Number | Seen::Array(..), false) => quote!({ #check *#ident }),
        };
        quote!(#key: #value)
    });
    quote!(#private::window::write(&__Window { #(#fields),* }, #bytes, #order))
}

/// `FACTS`, and for a struct that is all window the methods that lists and holders use.
pub fn methods(declaration: &Declaration, record: &Record) -> TokenStream {
    let private = private();
    if !is_whole(declaration, record) {
        return declared_facts();
    }
    let [bytes, order, schema] = ["bytes", "order", "record"].map(local);
    let own_order =
        if let Some(Order::Fixed(fixed)) = record.order { endian(fixed) } else { quote!(#order) };
    let own_record = own_record();
    let prelude = quote! {
        let #schema = const { #own_record };
        let #order = #own_order;
    };
    let decode = decode(declaration, record);
    let encode = encode(declaration, record);
    let literal = literal(record);
    let facts = facts_of_start(record.members.len());
    quote! {
        const FACTS: #private::Facts = #facts;

        #[inline]
        fn from_window(#bytes: &[#private::u8], #order: #private::Endian) -> #private::Option<Self> {
            #prelude #decode #private::Some(#literal)
        }

        #[inline]
        fn to_window(&self, #bytes: &mut [#private::u8], #order: #private::Endian) -> #private::Option<()> {
            #prelude let #literal = self; #encode
        }
    }
}

/// `FACTS` for a type that is not one window.
pub fn declared_facts() -> TokenStream {
    let private = private();
    let own = quote!(<Self as #private::Field>);
    quote!(const FACTS: #private::Facts = #private::Facts::of_declared(&#own::SHAPE, #own::PLANS);)
}

/// Code for the schema of the struct that is being expanded.
fn own_record() -> TokenStream {
    let private = private();
    quote!(#private::record_of(&<Self as #private::Field>::SHAPE, 0))
}

/// Code for the `Facts` of its first `count` fields.
fn facts_of_start(count: usize) -> TokenStream {
    let private = private();
    let record = own_record();
    quote!(#private::Facts::of_start(#record, <Self as #private::Field>::PLANS[0], #count))
}

/// Code of type `Option<_>` that runs `attempt` with `__len` and `__order`, if the first `count`
/// fields turn out to be fixed.
fn if_fixed(count: usize, attempt: TokenStream) -> TokenStream {
    let private = private();
    let [len, order, endian] = ["len", "order", "endian"].map(local);
    let facts = facts_of_start(count);
    quote! {
        match (const { #facts.window() }, #private::window::order::<Self>(#endian)) {
            (#private::Some(#len), #private::Some(#order)) => #attempt,
            _ => #private::None,
        }
    }
}

/// Returns the value if it can be read at once.
pub fn read_whole(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    let private = private();
    let [reader, len, order, bytes, value] =
        ["reader", "len", "order", "bytes", "value"].map(local);
    let read = quote!(#reader.window(#len, |#bytes| <Self as #private::Field>::from_window(#bytes, #order)));
    let read = if_fixed(record.members.len(), read);
    is_whole(declaration, record)
        .then(|| quote!(if let #private::Some(#value) = #read { return #private::Ok(#value); }))
}

/// Returns if the value can be written at once.
pub fn write_whole(declaration: &Declaration, record: &Record) -> Option<TokenStream> {
    let private = private();
    let [writer, len, order, bytes] = ["writer", "len", "order", "bytes"].map(local);
    let write = quote!(#writer.window(#len, |#bytes| #private::Field::to_window(self, #bytes, #order)).then_some(()));
    let write = if_fixed(record.members.len(), write);
    is_whole(declaration, record)
        .then(|| quote!(if let #private::Some(()) = #write { return #private::Ok(()); }))
}

fn set_marks(count: usize) -> TokenStream {
    let [marks, plan] = ["marks", "plan"].map(local);
    let indices = 0..count;
    quote! {
        #marks[1] = #marks[0] + #plan[0].start.unwrap_or(0);
        #(#marks[#indices + 2] = #marks[0] + #plan[#indices].end.unwrap_or(0);)*
    }
}

/// Binds the fields of the head: from the window and then `checks`, or else as `field_by_field` does.
pub fn read_head(
    declaration: &Declaration,
    record: &Record,
    checks: TokenStream,
    field_by_field: TokenStream,
) -> TokenStream {
    let private = private();
    let [reader, len, bytes] = ["reader", "len", "bytes"].map(local);
    let start = fixed_start(declaration, record);
    let idents = start.iter().map(|(member, _)| &member.ident);
    let fields = quote!((#(#idents,)*));
    let decode = decode(declaration, record);
    let marks = set_marks(start.len());
    let read = if_fixed(
        start.len(),
        quote!(#reader.window(#len, |#bytes| { #decode #private::Some(#fields) })),
    );
    quote! {
        let #fields = match #read {
            #private::Some(#fields) => { #marks #checks #fields }
            #private::None => { #field_by_field #fields }
        };
    }
}

/// Writes the fields of the head: as a window, or else as `field_by_field` does.
pub fn write_head(
    declaration: &Declaration,
    record: &Record,
    field_by_field: TokenStream,
) -> TokenStream {
    let private = private();
    let [writer, len, bytes] = ["writer", "len", "bytes"].map(local);
    let count = fixed_start(declaration, record).len();
    let encode = encode(declaration, record);
    let marks = set_marks(count);
    let write = if_fixed(count, quote!(#writer.window(#len, |#bytes| #encode).then_some(())));
    quote! {
        match #write {
            #private::Some(()) => { #marks }
            #private::None => { #field_by_field }
        }
    }
}
