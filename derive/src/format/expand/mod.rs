//! From the model to impls. The logic stays in the runtime; this only calls it in field order.

mod bitfield;
mod generate;
mod json;
mod read;
mod schema;
mod write;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Generics, parse_quote};

use super::expr::Expression;
use super::model::{Body, Declaration, Member, Record};
use crate::common::{local, private};

/// The bodies of the methods of `Field`.
struct Methods {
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
        Body::Struct(record) => Methods {
            blank: blank(record),
            read: read::of_struct(declaration, record),
            write: write::of_struct(declaration, record),
            to_json: declaration
                .edit_as
                .as_ref()
                .map_or_else(|| json::to_object(record), json::to_stand_in),
            from_json: declaration
                .edit_as
                .as_ref()
                .map_or_else(|| json::from_object(record), json::from_stand_in),
            generate: generate::of_struct(declaration, record),
        },
        Body::Enum { repr, variants } => Methods {
            blank: blank(&variants[0]),
            read: read::of_enum(declaration, repr.as_deref(), variants),
            write: write::of_enum(declaration, repr.as_deref(), variants),
            to_json: json::to_variant(variants),
            from_json: json::from_variant(variants),
            generate: generate::of_enum(declaration, variants),
        },
    };
    let prelude = prelude(declaration);
    let field = field_impls(
        &declaration.ident,
        &declaration.generics,
        &schema::shape(declaration),
        &prelude,
        methods,
        is_tiny(declaration),
    );
    let (operand, eager_checks) = (operand(declaration), schema::eager_checks(declaration));
    let names = variant_names(declaration);
    quote!(#field #operand #names #eager_checks)
}

/// Whether its reader is a few loads, which a call would cost more than. The compiler cannot tell,
/// since it weighs the code for tracing too.
fn is_tiny(declaration: &Declaration) -> bool {
    const NUMBERS: [&str; 10] =
        ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64"];
    let is_number = |ty: &syn::Type| matches!(ty, syn::Type::Path(ty) if NUMBERS.iter().any(|name| ty.path.is_ident(name)));
    match &declaration.body {
        Body::Struct(record) => {
            record.members.len() <= 8 && record.members.iter().all(|member| is_number(&member.ty))
        }
        Body::Enum { repr, .. } => repr.is_some(),
        Body::Bitfield(_) => false,
    }
}

fn variant_names(declaration: &Declaration) -> Option<TokenStream> {
    let Body::Enum { variants, .. } = &declaration.body else { return None };
    let (impl_generics, type_generics, where_clause) = declaration.generics.split_for_impl();
    let ident = &declaration.ident;
    let arms =
        variants.iter().map(|Record { ident, name, .. }| quote!(Self::#ident { .. } => #name));
    Some(quote! {
        #[automatically_derived]
        impl #impl_generics ::savespec::Variants for #ident #type_generics #where_clause {
            fn variant_name(&self) -> &'static ::core::primitive::str {
                match self { #(#arms,)* }
            }
        }
    })
}

/// Impls for a declaration with mistakes, so that its uses cause no further errors.
pub fn stand_in(input: &DeriveInput) -> TokenStream {
    let never = || quote!(::core::unreachable!());
    let methods = Methods {
        blank: never(),
        read: never(),
        write: never(),
        to_json: never(),
        from_json: never(),
        generate: never(),
    };
    field_impls(
        &input.ident,
        &input.generics,
        &quote!(::savespec::schema::Shape::Foreign),
        &quote!(),
        methods,
        false,
    )
}

fn field_impls(
    ident: &Ident,
    generics: &Generics,
    shape: &TokenStream,
    prelude: &TokenStream,
    methods: Methods,
    is_tiny: bool,
) -> TokenStream {
    let inline = if is_tiny {
        quote!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        quote!(#[inline])
    };
    let private = private();
    let mut generics = generics.clone();
    generics
        .type_params_mut()
        .for_each(|parameter| parameter.bounds.push(parse_quote!(#private::Field)));
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let mut with_input = generics.clone();
    with_input.params.insert(0, parse_quote!('__input));
    let with_input = with_input.split_for_impl().0;
    let Methods { blank, read, write, to_json, from_json, generate } = methods;
    let [reader, writer, generator, site, json, stream] =
        ["reader", "writer", "generator", "site", "json", "stream"].map(local);
    let binrw = quote!(::savespec::binrw);
    quote! {
        #[automatically_derived]
        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        impl #impl_generics #private::Field for #ident #type_generics #where_clause {
            const SHAPE: ::savespec::schema::Shape = #shape;

            fn blank() -> Self { #blank }

            #inline
            fn read(#reader: &mut #private::Reader<'_>, #site: #private::Site<'_>) -> ::savespec::Result<Self> {
                #prelude #read
            }

            fn write(&self, #writer: &mut #private::Writer, #site: #private::Site<'_>) -> ::savespec::Result<()> {
                #prelude #write
            }

            ::savespec::__if_json! {
                fn to_json_value(&self) -> #private::json::Json { #prelude #to_json }

                fn from_json_value(#json: &#private::json::Json) -> ::savespec::Result<Self> { #prelude #from_json }
            }

            ::savespec::__if_arbitrary! {
                fn generate(#generator: &mut #private::Generator<'_, '_>, #site: #private::Site<'_>) -> ::savespec::Result<Self> {
                    #prelude #generate
                }
            }
        }

        #[automatically_derived]
        impl #impl_generics ::savespec::Format for #ident #type_generics #where_clause {}

        #[automatically_derived]
        impl #impl_generics #binrw::BinRead for #ident #type_generics #where_clause {
            type Args<'__args> = ();

            fn read_options<__R: #binrw::io::Read + #binrw::io::Seek>(#stream: &mut __R, _: #binrw::Endian, (): ()) -> #binrw::BinResult<Self> {
                #private::read_from_stream(#stream)
            }
        }

        #[automatically_derived]
        impl #impl_generics #binrw::BinWrite for #ident #type_generics #where_clause {
            type Args<'__args> = ();

            fn write_options<__W: #binrw::io::Write + #binrw::io::Seek>(&self, #stream: &mut __W, _: #binrw::Endian, (): ()) -> #binrw::BinResult<()> {
                #private::write_to_stream(self, #stream)
            }
        }

        #[automatically_derived]
        impl #impl_generics #binrw::meta::ReadEndian for #ident #type_generics #where_clause {
            const ENDIAN: #binrw::meta::EndianKind = #binrw::meta::EndianKind::None;
        }

        #[automatically_derived]
        impl #impl_generics #binrw::meta::WriteEndian for #ident #type_generics #where_clause {
            const ENDIAN: #binrw::meta::EndianKind = #binrw::meta::EndianKind::None;
        }

        ::savespec::__if_arbitrary! {
            #[automatically_derived]
            impl #with_input ::savespec::arbitrary::Arbitrary<'__input> for #ident #type_generics #where_clause {
                fn arbitrary(#stream: &mut ::savespec::arbitrary::Unstructured<'__input>) -> ::savespec::arbitrary::Result<Self> {
                    #private::arbitrary_value(#stream)
                }
            }
        }
    }
}

/// Binds the type's part of the schema: `__record`, `__choice` or `__layout`.
fn prelude(declaration: &Declaration) -> TokenStream {
    let private = private();
    let (name, kind) = match declaration.body {
        Body::Struct(_) => (local("record"), quote!(Struct)),
        Body::Enum { .. } => (local("choice"), quote!(Enum)),
        Body::Bitfield(_) => (local("layout"), quote!(Bitfield)),
    };
    let checks = (!declaration.generics.params.is_empty()).then(|| schema::checks(declaration));
    quote! {
        let #name = const {
            #checks
            match <Self as #private::Field>::SHAPE {
                ::savespec::schema::Shape::#kind(#name) => #name,
                _ => ::core::unreachable!(),
            }
        };
    }
}

/// An enum without fields can be compared and passed in expressions.
fn operand(declaration: &Declaration) -> Option<TokenStream> {
    let Body::Enum { variants, .. } = &declaration.body else { return None };
    let (private, ident) = (private(), &declaration.ident);
    let (impl_generics, type_generics, where_clause) = declaration.generics.split_for_impl();
    let names = variants.iter().map(|variant| &variant.ident);
    variants.iter().all(|variant| variant.members.is_empty()).then(|| {
        quote! {
            #[automatically_derived]
            impl #impl_generics #private::Operand for #ident #type_generics #where_clause {
                #[inline]
                fn int(&self) -> #private::Int {
                    match self { #(Self::#names {} => Self::#names {} as #private::Int,)* }
                }
            }
        }
    })
}

fn blank(record: &Record) -> TokenStream {
    let private = private();
    let values = record.stored().map(|member| {
        let (ident, field) = (&member.ident, as_field(member));
        if member.optional {
            quote!(let #ident = #private::None;)
        } else {
            quote!(let #ident = #field::blank();)
        }
    });
    let value = literal(record);
    quote!(#(#values)* #value)
}

/// `<Type as Field>`, placed so that an error points at the user's type.
fn as_field(member: &Member) -> TokenStream {
    let ty = &member.ty;
    quote_spanned!(ty.span()=> <#ty as ::savespec::__private::Field>)
}

/// The record with each stored field in its variable, as an expression or as a pattern.
fn literal(record: &Record) -> TokenStream {
    let variant = record.is_variant.then_some(&record.ident).into_iter();
    let fields = record.stored().map(|member| {
        let ident = &member.ident;
        if member.unnamed { quote!(0: #ident) } else { quote!(#ident) }
    });
    quote!(Self #(::#variant)* { #(#fields),* })
}

/// Binds `__record` to one variant.
fn bind_variant(index: usize) -> TokenStream {
    let (record, choice) = (local("record"), local("choice"));
    quote!(let #record = &#choice.variants[#index];)
}

fn bind_params(declaration: &Declaration) -> TokenStream {
    let (site, names, indices) = (local("site"), &declaration.params, 0..declaration.params.len());
    quote!(#(let #names = #site.args[#indices];)*)
}

/// Evaluates the expressions of one record.
struct Scope<'a> {
    record: &'a Record,
    /// Whether the stored fields are held by value, rather than by reference as when writing.
    owns_fields: bool,
    /// What an error goes through, given the index of its field.
    blame: fn(usize) -> TokenStream,
}

impl Scope<'_> {
    /// An expression of type `Int`, evaluated for field `index`.
    fn value(&self, expression: &Expression, index: usize) -> TokenStream {
        let owned =
            self.record.members.iter().filter(|member| self.owns_fields || member.role.is_some());
        let value = expression.evaluate(&owned.map(|member| &member.ident).collect::<Vec<_>>());
        let blame = (self.blame)(index);
        quote!(#value #blame ?)
    }

    /// A condition of field `index` as a `bool`.
    fn holds(&self, expression: &Expression, index: usize) -> TokenStream {
        let value = self.value(expression, index);
        quote!((#value != 0))
    }

    /// Declares the mutable `__site` of field `index`, with its own directives evaluated.
    fn site(&self, index: usize) -> TokenStream {
        let member = &self.record.members[index];
        let (private, site, record, args) =
            (private(), local("site"), local("record"), local("args"));
        let values =
            member.given.args.iter().flat_map(|args| &args.value).map(|arg| self.value(arg, index));
        let size = member.size().map(|size| self.value(size, index)).into_iter();
        let count = member.given.count.iter().map(|count| self.value(&count.value, index));
        quote! {
            let #args = [#(#values),*];
            let mut #site = #private::Site::new(&#record.members[#index]);
            #site.args = &#args;
            #(#site.size = #private::Some(#size);)*
            #(#site.count = #private::Some(#count);)*
        }
    }

    /// What the length or count in field `index` stands for, as an `Int`.
    fn measure(&self, index: usize) -> TokenStream {
        let (private, member) = (private(), &self.record.members[index]);
        let (ident, bias) = (&member.ident, member.bias());
        quote!((#private::Operand::int(&#ident) + #bias))
    }
}

/// For each variant, an expression that says whether its condition holds.
fn enabled(variants: &[Record]) -> Vec<TokenStream> {
    let holds = |variant: &Record| match &variant.condition {
        Some(condition) => {
            let value = condition.value.evaluate(&[]);
            quote!(#value.is_ok_and(|holds| holds != 0))
        }
        None => quote!(true),
    };
    variants.iter().map(holds).collect()
}
