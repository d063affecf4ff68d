//! From the model to impls. The logic stays in the runtime; this only calls it in field order.

mod binrw_traits;
mod bitfield;
mod enums;
mod generate;
mod json;
mod layout;
mod read;
mod rules;
mod schema;
mod scope;
mod window;
mod write;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use scope::{Scope, Task};
use syn::spanned::Spanned;
use syn::{DeriveInput, Generics, parse_quote};

use super::directives::{Kept, Params};
use super::model::{Body, Declaration, Form, Member, Record};
use crate::common::{local, private};

/// The items of `impl Field`.
struct Methods {
    /// The constants beside `SHAPE`, and the methods that have a default.
    extras: TokenStream,
    blank: TokenStream,
    read: TokenStream,
    write: TokenStream,
    to_json: TokenStream,
    from_json: TokenStream,
    generate: TokenStream,
}

pub fn impls(declaration: &Declaration) -> TokenStream {
    let methods = match &declaration.body {
        Body::Bitfield(_) => bitfield::methods(),
        Body::Struct(record) => of_struct(declaration, record),
        Body::Enum { repr: Some(repr), variants } => enums::of_repr(declaration, repr, variants),
        Body::Enum { variants, .. } => of_enum(declaration, variants),
    };
    let generics = bounded(&declaration.generics);
    let parts = [
        aliases(declaration),
        window::binrw_struct(declaration),
        field_impl(
            &declaration.ident,
            &generics,
            &schema::shape(declaration),
            &prelude(declaration),
            methods,
        ),
        format_impls(&declaration.ident, &generics),
        binrw_traits::impls(&declaration.ident, &generics, &declaration.params),
        binrw_traits::imports(&declaration.ident, &generics, &declaration.params),
        enums::impls(declaration, &generics),
        layout::impl_for(declaration, &generics),
        rules::eager(declaration),
    ];
    isolated(quote!(#(#parts)*))
}

/// Impls for a declaration with mistakes, so that its uses cause no further errors.
pub fn stand_in(input: &DeriveInput, params: &Params) -> TokenStream {
    let never = || quote!(::core::unreachable!());
    let methods = Methods {
        extras: quote!(),
        blank: never(),
        read: never(),
        write: never(),
        to_json: never(),
        from_json: never(),
        generate: never(),
    };
    let ident = &input.ident;
    let generics = bounded(&input.generics);
    let parts = [
        field_impl(
            ident,
            &generics,
            &quote!(::savespec::schema::Shape::Foreign),
            &quote!(),
            methods,
        ),
        format_impls(ident, &generics),
        binrw_traits::impls(ident, &generics, params),
        binrw_traits::takes_anything(ident, &generics),
        enums::stand_in(input, &generics),
    ];
    isolated(quote!(#(#parts)*))
}

/// Keeps the helper items out of the user's module, and the user's lints out of our code.
fn isolated(items: TokenStream) -> TokenStream {
    quote! {
        #[allow(unused, non_camel_case_types, non_shorthand_field_patterns, private_interfaces, missing_docs)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = { #items };
    }
}

fn bounded(generics: &Generics) -> Generics {
    let private = private();
    let mut generics = generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(#private::Field));
    }
    generics
}

fn of_struct(declaration: &Declaration, record: &Record) -> Methods {
    let stand_in = declaration.edit_as.as_ref();
    let plans = schema::plans(declaration);
    let windows = window::methods(declaration, record);
    let carry = Scope { declaration, record, task: Task::Write }.carry();
    Methods {
        extras: quote!(#plans #windows #carry),
        blank: blank(declaration, record),
        read: read::of_struct(declaration, record),
        write: write::of_struct(declaration, record),
        to_json: stand_in.map_or_else(|| json::to_object(declaration, record), json::to_stand_in),
        from_json: stand_in
            .map_or_else(|| json::from_object(declaration, record), json::from_stand_in),
        generate: generate::of_struct(declaration, record),
    }
}

fn of_enum(declaration: &Declaration, variants: &[Record]) -> Methods {
    let private = private();
    let plans = schema::plans(declaration);
    let facts = window::declared_facts();
    let blanks = variants.iter().map(|variant| blank(declaration, variant));
    Methods {
        extras: quote!(#plans #facts),
        blank: quote!(#private::None #(.or_else(|| { #blanks }))*),
        read: read::of_enum(declaration, variants),
        write: write::of_enum(declaration, variants),
        to_json: json::to_variant(declaration, variants),
        from_json: json::from_variant(declaration, variants),
        generate: generate::of_enum(declaration, variants),
    }
}

/// The name for each field's type through which a wrong one causes a single error.
fn aliases(declaration: &Declaration) -> TokenStream {
    let members = declaration.records().iter().flat_map(|record| &record.members);
    let text = |ty: &syn::Type| ty.to_token_stream().to_string();
    let alias = |Member { ty: alias, written_ty: ty, .. }: &Member| {
        quote_spanned! {ty.span()=>
            type #alias = <::savespec::__private::Checked<{
                <#ty as ::savespec::__private::FieldType>::IS_FIELD
            }> as ::savespec::__private::Same<#ty>>::Type;
        }
    };
    members.filter(|member| text(&member.ty) != text(&member.written_ty)).map(alias).collect()
}

fn field_impl(
    ident: &Ident,
    generics: &Generics,
    shape: &TokenStream,
    prelude: &TokenStream,
    methods: Methods,
) -> TokenStream {
    let private = private();
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let Methods { extras, blank, read, write, to_json, from_json, generate } = methods;
    let [reader, writer, generator, outer, json, nesting] =
        ["reader", "writer", "generator", "outer", "json", "nesting"].map(local);
    let site = quote!(#outer: #private::Site<'_>);
    quote! {
        #[automatically_derived]
        impl #impl_generics #private::Field for #ident #type_generics #where_clause {
            const SHAPE: ::savespec::schema::Shape = #shape;
            #extras

            fn blank() -> #private::Option<Self> { #blank }

            #[inline]
            fn read(#reader: &mut #private::Reader<'_>, #site) -> ::savespec::Result<Self> {
                #prelude #read
            }

            #[inline]
            fn write(&self, #writer: &mut #private::Writer, #site) -> ::savespec::Result<()> {
                #prelude #write
            }

            ::savespec::__if_json! {
                fn to_json_value(&self, #site) -> #private::json::Json { #prelude #to_json }

                fn from_json_value(#json: &#private::json::Json, #site, #nesting: #private::Nesting) -> ::savespec::Result<Self> {
                    #prelude #from_json
                }
            }

            ::savespec::__if_arbitrary! {
                fn generate(#generator: &mut #private::Generator<'_, '_>, #site) -> ::savespec::Result<Self> {
                    #prelude #generate
                }
            }
        }
    }
}

fn format_impls(ident: &Ident, generics: &Generics) -> TokenStream {
    let private = private();
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let mut with_input = generics.clone();
    with_input.params.insert(0, parse_quote!('__input));
    let with_input = with_input.split_for_impl().0;
    let input = local("input");
    quote! {
        #[automatically_derived]
        impl #impl_generics ::savespec::Format for #ident #type_generics #where_clause {}

        ::savespec::__if_arbitrary! {
            #[automatically_derived]
            impl #with_input ::savespec::arbitrary::Arbitrary<'__input> for #ident #type_generics #where_clause {
                fn arbitrary(#input: &mut ::savespec::arbitrary::Unstructured<'__input>) -> ::savespec::arbitrary::Result<Self> {
                    #private::arbitrary_value(#input)
                }
            }
        }
    }
}

/// Binds the type's part of the schema: `__record` with `__plan`, `__choice` or `__layout`.
fn prelude(declaration: &Declaration) -> TokenStream {
    let (name, kind) = match declaration.body {
        Body::Struct(_) => (local("record"), quote!(Struct)),
        Body::Enum { .. } => (local("choice"), quote!(Enum)),
        Body::Bitfield(_) => (local("layout"), quote!(Bitfield)),
    };
    let schema = schema_of_self(&kind);
    let plan = matches!(declaration.body, Body::Struct(_)).then(|| bind_plan(0));
    let checks = rules::at_each_use(declaration);
    quote!(#checks let #name = #schema; #plan)
}

/// What the variant `kind` of the type's own `Shape` holds, as a constant.
fn schema_of_self(kind: &TokenStream) -> TokenStream {
    let private = private();
    let inner = local("inner");
    quote! {
        const {
            match <Self as #private::Field>::SHAPE {
                ::savespec::schema::Shape::#kind(#inner) => #inner,
                _ => ::core::unreachable!(),
            }
        }
    }
}

fn bind_plan(index: usize) -> TokenStream {
    let private = private();
    let plan = local("plan");
    quote!(let #plan = const { <Self as #private::Field>::PLANS[#index] };)
}

/// Binds `__record` and `__plan` to one variant.
fn bind_variant(index: usize) -> TokenStream {
    let record = local("record");
    let choice = local("choice");
    let plan = bind_plan(index);
    quote!(let #record = &#choice.variants[#index]; #plan)
}

/// Any value of the record, as an `Option`. A field that is worked out needs others to work from.
fn blank(declaration: &Declaration, record: &Record) -> TokenStream {
    let private = private();
    let held = record.members.iter().filter(|member| !member.is_computed());
    let values = held.map(|member| {
        let ident = &member.ident;
        let value = blank_member(member);
        quote!(let #ident = #value;)
    });
    let outer = local("outer");
    let unstored = json::unstored(declaration, record, &quote!(.ok()?));
    let kept = nothing_kept(record);
    let value = literal(record);
    let position =
        declaration.records().iter().position(|other| other.ident == record.ident).unwrap_or(0);
    let schema = local("record");
    let site = (!record.unstored.is_empty()).then(|| {
        quote! {
            let #outer = #private::Site::root::<Self>();
            let #schema = #private::record_of(&<Self as #private::Field>::SHAPE, #position);
        }
    });
    quote!(#(#values)* #kept #site #unstored #private::Some(#value))
}

/// Any value of one field. It leaves through `?` if there is none.
fn blank_member(member: &Member) -> TokenStream {
    let private = private();
    let field = as_field(member);
    match scope::mapping(member) {
        _ if member.optional => quote!(#private::None),
        Some(mapping) => quote!((#mapping.to_value)(#field::blank()?).ok()?),
        None => quote!(#field::blank()?),
    }
}

/// `<Type as Field>`, placed so that an error points at the user's type.
fn as_field(member: &Member) -> TokenStream {
    let ty = &member.ty;
    quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Field>)
}

/// The variable that holds what the Rust type keeps of computed field `index`.
fn kept(index: usize) -> Ident {
    local(&format!("kept_{index}"))
}

/// Binds those variables as a value has them that was never read.
fn nothing_kept(record: &Record) -> TokenStream {
    let private = private();
    let bind = |(index, member): (usize, &Member)| {
        let kept = kept(index);
        let ty = &member.ty;
        let value = match member.given.kept()? {
            Kept::Spelling => quote!(::savespec::number::Spelling::USUAL),
            Kept::Value => quote!(#private::None::<#ty>),
            Kept::Offset => quote!(<::savespec::Offset as #private::Default>::default()),
        };
        Some(quote!(let #kept = #value;))
    };
    record.members.iter().enumerate().filter_map(bind).collect()
}

/// The record with each of its Rust fields in its variable, as an expression or as a pattern.
fn literal(record: &Record) -> TokenStream {
    let members = record.members.iter().enumerate().filter_map(|(index, member)| {
        let variable = if member.is_computed() { kept(index) } else { member.ident.clone() };
        member.key.as_ref().map(|key| quote!(#key: #variable))
    });
    let unstored = record.unstored.iter().filter_map(|field| {
        let variable = &field.ident;
        field.key.as_ref().map(|key| quote!(#key: #variable))
    });
    let fields = members.chain(unstored);
    let ident = &record.ident;
    match record.form {
        Form::Struct => quote!(Self { #(#fields),* }),
        Form::Variant => quote!(Self::#ident { #(#fields),* }),
        Form::Mapped => record.members[0].ident.to_token_stream(),
    }
}
