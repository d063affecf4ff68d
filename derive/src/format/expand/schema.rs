//! The static schema, and the plans that the compiler works out from it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Lit, Type};

use super::{as_field, enums, scope};
use crate::common::{local, option, private};
use crate::format::directives::{Assertion, Endian, Extent, Marker, Order, Tag};
use crate::format::expr::{self, Expression};
use crate::format::model::{
    BitRange, Bits, Body, Covered, Declaration, Member, Over, Record, Role,
};

/// The schema's types are non-exhaustive, so they are made by `new` and then filled in.
#[derive(Default)]
struct Settings(TokenStream);

impl Settings {
    fn set(&mut self, field: &str, value: Option<impl ToTokens>) {
        let built = local("built");
        let field = quote::format_ident!("{field}");
        self.0.extend(value.map(|value| quote!(#built.#field = #value;)));
    }

    fn set_some(&mut self, field: &str, value: Option<impl ToTokens>) {
        self.set(field, value.map(|value| option(Some(value))));
    }

    fn flag(&mut self, field: &str, is_set: bool) {
        self.set(field, is_set.then_some(true));
    }

    /// For a field whose setter fills in others too.
    fn call(&mut self, method: &str, value: Option<impl ToTokens>) {
        let built = local("built");
        let method = quote::format_ident!("{method}");
        self.0.extend(value.map(|value| quote!(#built.#method(#value);)));
    }

    fn apply(self, new: TokenStream) -> TokenStream {
        let built = local("built");
        let settings = self.0;
        quote!({ let mut #built = #new; #settings #built })
    }
}

pub fn shape(declaration: &Declaration) -> TokenStream {
    let private = private();
    let name = declaration.ident.to_string();
    let doc = &declaration.doc;
    let const_args = declaration.generics.const_params().map(|parameter| &parameter.ident);
    let const_args = quote!(const { &[#(#const_args as #private::Int),*] });
    let line = quote_spanned!(declaration.ident.span()=> ::core::line!());
    let mut settings = Settings::default();
    settings.set(
        "origin",
        Some(quote!(::savespec::schema::Origin::new(::core::module_path!(), #line, #const_args))),
    );
    if let Body::Bitfield(fields) = &declaration.body {
        let fields = fields.iter().map(bits);
        let big = matches!(declaration.order, Some(Order::Fixed(Endian::Big)));
        let size = quote!(::core::mem::size_of::<Self>());
        let new = quote!(::savespec::schema::Bitfield::new(#name, #doc, #size, #big, const { &[#(#fields),*] }));
        let bitfield = settings.apply(new);
        return quote!(::savespec::schema::Shape::Bitfield(&#bitfield));
    }
    let params = declaration.params.list.iter().map(|param| param.ident.unraw().to_string());
    let type_args = declaration.generics.type_params().map(|parameter| &parameter.ident);
    settings.set("params", Some(quote!(&[#(#params),*])));
    settings.set(
        "type_args",
        Some(quote!(const { &[#(<#type_args as #private::Field>::SHAPE_FN),*] })),
    );
    settings.set_some("terminator", declaration.terminator);
    match &declaration.body {
        Body::Enum { repr, variants } => {
            let choice = choice(declaration, repr.as_deref(), variants, settings);
            quote!(::savespec::schema::Shape::Enum(&#choice))
        }
        _ => {
            settings.set_some("carry", declaration.carry.as_ref().map(|it| expression(&it.value)));
            let record = record(&declaration.records()[0], settings);
            quote!(::savespec::schema::Shape::Struct(&#record))
        }
    }
}

/// `PLANS`: what each field's type says about itself, laid out by the runtime.
pub fn plans(declaration: &Declaration) -> TokenStream {
    let private = private();
    let of_type = |member: &Member| {
        let field = as_field(member);
        // A list may hold the type that is being planned, unless the number of its items is constant.
        let has_constant_count =
            member.given.count.as_ref().is_some_and(|count| count.value.is_constant());
        match has_constant_count {
            true => quote!(#private::OfType { item: #field::ITEM_FACTS, ..#field::OF_TYPE }),
            false => quote!(#field::OF_TYPE),
        }
    };
    let plans = declaration.records().iter().enumerate().map(|(position, record)| {
        let types = record.members.iter().map(of_type);
        quote!(&#private::plan(#private::record_of(&<Self as #private::Field>::SHAPE, #position), [#(#types),*]))
    });
    quote!(const PLANS: &'static [&'static [#private::Step]] = &[#(#plans),*];)
}

fn choice(
    declaration: &Declaration,
    repr: Option<&Type>,
    variants: &[Record],
    mut settings: Settings,
) -> TokenStream {
    let private = private();
    let name = declaration.ident.to_string();
    let doc = &declaration.doc;
    let has_discriminants = variants.iter().any(|variant| variant.discriminant.is_some())
        && variants.iter().all(|variant| variant.field_names().is_empty());
    let records = variants.iter().enumerate().map(|(index, variant)| {
        let mut settings = Settings::default();
        let has_number = (repr.is_some() || has_discriminants) && !variant.is_other();
        settings.set_some("number", has_number.then(|| enums::number(variants, index)));
        record(variant, settings)
    });
    let repr = repr.map(|ty| {
        let mut settings = Settings::default();
        settings.call(
            "set_order",
            declaration.order.as_ref().filter(|it| it.condition().is_none()).map(order),
        );
        let member = settings.apply(
            quote!(::savespec::schema::Member::new("", "", <#ty as #private::Field>::SHAPE_FN)),
        );
        quote!(const { &#member })
    });
    settings.set_some("repr", repr);
    settings.flag("tries_each", declaration.try_each.is_some());
    settings.set("order", declaration.order.as_ref().map(order));
    settings.apply(quote!(::savespec::schema::Choice::new(#name, #doc, const { &[#(#records),*] })))
}

fn expression(expression: &Expression) -> TokenStream {
    let schema = expression.schema();
    quote!(const { &#schema })
}

fn assertions(assertions: &[Assertion]) -> Option<TokenStream> {
    let conditions = assertions.iter().map(|assertion| assertion.condition.schema());
    (!assertions.is_empty()).then(|| quote!(const { &[#(#conditions),*] }))
}

pub fn endian(endian: Endian) -> TokenStream {
    match endian {
        Endian::Little => quote!(::savespec::__private::Endian::Little),
        Endian::Big => quote!(::savespec::__private::Endian::Big),
    }
}

fn order(order: &Order) -> TokenStream {
    match order {
        Order::Fixed(fixed) => {
            let fixed = endian(*fixed);
            quote!(::savespec::schema::Order::Fixed(#fixed))
        }
        Order::If(chosen, condition) => {
            let chosen = endian(*chosen);
            let condition = expression(condition);
            quote!(::savespec::schema::Order::If(#chosen, #condition))
        }
    }
}

fn marker(Marker(value): &Marker) -> TokenStream {
    match value {
        Expr::Lit(ExprLit { lit: Lit::ByteStr(bytes), .. }) => {
            quote!(::savespec::schema::Marker::of_bytes(#bytes))
        }
        _ => {
            quote_spanned!(value.span()=> (const { &::savespec::schema::Literal(const { &#value }).bytes() }).marker())
        }
    }
}

fn tag(tag: &Tag) -> TokenStream {
    let private = private();
    let Tag::Value(value) = tag else { return quote!(::savespec::schema::Tag::Other) };
    let is_number = match &**value {
        Expr::Lit(ExprLit { lit: Lit::Int(_), .. }) | Expr::Unary(_) => true,
        Expr::Path(path) => expr::is_variant(&path.path),
        _ => false,
    };
    match is_number {
        true => quote!(::savespec::schema::Tag::Number((#value) as #private::Int)),
        false => {
            quote_spanned!(value.span()=> ::savespec::schema::Literal(const { &#value }).tag())
        }
    }
}

fn pair((min, max): (u8, u8)) -> TokenStream {
    quote!((#min, #max))
}

fn record(record: &Record, mut settings: Settings) -> TokenStream {
    let Record { name, doc, .. } = record;
    let members = (0..record.members.len()).map(|index| member(record, index));
    settings.set("order", record.order.as_ref().map(order));
    settings.call("set_magic", record.magic.as_ref().map(|magic| marker(&magic.value)));
    settings.set_some("starts_with", record.starts_with.as_ref().map(|range| pair(range.value)));
    settings.set_some("condition", record.condition.as_ref().map(|given| expression(&given.value)));
    settings.set_some("tag", record.tag.as_ref().map(|given| tag(&given.value)));
    settings.set("assertions", assertions(&record.assertions));
    settings.apply(quote!(::savespec::schema::Record::new(#name, #doc, const { &[#(#members),*] })))
}

fn member(record: &Record, index: usize) -> TokenStream {
    let private = private();
    let member = &record.members[index];
    let Member { name, doc, given, .. } = member;
    let mut settings = Settings::default();
    settings.flag("unnamed", member.unnamed);
    settings.set_some("declared_index", member.unnamed.then_some(member.declared_index));
    if let (Some(syn::Member::Unnamed(key)), false) = (&member.key, member.is_computed()) {
        settings.set_some("rust_index", Some(key.index as usize));
    }
    settings.flag("optional", member.optional);
    settings.flag("is_mapped", member.mapping.is_some());
    settings.flag("keeps_spelling", given.keeps_spelling.is_some());
    let is_numbered_region = given.table.is_some() && member.target().is_none();
    settings.flag("is_table", given.own_table.is_some() || is_numbered_region);
    settings.flag("is_behind_null", record.is_behind_null(index));
    settings.set_some("next_measured_by", record.next_measured_by(index));
    settings.set_some("placed_by", member.placed_by);
    settings.call("set_order", member.order.as_ref().map(order));
    let markers = [
        ("set_magic", &given.magic),
        ("set_suffix", &given.suffix),
        ("set_end", &given.end),
        ("set_separator", &given.separator),
    ];
    for (setter, given) in markers {
        settings.call(setter, given.as_ref().map(|given| marker(&given.value)));
    }
    let expressions = [
        ("condition", &given.condition),
        ("count", &given.count),
        ("last", &given.last),
        ("base", &given.base),
        ("aligned_to", &given.aligned_to),
        ("table", &given.table),
        ("first", &given.first),
        ("next", &given.next),
        ("counter", &given.counter),
        ("computed_if", &given.computed_if),
        ("stored_in", &given.stored_in),
    ];
    for (field, given) in expressions {
        settings.set_some(field, given.as_ref().map(|given| expression(&given.value)));
    }
    if let Some(args) = &given.args {
        let values = args.value.values.iter().map(Expression::argument_schema);
        let names = args.value.names.iter().map(|name| name.unraw().to_string());
        settings.set("args", Some(quote!(const { &[#(#values),*] })));
        settings.set("arg_names", Some(quote!(&[#(#names),*])));
    }
    let key = given.key.as_ref().map(|key| key.value.argument_schema());
    settings.set_some("key", key.map(|key| quote!(const { &#key })));
    let range = given.range.as_ref().map(|range| {
        let (min, max) = &range.value;
        quote!(((#min) as #private::Int, (#max) as #private::Int))
    });
    settings.set_some("range", range);
    settings.set_some("chars", given.chars.as_ref().map(|given| pair(given.value)));
    settings.set_some("max_len", given.max_len.as_ref().map(|given| &given.value));
    settings.set_some("fill", given.fill.as_ref().map(|given| &given.value));
    settings.set_some("itself", given.itself.as_ref().map(|given| &given.value));
    settings.set_some("starts_with", given.starts_with.as_ref().map(|given| pair(given.value)));
    let null = given.null.as_ref().map(|given| &given.value);
    settings.set_some("null", null.map(|null| quote!((#null) as #private::Int)));
    settings.set_some("bits", member.bits);
    settings.set("unit", given.unit.as_ref().map(|given| given.value));
    settings.call("set_assertions", assertions(&given.assertions));
    set_extent(&mut settings, record, index);
    settings.set("role", role(member).map(|role| quote!(::savespec::schema::Role::#role)));
    let field = as_field(member);
    settings.apply(quote!(::savespec::schema::Member::new(#name, #doc, #field::SHAPE_FN)))
}

fn set_extent(settings: &mut Settings, record: &Record, index: usize) {
    let extent = match record.members[index].given.extent.as_ref().map(|given| &given.value) {
        Some(Extent::Until(end)) => return settings.call("set_until", Some(marker(end))),
        Some(Extent::UntilLast(end)) => return settings.call("set_until_last", Some(marker(end))),
        Some(Extent::UntilLastTarget) => {
            return settings
                .set("extent", Some(quote!(::savespec::schema::Extent::UntilLastTarget)));
        }
        Some(Extent::Size(size)) => Some((quote!(Size), expression(size))),
        Some(Extent::PadTo(end)) => Some((quote!(PadTo), expression(end))),
        Some(Extent::Align(unit)) => Some((quote!(Align), quote!(#unit))),
        None => record.sized_by(index).map(|field| (quote!(MeasuredBy), quote!(#field))),
    };
    settings.set(
        "extent",
        extent.map(|(kind, value)| quote!(::savespec::schema::Extent::#kind(#value))),
    );
}

impl ToTokens for Over {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let first = option(self.first);
        let last = self.last;
        tokens.extend(quote!(::savespec::schema::Over::new(#first, #last)));
    }
}

impl ToTokens for BitRange {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { offset, width, bytes, low_bit_first } = self;
        tokens.extend(
            quote!(::savespec::schema::BitRange::new(#offset, #width, #bytes, #low_bit_first)),
        );
    }
}

fn role(member: &Member) -> Option<TokenStream> {
    let bias = member.given.bias.as_ref().map_or(0, |bias| bias.value);
    Some(match member.role()? {
        Role::LenOf(over) => quote!(LenOf(#over, #bias)),
        Role::OffsetOf(over) => quote!(OffsetOf(#over, #bias)),
        Role::CountOf(target) => quote!(CountOf(#target, #bias)),
        Role::UnpackedLenOf(target) => quote!(UnpackedLenOf(#target)),
        Role::Checksum(algorithm, parts) => {
            let algorithm = quote!(const { &::savespec::schema::Algorithm::of::<#algorithm>() });
            let parts = parts.iter().map(coverage);
            match member.plain_checksum_run() {
                Some(over) => quote!(Checksum(#algorithm, #over)),
                None => quote!(ChecksumOf(#algorithm, const { &[#(#parts),*] })),
            }
        }
        Role::Mirror(over) => quote!(Mirror(#over)),
        Role::TagOf(body) => quote!(TagOf(#body)),
        Role::Calc(calc) => {
            // It may be any Rust of the field's type, and nothing but its text is shown.
            let text = &calc.expression.text;
            quote!(Calc(const { &::savespec::schema::Expr::new(#text, ::savespec::schema::Node::Opaque) }))
        }
        Role::OwnTag => quote!(OwnTag),
    })
}

fn coverage(part: &Covered) -> TokenStream {
    let variant = match part {
        Covered::Run(over) => quote!(Run(#over)),
        Covered::Decoded(field) => quote!(Decoded(#field)),
        Covered::Nested(field, path) => {
            let path = scope::path_text(path);
            quote!(Nested(#field, #path))
        }
        Covered::Value(value) => {
            let text = &value.text;
            quote!(Value(#text))
        }
    };
    quote!(::savespec::schema::Coverage::#variant)
}

fn bits(field: &Bits) -> TokenStream {
    let Bits { name, doc, ty } = field;
    let last = if let Type::Path(path) = ty {
        path.path.segments.last().map(|last| last.ident.to_string())
    } else {
        None
    };
    let last = last.unwrap_or_default();
    let is_flag = last == "bool";
    let is_number = last.strip_prefix(['B', 'u']).is_some_and(|bits| bits.parse::<u8>().is_ok());
    let names = option(
        (!is_flag && !is_number)
            .then(|| quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Field>::SHAPE)),
    );
    quote_spanned!(ty.span()=> ::savespec::schema::Bits::new(#name, #doc, <#ty as ::modular_bitfield::Specifier>::BITS, #is_flag, #names))
}
