//! What a `count_of` names: one list of its own record, or several and nested ones.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::computed::{Calc, Role};
use crate::common::{Directive, Side, local, private};
use crate::format::expr::Expression;

/// A count of anything but one field is a `calc`: the length of the first of those lists that is there.
pub fn role(directive: &Directive<'_, '_>) -> syn::Result<Role> {
    let written: Expr = directive.value()?;
    if let Ok(name) = syn::parse2::<Ident>(written.to_token_stream()) {
        return Ok(Role::CountOf(name));
    }
    let paths = match &written {
        Expr::Tuple(tuple) if !tuple.elems.is_empty() => tuple.elems.iter().collect(),
        Expr::Paren(inner) => vec![&*inner.expr],
        path => vec![path],
    };
    let private = private();
    let list = local("list");
    let counts = paths.into_iter().map(|path| {
        let lists = values(path)?;
        let count = quote_spanned!(path.span()=> ::savespec::__private::MaybeList::count);
        Ok(quote!(#lists.find_map(|#list| #count(#list))))
    });
    let counts = counts.collect::<syn::Result<Vec<_>>>()?;
    let count = quote! {{
        use ::core::iter::Iterator as _;
        #private::Number::checked(#private::None #(.or(#counts))*.unwrap_or(0))
    }};
    let mut expression = Expression::new(syn::parse2(count)?)?;
    expression.text = format!("the number of items in {}", Expression::new(written)?.text);
    Ok(Role::Calc(Box::new(Calc { expression, can_fail: true, is_copy: false, side: Side::Write })))
}

/// An iterator over references to all that `path` names.
fn values(path: &Expr) -> syn::Result<TokenStream> {
    let value = local("value");
    match path {
        Expr::Path(name) if name.path.get_ident().is_some() => {
            Ok(quote!(::core::iter::once(#name)))
        }
        Expr::Field(field) => {
            let holders = values(&field.base)?;
            let name = &field.member;
            Ok(quote!(#holders.map(|#value| &#value.#name)))
        }
        Expr::Index(each) if each.index.to_token_stream().to_string() == ".." => {
            let lists = values(&each.expr)?;
            Ok(quote!(#lists.flat_map(|#value| #value.iter())))
        }
        _ => Err(syn::Error::new_spanned(
            path,
            "name a list, as in `rows`, `body.rows` or `pages[..].rows`",
        )),
    }
}
