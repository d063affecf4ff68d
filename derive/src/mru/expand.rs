//! From the model to the impl. Widths and ranks go into the schema, and the code reads them there.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::parse::{Command, CommandSet};
use crate::common::{local, option, private};

pub fn command_set(set: &CommandSet<'_>) -> TokenStream {
    let private = private();
    let ident = set.ident;
    let (impl_generics, type_generics, _) = set.generics.split_for_impl();
    let borrows = set.generics.lifetimes().next().is_some();
    let (borrowing, owning) = if borrows {
        (quote!(#ident<'__data>), quote!(#ident<'static>))
    } else {
        (quote!(#ident), quote!(#ident))
    };
    let count = set.commands.len();
    let order = if count <= 16 {
        quote!(#private::ShortOrder)
    } else {
        quote!(#private::LongOrder<#count>)
    };
    let schema = schema(set);
    let index = local("index");
    let bits = local("bits");
    let visit = local("visit");
    let schema_name = local("set");
    // The prefix gets an arm that is never taken, or the compiler would call its variant unused.
    let decoders =
        set.commands.iter().enumerate().map(|(position, command)| decoder(set, position, command));
    let parts = set.commands.iter().enumerate().map(|(position, command)| {
        let variant = command.ident;
        let args = command.args.iter().map(|arg| arg.ident).collect::<Vec<_>>();
        quote! {
            Self::#variant { #(#args),* } => #visit(#private::Parts {
                index: #position,
                args: &[#(#private::ArgType::argument(#args)),*],
            }),
        }
    });
    quote! {
        #[automatically_derived]
        impl #impl_generics ::savespec::mru::MruCodec for #ident #type_generics {
            const SCHEMA: &'static ::savespec::mru::CommandSet = &#schema;
            type At<'__data> = #borrowing;
            type Order = #order;

            #[inline(always)]
            fn decode_args<'__data>(
                #index: #private::usize,
                #bits: &mut #private::BitReader<'__data>,
            ) -> ::savespec::Result<#borrowing> {
                let #schema_name = <Self as ::savespec::mru::MruCodec>::SCHEMA;
                match #index {
                    #(#decoders)*
                    _ => ::core::unreachable!("the decoder takes unknown ranks itself"),
                }
            }

            #[inline(always)]
            fn with_parts<__R>(&self, #visit: impl ::core::ops::FnOnce(#private::Parts<'_>) -> __R) -> __R {
                match self { #(#parts)* }
            }
        }

        // Evaluated here, so that a width that does not suit its type fails without a use of the set.
        const _: &::savespec::mru::CommandSet = <#owning as ::savespec::mru::MruCodec>::SCHEMA;
    }
}

fn schema(set: &CommandSet<'_>) -> TokenStream {
    let commands = set.commands.iter().map(|command| {
        let Command { name, doc, .. } = command;
        let code = option(command.code.as_ref().map(|code| {
            let bits =
                code.value.bytes().fold(0, |bits, digit| bits << 1 | u64::from(digit - b'0'));
            let len = code.value.len() as u32;
            quote!(::savespec::mru::Code::new(#bits, #len))
        }));
        let ends = command.end.is_some();
        let args = command.args.iter().map(|arg| {
            let name = arg.ident.unraw().to_string();
            let doc = &arg.doc;
            let ty = arg.ty;
            let bits = arg.bits;
            let flexible = arg.flexible.is_some();
            let bias = arg.bias;
            let arg = local("arg");
            let message =
                "this type cannot hold every value of these bits and this bias; use a wider one";
            quote_spanned!(ty.span()=> {
                let #arg = ::savespec::mru::Arg::new::<#ty>(#name, #doc, #bits, #flexible, #bias);
                ::savespec::__private::assert!(#arg.suits_its_type(), #message);
                #arg
            })
        });
        quote!(::savespec::mru::Command::new(#name, #doc, #code, #ends, const { &[#(#args),*] }))
    });
    let name = set.ident.to_string();
    let doc = &set.doc;
    let aligned = set.aligned;
    let open_ended = set.open_ended.is_some();
    let widen = option(set.commands.iter().enumerate().find_map(|(index, command)| {
        let bits = command.widen.as_ref()?.value;
        Some(quote!((#index, #bits)))
    }));
    let word = option(set.word.as_ref().map(|word| word.value as usize / 8));
    let schema = local("set");
    quote! {{
        let mut #schema = ::savespec::mru::CommandSet::new(#name, #doc, const { &[#(#commands),*] });
        #schema.aligned = #aligned;
        #schema.widen = #widen;
        #schema.little_endian_word = #word;
        #schema.open_ended = #open_ended;
        #schema
    }}
}

fn decoder(set: &CommandSet<'_>, position: usize, command: &Command<'_>) -> TokenStream {
    let private = private();
    let bits = local("bits");
    let schema = local("set");
    let declared = |index: usize| quote!(&#schema.commands[#position].args[#index]);
    let numbers = command.args.iter().enumerate().map(|(index, arg)| {
        let name = arg.ident;
        let declared = declared(index);
        let ty = arg.ty;
        let ty = if arg.is_data() { quote!(#private::u64) } else { quote!(#ty) };
        quote!(let #name: #ty = #bits.number(#schema, #declared)?;)
    });
    let needs_filling = set.aligned && command.args.iter().all(|arg| arg.flexible.is_none());
    let filling = needs_filling.then(|| quote!(#bits.align()?;));
    let data =
        command.args.iter().enumerate().filter(|(_, arg)| arg.is_data()).map(|(index, arg)| {
            let name = arg.ident;
            let declared = declared(index);
            quote!(let #name = #bits.data(#declared, #name)?;)
        });
    let ident = set.ident;
    let variant = command.ident;
    let names = command.args.iter().map(|arg| arg.ident);
    quote! {
        #position => {
            #(#numbers)*
            #filling
            #(#data)*
            #private::Ok(#ident::#variant { #(#names),* })
        }
    }
}
