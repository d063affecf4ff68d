//! A struct or a variant with its fields.

use proc_macro2::{Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::{Fields, Type};

use super::{bit_groups, inherited, mapping, roles};
use crate::common::{Errors, doc_comment, local, snake_case};
use crate::format::directives::{self, Args, Assertion, OfField, OfType, Order};
use crate::format::expr::Expression;
use crate::format::model::{Form, Member, Record, Unstored};
use crate::format::types;

/// What a record takes from the type that it belongs to.
pub struct Surroundings {
    /// What `Self` stands for.
    pub own_type: TokenStream,
    pub order: Option<Order>,
    pub low_bit_first: Option<bool>,
    /// Those of an enum, which hold for each variant.
    pub assertions: Vec<Assertion>,
    pub has_repr: bool,
    pub params: Vec<Ident>,
}

fn without_fields(
    ident: &Ident,
    form: Form,
    doc: String,
    given: OfType,
    around: &Surroundings,
) -> Record {
    Record {
        ident: ident.clone(),
        form,
        name: if form == Form::Variant { snake_case(ident) } else { ident.to_string() },
        doc,
        order: given.order.map(|order| order.value).or(inherited(around.order.as_ref())),
        magic: given.magic,
        starts_with: given.starts_with,
        condition: given.condition,
        tag: given.tag,
        discriminant: None,
        assertions: [given.assertions, around.assertions.clone()].concat(),
        members: Vec::new(),
        unstored: Vec::new(),
    }
}

pub fn parse(
    ident: &Ident,
    form: Form,
    doc: String,
    given: OfType,
    fields: &Fields,
    around: &Surroundings,
    errors: &mut Errors,
) -> Record {
    let low_bit_first = given.low_bit_first.as_ref().map(|it| it.value).or(around.low_bit_first);
    let mut record = without_fields(ident, form, doc, given, around);
    let mut held = 0;
    for (index, field) in fields.iter().enumerate() {
        let mut given = directives::of_field(&field.attrs, errors);
        let key = field.ident.clone().map_or_else(|| held.into(), syn::Member::Named);
        let key = given.is_in_rust_type().then_some(key);
        held += usize::from(key.is_some());
        // binrw's expressions call the fields of a tuple by these names.
        let numbered = || Ident::new(&format!("self_{index}"), Span::call_site());
        let ident = field.ident.clone().unwrap_or_else(numbered);
        let ty = types::without_self(&field.ty, &around.own_type);
        if let Some(unstored) = given.unstored.take() {
            has_no_layout(&given, errors);
            let position = record.members.len();
            record.unstored.push(Unstored { ident, key, ty, position, calc: unstored.value });
        } else {
            let member = member(ident, &ty, given, &record, errors);
            let unnamed = field.ident.is_none();
            let doc = doc_comment(&field.attrs);
            record.members.push(Member { key, unnamed, declared_index: index, doc, ..member });
        }
    }
    name_unnamed_members(&mut record);
    roles::resolve(&mut record, around, errors);
    let order = record.order.as_ref().or(around.order.as_ref()).cloned();
    bit_groups::place(&mut record.members, low_bit_first, order.as_ref(), errors);
    record
}

/// The record of a type with a `map`: one member, which stands for the whole value.
pub fn mapped(
    ident: &Ident,
    doc: String,
    mut given: OfType,
    around: &Surroundings,
    errors: &mut Errors,
) -> Record {
    let of_member = OfField { mapping: std::mem::take(&mut given.mapping), ..OfField::default() };
    let mut record = without_fields(ident, Form::Mapped, doc, given, around);
    let own_type = &around.own_type;
    let member = member(local("value"), &syn::parse_quote!(#own_type), of_member, &record, errors);
    record.members.push(Member { unnamed: true, ..member });
    name_unnamed_members(&mut record);
    record
}

fn member(
    ident: Ident,
    ty: &Type,
    mut given: OfField,
    record: &Record,
    errors: &mut Errors,
) -> Member {
    let inside_option = types::inside_option(ty);
    let mapping = errors.keep(mapping::parse(&mut given, ty)).flatten();
    let optional = inside_option.is_some() && mapping.is_none();
    let (stored, mapping) = match mapping {
        Some((stored, mapping)) => (stored, Some(mapping)),
        None => (inside_option.unwrap_or(ty).clone(), None),
    };
    if types::is_called(&stored, &["Vec"]) {
        errors.keep(translate_vec_args(&mut given));
    }
    Member {
        name: ident.unraw().to_string(),
        ident,
        key: None,
        unnamed: false,
        declared_index: 0,
        doc: String::new(),
        written_ty: stored.clone(),
        ty: stored,
        optional,
        order: given.order.as_ref().map(|it| it.value.clone()).or(inherited(record.order.as_ref())),
        bits: None,
        mapping,
        role: None,
        placed_by: None,
        given,
    }
}

/// The only field of a tuple is looked through, and several are numbered as in JSON.
fn name_unnamed_members(record: &mut Record) {
    let sole_name = if record.form == Form::Variant { &record.name } else { "value" };
    let is_sole = record.members.len() == 1;
    for (index, member) in record.members.iter_mut().enumerate().filter(|(_, it)| it.unnamed) {
        member.name = if is_sole { sole_name.into() } else { format!("[{index}]") };
    }
}

/// A field that is not in the file has no bytes for other directives to shape.
fn has_no_layout(given: &OfField, errors: &mut Errors) {
    const ALLOWED: [&str; 5] = ["calc", "try_calc", "ignore", "default", "temp"];

    let stray = given.keywords.iter().find(|keyword| !ALLOWED.iter().any(|name| keyword == name));
    if let Some(keyword) = stray.or(given.role.as_ref().map(|role| &role.keyword)) {
        errors.add(
            keyword,
            "this shapes the bytes of a field that is not read from the file; remove it, or the \
             `ignore`, `default` or `br(calc)`",
        );
    }
}

/// binrw's `args { count: n, inner: (a, b) }` on a `Vec` is our `count = n, args(a, b)`.
fn translate_vec_args(given: &mut OfField) -> syn::Result<()> {
    let is_binrws = |name: &Ident| name == "count" || name == "inner";
    let is_translated = |args: &Args| !args.names.is_empty() && args.names.iter().all(is_binrws);
    let Some(args) = given.args.take_if(|args| is_translated(&args.value)) else { return Ok(()) };
    for (keyword, value) in args.value.names.into_iter().zip(args.value.values) {
        if keyword == "count" {
            given.count = Some(crate::common::Given { keyword, value });
            continue;
        }
        let syn::Expr::Tuple(tuple) = &value.source else {
            let message = "a list passes its `args` to each item; write them as `args(a, b)` or \
                `args { a: 1 }`";
            return Err(syn::Error::new_spanned(value, message));
        };
        let values =
            tuple.elems.iter().cloned().map(Expression::new).collect::<syn::Result<_>>()?;
        given.args =
            Some(crate::common::Given { keyword, value: Args { values, names: Vec::new() } });
    }
    Ok(())
}
