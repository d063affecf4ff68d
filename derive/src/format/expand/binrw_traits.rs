//! binrw's traits for a declared type, and the parameters that it takes.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Generics, parse_quote};

use crate::common::{local, private};
use crate::format::directives::{Param, ParamStyle, Params};
use crate::format::types;

pub fn impls(ident: &Ident, generics: &Generics, params: &Params) -> TokenStream {
    let private = private();
    let binrw = quote!(::savespec::binrw);
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let [stream, endian, given, args] = ["stream", "endian", "given", "args"].map(local);
    let Args { definition, ty, values } = Args::of(params);
    let bind = quote!(use #private::ProbeOther as _; let #args = [#(#values),*];);
    // `T::read` gives the order of the machine, which a type that needs one must not take in silence.
    let endian_kind = quote! {
        const ENDIAN: #binrw::meta::EndianKind = {
            #private::has_byte_order::<Self>();
            #binrw::meta::EndianKind::None
        };
    };
    quote! {
        #definition

        #[automatically_derived]
        impl #impl_generics #binrw::BinRead for #ident #type_generics #where_clause {
            type Args<'__args> = #ty;

            #[inline]
            fn read_options<__R: #binrw::io::Read + #binrw::io::Seek>(
                #stream: &mut __R,
                #endian: #binrw::Endian,
                #given: Self::Args<'_>,
            ) -> #binrw::BinResult<Self> {
                #bind
                #private::read_from_stream(#stream, #endian, #private::Args::Listed(&#args))
            }
        }

        #[automatically_derived]
        impl #impl_generics #binrw::BinWrite for #ident #type_generics #where_clause {
            type Args<'__args> = #ty;

            #[inline]
            fn write_options<__W: #binrw::io::Write + #binrw::io::Seek>(
                &self,
                #stream: &mut __W,
                #endian: #binrw::Endian,
                #given: Self::Args<'_>,
            ) -> #binrw::BinResult<()> {
                #bind
                #private::write_to_stream(self, #stream, #endian, #private::Args::Listed(&#args))
            }
        }

        #[automatically_derived]
        impl #impl_generics #binrw::meta::ReadEndian for #ident #type_generics #where_clause { #endian_kind }

        #[automatically_derived]
        impl #impl_generics #binrw::meta::WriteEndian for #ident #type_generics #where_clause { #endian_kind }
    }
}

/// The arguments as binrw passes them.
struct Args {
    /// The struct of named arguments, if they are named.
    definition: TokenStream,
    ty: TokenStream,
    /// Each as an `Arg`, taken from `__given`.
    values: Vec<TokenStream>,
}

impl Args {
    fn of(params: &Params) -> Self {
        let private = private();
        let given = local("given");
        // `params` were released with `()` as their arguments, so they stay out of binrw's reach.
        let list = if params.style == ParamStyle::Untyped { &[] } else { &params.list[..] };
        let is_named = params.style == ParamStyle::Named;
        let value = |(index, param): (usize, &Param)| {
            let key = if is_named { syn::Member::Named(param.ident.clone()) } else { index.into() };
            let reference =
                if param.is_reference { quote!(#given.#key) } else { quote!(&#given.#key) };
            quote!(#private::Probe(#reference).borrowed_arg())
        };
        let values = list.iter().enumerate().map(value).collect();
        let types = list.iter().map(|Param { ty, is_reference, .. }| match is_reference {
            true => quote!(&'__args #ty),
            false => quote!(#ty),
        });
        if !is_named {
            return Self { definition: TokenStream::new(), ty: quote!((#(#types,)*)), values };
        }
        let lifetime = list.iter().any(|param| param.is_reference).then(|| quote!(<'__args>));
        let fields = list.iter().zip(types).map(|(Param { ident, default, .. }, ty)| {
            let default = default.iter();
            quote!(#(#[named_args(default = #default)])* pub #ident: #ty)
        });
        // binrw's `read` without arguments needs this.
        let defaults: Option<Vec<_>> = list
            .iter()
            .map(|Param { ident, default, .. }| default.as_ref().map(|it| quote!(#ident: #it)))
            .collect();
        let default = defaults.map(|fields| {
            quote! {
                impl #lifetime #private::Default for __NamedArgs #lifetime {
                    fn default() -> Self { Self { #(#fields),* } }
                }
            }
        });
        let definition = quote! {
            use ::savespec::binrw;

            #[derive(binrw::NamedArgs, ::core::clone::Clone)]
            pub struct __NamedArgs #lifetime { #(#fields),* }
            #default
        };
        Self { definition, ty: quote!(__NamedArgs #lifetime), values }
    }
}

/// Says what each parameter takes: any number if it is one, and otherwise its very type.
pub fn imports(ident: &Ident, generics: &Generics, params: &Params) -> TokenStream {
    let indexed = params.list.iter().enumerate();
    indexed.map(|(index, param)| import(ident, generics, index, param)).collect()
}

fn import(ident: &Ident, generics: &Generics, index: usize, param: &Param) -> TokenStream {
    let private = private();
    let type_generics = generics.split_for_impl().1;
    let mut extended = generics.clone();
    let mut given = param.ty.clone();
    if types::is_primitive(&param.ty) {
        extended.params.push(parse_quote!(__Given: #private::Operand));
        given = parse_quote!(__Given);
    }
    let (impl_generics, _, where_clause) = extended.split_for_impl();
    quote! {
        #[automatically_derived]
        impl #impl_generics #private::Import<#index, #given> for #ident #type_generics #where_clause {}
    }
}

/// Lets a type with mistakes take any arguments, so that its holders have no errors of their own.
pub fn takes_anything(ident: &Ident, generics: &Generics) -> TokenStream {
    let private = private();
    let type_generics = generics.split_for_impl().1;
    let mut extended = generics.clone();
    extended.params.push(parse_quote!(__Given));
    extended.params.push(parse_quote!(const __INDEX: #private::usize));
    let (impl_generics, _, where_clause) = extended.split_for_impl();
    quote!(impl #impl_generics #private::Import<__INDEX, __Given> for #ident #type_generics #where_clause {})
}
