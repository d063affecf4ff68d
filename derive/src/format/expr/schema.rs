//! An expression as part of the schema.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::tree::{Node, Place, Step};
use super::{BYTES_LEFT, Expression, INDEX, POSITION, this};
use crate::common::private;

impl Expression {
    /// Code of type `schema::Expr`.
    pub fn schema(&self) -> TokenStream {
        let text = self.defined_text();
        let node = self.describe(&self.defined_node(), false);
        quote!(::savespec::schema::Expr::new(#text, #node))
    }

    /// `may_be_no_number` says that a constant here could be of any type.
    fn describe(&self, node: &Node, may_be_no_number: bool) -> TokenStream {
        let private = private();
        let of = |node| self.describe(node, false);
        let named = |number| quote!(Named(|| { use #private::ProbeOther as _; #number }));
        let variant = match node {
            Node::Literal(value, _) => quote!(Int(#value as #private::Int)),
            Node::Text(text) => {
                let text = Literal::byte_string(text);
                quote!(Text(#text))
            }
            Node::Constant(path) if node.is_variant() => {
                named(quote!(#private::Some(#private::Probe(#path).castable() as #private::Int)))
            }
            Node::Constant(path) if may_be_no_number => {
                named(quote!(#private::Probe(#path).number()))
            }
            Node::Constant(path) => quote!(Int(#path as #private::Int)),
            Node::Place(place) => self.describe_place(place).unwrap_or(quote!(Opaque)),
            Node::UnwrapOr(place, other) => match names(&place.steps) {
                Some(steps) if place.root != self.item() => {
                    let root = place.root.unraw().to_string();
                    let other = of(other);
                    quote!(UnwrapOr(&[#root, #(#steps),*], &#other))
                }
                _ => quote!(Opaque),
            },
            Node::Unary(op, operand) => {
                let op = format_ident!("{op:?}");
                let operand = of(operand);
                quote!(Unary(::savespec::schema::UnaryOp::#op, &#operand))
            }
            Node::Binary(op, left, right) => {
                let is_pair =
                    op.is_comparison() && left.may_be_no_number() && right.may_be_no_number();
                let left = self.describe(left, is_pair);
                let right = self.describe(right, is_pair);
                let op = format_ident!("{op:?}");
                quote!(Binary(::savespec::schema::BinaryOp::#op, &#left, &#right))
            }
            Node::If(test, yes, no) => {
                let test = of(test);
                let yes = of(yes);
                let no = of(no);
                quote!(If(&#test, &#yes, &#no))
            }
            Node::Cast(target, operand) => {
                let operand = of(operand);
                let target =
                    quote!(::savespec::schema::IntType::new(#target::BITS, #target::MIN != 0));
                quote!(Cast(const { #target }, &#operand))
            }
            Node::Opaque(_) => quote!(Opaque),
        };
        quote!(::savespec::schema::Node::#variant)
    }

    /// The same for an argument, which may be a constant of any type.
    pub fn argument_schema(&self) -> TokenStream {
        let text = self.defined_text();
        let node = self.describe(&self.defined_node(), true);
        quote!(::savespec::schema::Expr::new(#text, #node))
    }

    fn describe_place(&self, place: &Place) -> Option<TokenStream> {
        let root = Some(&place.root);
        let name = place.root.unraw().to_string();
        let is_index = |step: &Step| matches!(step, Step::Index(_));
        let builtins = [
            (INDEX, quote!(ItemIndex)),
            (BYTES_LEFT, quote!(BytesLeft)),
            (POSITION, quote!(Position)),
        ];
        if let Some((_, variant)) =
            builtins.into_iter().find(|(name, _)| root == self.builtin(name))
        {
            return place.steps.is_empty().then_some(variant);
        }
        if place.root == this() {
            return None;
        }
        if place.root == self.item() {
            let steps = names(&place.steps)?;
            return Some(quote!(Item(&[#(#steps),*])));
        }
        let position = place.steps.iter().position(is_index).unwrap_or(place.steps.len());
        let list = names(&place.steps[..position])?;
        Some(match &place.steps[position..] {
            [Step::Index(index), rest @ ..] => {
                let index = self.describe(index, false);
                let rest = names(rest)?;
                quote!(Index(&[#name, #(#list),*], &#index, &[#(#rest),*]))
            }
            _ => quote!(Path(&[#name, #(#list),*])),
        })
    }
}

/// The steps as the schema spells them, unless one of them is an index.
fn names(steps: &[Step]) -> Option<Vec<String>> {
    let name = |step: &Step| match step {
        Step::Field(syn::Member::Named(name)) | Step::Call(name) => Some(name.unraw().to_string()),
        Step::Field(syn::Member::Unnamed(field)) if field.index == 0 => Some("value".into()),
        Step::Field(syn::Member::Unnamed(field)) => Some(format!("[{}]", field.index)),
        Step::Index(_) => None,
    };
    steps.iter().map(name).collect()
}
