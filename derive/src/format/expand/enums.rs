//! What only enums have: names, numbers and tags.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Generics, Type};

use super::scope::{Scope, Task};
use super::{Methods, json, literal, read, schema, schema_of_self, write};
use crate::common::{local, private};
use crate::format::model::{Body, Declaration, Member, Record, Role};

/// The number of variant `index`, as a constant `Int`.
///
/// Rust cannot cast an enum that has an `other` variant, so there the numbers are counted here.
pub fn number(variants: &[Record], index: usize) -> TokenStream {
    let private = private();
    if !variants.iter().any(Record::is_other) {
        let ident = &variants[index].ident;
        return quote!(Self::#ident {} as #private::Int);
    }
    let given = variants[..=index].iter().rposition(|variant| variant.discriminant.is_some());
    let base = given.map_or(quote!(0), |given| {
        let discriminant = &variants[given].discriminant;
        quote!((#discriminant) as #private::Int)
    });
    let offset = (index - given.unwrap_or(0)) as i128;
    quote!((#base + #offset))
}

fn own_tag(variant: &Record) -> Option<&Member> {
    variant.members.iter().find(|member| matches!(member.role(), Some(Role::OwnTag)))
}

/// The methods of an enum that is stored as a number.
pub fn of_repr(declaration: &Declaration, repr: &Type, variants: &[Record]) -> Methods {
    let private = private();
    let [reader, writer, generator, choice, endian, outer, bytes, order] =
        ["reader", "writer", "generator", "choice", "endian", "outer", "bytes", "order"].map(local);
    let scope = |task| Scope { declaration, record: &variants[0], task };
    let schema = schema_of_self(&quote!(Enum));
    let own = quote!(<Self as #private::Number>);
    let stored = quote!(<#repr as #private::Field>);
    let plans = schema::plans(declaration);
    let first = super::blank(declaration, &variants[0]);
    let other = variants.last().filter(|variant| variant.is_other());
    let check_other = other.map(|variant| {
        let ident = &variant.ident;
        quote!(if let Self::#ident { .. } = self { #private::choice::check_other(#schema, #own::number(self)) } else { #private::Ok(()) })
    });
    let check_other = check_other.unwrap_or(quote!(::savespec::Result::<()>::Ok(())));
    let named =
        (0..variants.len() - usize::from(other.is_some())).map(|index| number(variants, index));
    let any_number = other
        .map(|_| quote!(if #generator.index(4) == 0 { return #generator.number(#outer.member); }));
    let own_order = quote!(#schema.order.fixed().unwrap_or(#order));
    let int = local("int");
    // A window has no use for an error, whose words would stay in the smallest program.
    let variant_of_int = if other.is_some() {
        quote!(#own::exactly(#int))
    } else {
        let values = variants.iter().map(literal);
        let numbers = named.clone();
        quote!(#(if #int == (#numbers) { #private::Some(#values) } else)* { #private::None })
    };
    Methods {
        extras: quote! {
            #plans
            const FACTS: #private::Facts = #stored::FACTS.of_repr(&<Self as #private::Field>::SHAPE);

            #[inline]
            fn from_window(#bytes: &[#private::u8], #order: #private::Endian) -> #private::Option<Self> {
                let #int = #private::Number::number(&#stored::from_window(#bytes, #own_order)?);
                #variant_of_int
            }

            #[inline]
            fn to_window(&self, #bytes: &mut [#private::u8], #order: #private::Endian) -> #private::Option<()> {
                (#check_other).ok()?;
                #stored::to_window(&#private::Number::exactly(#own::number(self))?, #bytes, #own_order)
            }
        },
        blank: first,
        read: read::framed(
            &scope(Task::Read),
            quote!(#private::choice::read_repr::<#repr, Self>(#reader, #choice, #endian)),
        ),
        write: write::framed(
            &scope(Task::Write),
            quote!((#check_other)?; #private::choice::write_repr::<#repr>(#writer, #choice, #own::number(self), #endian)),
        ),
        to_json: json::to_variant(declaration, variants),
        from_json: json::from_variant(declaration, variants),
        generate: quote! {
            #any_number
            #own::checked(#generator.one_of(&[#(#named),*]))
        },
    }
}

/// The impls of an enum beside `Field`.
pub fn impls(declaration: &Declaration, generics: &Generics) -> TokenStream {
    let Body::Enum { repr, variants } = &declaration.body else { return TokenStream::new() };
    let private = private();
    let ident = &declaration.ident;
    let implement = |generics: &Generics, name: TokenStream, items: TokenStream| {
        let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #impl_generics #name for #ident #type_generics #where_clause { #items }
        }
    };
    let mut impls = implement(&declaration.generics, quote!(::savespec::Variants), names(variants));
    // An enum of numbers can be compared and passed in expressions.
    if repr.is_some() || variants.iter().all(|it| it.members.is_empty() && it.unstored.is_empty()) {
        impls.extend(implement(
            &declaration.generics,
            quote!(#private::Operand),
            operand(variants),
        ));
    }
    match repr {
        Some(repr) => {
            impls.extend(implement(generics, quote!(#private::Number), as_number(repr, variants)))
        }
        None if variants[0].tag.is_some() => {
            impls.extend(implement(generics, quote!(#private::Tagged), tags(variants)))
        }
        None => {}
    }
    impls
}

/// What the holders of an enum with mistakes may ask of it.
pub fn stand_in(input: &DeriveInput, generics: &Generics) -> TokenStream {
    let Data::Enum(_) = input.data else { return TokenStream::new() };
    let private = private();
    let ident = &input.ident;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    quote! {
        impl #impl_generics #private::Tagged for #ident #type_generics #where_clause {
            fn tag(&self) -> #private::TagValue { ::core::unreachable!() }
        }
        impl #impl_generics #private::Operand for #ident #type_generics #where_clause {
            const KIND: #private::Kind = #private::Kind::Exact;
            fn whole(&self) -> #private::Whole { ::core::unreachable!() }
        }
    }
}

fn names(variants: &[Record]) -> TokenStream {
    let arms =
        variants.iter().map(|Record { ident, name, .. }| quote!(Self::#ident { .. } => #name));
    quote!(fn variant_name(&self) -> &'static ::core::primitive::str { match self { #(#arms,)* } })
}

fn operand(variants: &[Record]) -> TokenStream {
    let private = private();
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let pattern = literal(variant);
        match own_tag(variant) {
            Some(Member { ident, .. }) => quote!(#pattern => #private::Operand::whole(#ident)),
            None => {
                let number = number(variants, index);
                quote!(#pattern => #private::Whole::signed(#number))
            }
        }
    });
    quote! {
        const KIND: #private::Kind = #private::Kind::Exact;

        #[inline]
        fn whole(&self) -> #private::Whole { match self { #(#arms,)* } }
    }
}

fn as_number(repr: &Type, variants: &[Record]) -> TokenStream {
    let private = private();
    let int = local("int");
    let schema = schema_of_self(&quote!(Enum));
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let number = own_tag(variant)
            .map(|Member { ident, .. }| quote!(let #ident = #private::Number::checked(#int)?;));
        let value = literal(variant);
        quote!(#index => { #number #private::Ok(#value) })
    });
    quote! {
        const MIN: #private::Int = <#repr as #private::Number>::MIN;
        const MAX: #private::Int = <#repr as #private::Number>::MAX;

        #[inline]
        fn checked(#int: #private::Int) -> ::savespec::Result<Self> {
            match #private::choice::index_of(#schema, #int)? {
                #(#arms)*
                _ => ::core::unreachable!("the index is that of a variant"),
            }
        }

        fn shown(#int: #private::Int) -> ::savespec::span::Value { #private::choice::shown(#schema, #int) }
    }
}

fn tags(variants: &[Record]) -> TokenStream {
    let private = private();
    let schema = schema_of_self(&quote!(Enum));
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let pattern = literal(variant);
        match own_tag(variant) {
            Some(Member { ident, ty, .. }) => {
                quote!(#pattern => <#ty as #private::TagField>::to_tag(#ident))
            }
            None => quote!(#pattern => #private::TagValue::of(&#schema.variants[#index])),
        }
    });
    quote!(fn tag(&self) -> #private::TagValue { match self { #(#arms,)* } })
}
