//! Expressions in attributes.
//!
//! The portable subset is computed in checked `i128`, so that no input can make it panic, and is
//! described in the schema. Anything else stays Rust, in which fields are references.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Lit, Stmt, UnOp};

use crate::common::private;

pub struct Expression {
    source: Expr,
    node: Node,
}

enum Node {
    /// A literal, a constant or an enum variant.
    Constant(Expr),
    /// A field, followed by fields and by methods without arguments.
    Path(Expr, Vec<String>),
    UnwrapOr(Expr, Vec<String>, Box<Node>),
    Unary(&'static str, Box<Node>),
    Binary(&'static str, Box<Node>, Box<Node>),
    If(Box<Node>, Box<Node>, Box<Node>),
    Opaque(Expr),
}

impl syn::parse::Parse for Expression {
    fn parse(input: syn::parse::ParseStream<'_>) -> syn::Result<Self> {
        let source: Expr = input.parse()?;
        Ok(Self { node: Node::of(&source), source })
    }
}

impl Expression {
    /// Every name in it that could be a field.
    pub fn names(&self) -> Vec<Ident> {
        let mut names = Vec::new();
        collect_names(self.source.to_token_stream(), &mut names);
        names
    }

    /// The names that can only be fields or parameters.
    pub fn roots(&self) -> Vec<Ident> {
        let mut roots = Vec::new();
        self.node.visit(&mut |node| {
            if let Node::Path(expr, _) | Node::UnwrapOr(expr, ..) = node {
                roots.extend(first_name(expr.to_token_stream()));
            }
        });
        roots
    }

    /// An expression of type `savespec::Result<Int>`. `owned` are the names to borrow first.
    pub fn evaluate(&self, owned: &[&Ident]) -> TokenStream {
        let (private, text, body) = (private(), self.text(), self.node.code());
        let names = self.names();
        let borrowed = owned.iter().filter(|name| names.contains(name));
        quote!(#private::evaluate(#text, || { #(let #borrowed = &#borrowed;)* #private::Some(#body) }))
    }

    /// An expression of type `schema::Expr`.
    pub fn schema(&self) -> TokenStream {
        let (text, node) = (self.text(), self.node.schema());
        quote!(::savespec::schema::Expr::new(#text, #node))
    }

    /// The source, spaced as people write it.
    fn text(&self) -> String {
        let mut text = self.source.to_token_stream().to_string().replace('\n', " ");
        for (loose, tight) in [(" . ", "."), (" :: ", "::"), (" ()", "()"), ("! ", "!")] {
            text = text.replace(loose, tight);
        }
        text
    }
}

fn first_name(tokens: TokenStream) -> Option<Ident> {
    tokens
        .into_iter()
        .find_map(|token| if let TokenTree::Ident(name) = token { Some(name) } else { None })
}

fn collect_names(tokens: TokenStream, names: &mut Vec<Ident>) {
    let mut is_selected = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) => collect_names(group.stream(), names),
            TokenTree::Ident(name) if !is_selected => names.push(name.clone()),
            _ => {}
        }
        is_selected =
            matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), '.' | ':'));
    }
}

fn steps(expr: &Expr) -> Option<Vec<String>> {
    let (base, step) = match expr {
        Expr::Path(path) => {
            let name = path.path.get_ident()?.unraw().to_string();
            return (!name.starts_with(char::is_uppercase)).then(|| vec![name]);
        }
        Expr::Field(field) => match &field.member {
            syn::Member::Named(name) => (&field.base, name.unraw().to_string()),
            syn::Member::Unnamed(_) => (&field.base, "value".to_owned()),
        },
        Expr::MethodCall(call) if call.args.is_empty() => (&call.receiver, call.method.to_string()),
        _ => return None,
    };
    Some([steps(base)?, vec![step]].concat())
}

fn sole_expression(block: &syn::Block) -> Option<&Expr> {
    if let [Stmt::Expr(expr, None)] = &block.stmts[..] { Some(expr) } else { None }
}

fn operator_name(op: BinOp) -> Option<&'static str> {
    Some(match op {
        BinOp::Add(_) => "Add",
        BinOp::Sub(_) => "Sub",
        BinOp::Mul(_) => "Mul",
        BinOp::Div(_) => "Div",
        BinOp::Rem(_) => "Rem",
        BinOp::Shl(_) => "Shl",
        BinOp::Shr(_) => "Shr",
        BinOp::BitAnd(_) => "BitAnd",
        BinOp::BitOr(_) => "BitOr",
        BinOp::BitXor(_) => "BitXor",
        BinOp::And(_) => "And",
        BinOp::Or(_) => "Or",
        BinOp::Eq(_) => "Eq",
        BinOp::Ne(_) => "Ne",
        BinOp::Lt(_) => "Lt",
        BinOp::Le(_) => "Le",
        BinOp::Gt(_) => "Gt",
        BinOp::Ge(_) => "Ge",
        _ => return None,
    })
}

impl Node {
    fn of(expr: &Expr) -> Self {
        Self::in_subset(expr).unwrap_or_else(|| Self::Opaque(expr.clone()))
    }

    fn in_subset(expr: &Expr) -> Option<Self> {
        let boxed = |expr| Box::new(Self::of(expr));
        Some(match expr {
            Expr::Paren(inner) => Self::of(&inner.expr),
            Expr::Group(inner) => Self::of(&inner.expr),
            Expr::Block(inner) => Self::of(sole_expression(&inner.block)?),
            // Casts to these only widen, which the subset does by itself.
            Expr::Cast(cast)
                if ["usize", "u64", "i64", "i128"]
                    .contains(&&*cast.ty.to_token_stream().to_string()) =>
            {
                Self::of(&cast.expr)
            }
            Expr::Lit(literal)
                if matches!(literal.lit, Lit::Int(_) | Lit::Byte(_) | Lit::Bool(_)) =>
            {
                Self::Constant(expr.clone())
            }
            Expr::Unary(unary) => match unary.op {
                UnOp::Not(_) => Self::Unary("Not", boxed(&unary.expr)),
                UnOp::Neg(_) => Self::Unary("Neg", boxed(&unary.expr)),
                _ => Self::of(&unary.expr),
            },
            Expr::Binary(binary) => {
                Self::Binary(operator_name(binary.op)?, boxed(&binary.left), boxed(&binary.right))
            }
            Expr::If(choice) => {
                let otherwise = &choice.else_branch.as_ref()?.1;
                Self::If(
                    boxed(&choice.cond),
                    boxed(sole_expression(&choice.then_branch)?),
                    boxed(otherwise),
                )
            }
            Expr::MethodCall(call) => match (&*call.method.to_string(), call.args.first()) {
                ("count_ones", None) => Self::Unary("CountOnes", boxed(&call.receiver)),
                ("min", Some(other)) => Self::Binary("Min", boxed(&call.receiver), boxed(other)),
                ("max", Some(other)) => Self::Binary("Max", boxed(&call.receiver), boxed(other)),
                ("unwrap_or", Some(other)) => {
                    Self::UnwrapOr((*call.receiver).clone(), steps(&call.receiver)?, boxed(other))
                }
                _ => Self::Path(expr.clone(), steps(expr)?),
            },
            Expr::Path(_) if steps(expr).is_none() => Self::Constant(expr.clone()),
            _ => Self::Path(expr.clone(), steps(expr)?),
        })
    }

    fn visit(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::UnwrapOr(_, _, a) | Self::Unary(_, a) => a.visit(visit),
            Self::Binary(_, a, b) => [a, b].into_iter().for_each(|node| node.visit(visit)),
            Self::If(a, b, c) => [a, b, c].into_iter().for_each(|node| node.visit(visit)),
            Self::Constant(_) | Self::Path(..) | Self::Opaque(_) => {}
        }
    }

    fn code(&self) -> TokenStream {
        let private = private();
        match self {
            Self::Constant(expr) => quote!((#expr as #private::Int)),
            Self::Path(expr, _) | Self::Opaque(expr) => {
                quote_spanned!(expr.span()=> ::savespec::__private::Operand::int(&(#expr)))
            }
            Self::UnwrapOr(expr, _, otherwise) => {
                let otherwise = otherwise.code();
                quote!(#expr.as_ref().map_or(#otherwise, #private::Operand::int))
            }
            Self::Unary(op, a) => {
                let (op, a) = (format_ident!("{op}"), a.code());
                quote!(::savespec::schema::UnaryOp::#op.apply(#a)?)
            }
            Self::Binary(op, a, b) => match (*op, a.code(), b.code()) {
                ("And", a, b) => quote!(((#a != 0 && #b != 0) as #private::Int)),
                ("Or", a, b) => quote!(((#a != 0 || #b != 0) as #private::Int)),
                (op, a, b) => {
                    let op = format_ident!("{op}");
                    quote!(::savespec::schema::BinaryOp::#op.apply(#a, #b)?)
                }
            },
            Self::If(condition, a, b) => {
                let (condition, a, b) = (condition.code(), a.code(), b.code());
                quote!((if #condition != 0 { #a } else { #b }))
            }
        }
    }

    fn schema(&self) -> TokenStream {
        let private = private();
        let node = match self {
            Self::Constant(expr) => quote!(Int(#expr as #private::Int)),
            Self::Path(_, steps) => quote!(Path(&[#(#steps),*])),
            Self::UnwrapOr(_, steps, otherwise) => {
                let otherwise = otherwise.schema();
                quote!(UnwrapOr(&[#(#steps),*], &#otherwise))
            }
            Self::Unary(op, a) => {
                let (op, a) = (format_ident!("{op}"), a.schema());
                quote!(Unary(::savespec::schema::UnaryOp::#op, &#a))
            }
            Self::Binary(op, a, b) => {
                let (op, a, b) = (format_ident!("{op}"), a.schema(), b.schema());
                quote!(Binary(::savespec::schema::BinaryOp::#op, &#a, &#b))
            }
            Self::If(condition, a, b) => {
                let (condition, a, b) = (condition.schema(), a.schema(), b.schema());
                quote!(If(&#condition, &#a, &#b))
            }
            Self::Opaque(_) => quote!(Opaque),
        };
        quote!(::savespec::schema::Node::#node)
    }
}
