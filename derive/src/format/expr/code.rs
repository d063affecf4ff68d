//! An expression as code. Each part gives a `Whole`, and leaves through `?` where it has no value.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::tree::{Binary, Node, Place, Step, Unary};
use super::{BYTES_LEFT, Expression, INDEX, POSITION};
use crate::common::private;

/// The variables that an expression finds.
#[derive(Default)]
pub struct Bindings {
    /// Statements that run first, and may leave through `?`.
    pub prologue: TokenStream,
    /// The fields that are held by value, and are borrowed before use.
    pub owned: Vec<Ident>,
    /// The names that are references already.
    pub borrowed: Vec<Ident>,
    /// The parameters that are plain numbers.
    pub numbers: Vec<Ident>,
}

impl Bindings {
    /// Statements after which each of `names` that is a field is a reference.
    pub fn borrow(&self, names: &[Ident]) -> TokenStream {
        let prologue = &self.prologue;
        let owned = self.owned.iter().filter(|name| names.contains(name));
        let private = private();
        quote! {
            use #private::{PairOther as _, ProbeOther as _};
            #prologue
            #(let #owned = &#owned;)*
        }
    }

    /// The same, but each that can be copied is a value, as in the expressions of binrw's readers.
    pub fn copy(&self, names: &[Ident]) -> TokenStream {
        let private = private();
        let borrow = self.borrow(names);
        let fields = self.owned.iter().chain(&self.borrowed).filter(|name| names.contains(name));
        quote!(#borrow #(let #fields = #private::Probe(#fields).copied();)*)
    }
}

struct Coder<'a> {
    bindings: &'a Bindings,
    item: Ident,
    /// A bitwise `!` fixes a width. Beside it, a result that is wider would be masked in silence.
    checks_overflow: bool,
}

impl Expression {
    fn coder<'a>(&self, bindings: &'a Bindings) -> Coder<'a> {
        let mut checks_overflow = false;
        self.node.clone().visit_mut(&mut |node| {
            checks_overflow |= matches!(node, Node::Unary(Unary::Complement, _));
        });
        Coder { bindings, item: self.item(), checks_overflow }
    }

    /// A `Result` of `body`, which is an `Option`.
    fn evaluate(&self, bindings: &Bindings, body: TokenStream) -> TokenStream {
        let private = private();
        let text = &self.text;
        let borrow = bindings.borrow(&self.names());
        quote!(#private::evaluate(#text, || { #borrow #body }))
    }

    /// Code of type `Result<Int>`.
    pub fn number(&self, bindings: &Bindings) -> TokenStream {
        let value = self.coder(bindings).value(&self.node, &inferred());
        self.evaluate(bindings, quote!(#value.to_int()))
    }

    /// Code of type `Result<T>`, where `T` is the primitive integer or `bool` that is asked for.
    pub fn primitive(&self, bindings: &Bindings, ty: &syn::Type) -> TokenStream {
        let private = private();
        let value =
            self.coder(bindings).value(&self.node, &quote!(<#ty as #private::Operand>::KIND));
        self.evaluate(bindings, quote!(<#ty as #private::Primitive>::exactly(#value)))
    }

    /// Code of type `Result<bool>`.
    pub fn condition(&self, bindings: &Bindings) -> TokenStream {
        let private = private();
        let truth = self.coder(bindings).truth(&self.node);
        self.evaluate(bindings, quote!(#private::Some(#truth)))
    }

    /// Code of type `Result<ty>`: a clone of what it names.
    pub fn cloned(&self, bindings: &Bindings, ty: &syn::Type) -> TokenStream {
        let private = private();
        let leaf = self.coder(bindings).leaf(&self.node);
        let clone =
            quote_spanned!(self.span()=> <#ty as ::savespec::__private::Clone>::clone(&#leaf));
        self.evaluate(bindings, quote!(#private::Some(#clone)))
    }

    /// Code of type `Result<Vec<u8>>`: the bytes that its value would have as a field.
    pub fn encoded(&self, bindings: &Bindings, endian: &TokenStream) -> TokenStream {
        let private = private();
        let leaf = self.coder(bindings).leaf(&self.node);
        let value = match (self.stated_type(), &self.node) {
            (Some(ty), _) => {
                let number = self.primitive(bindings, &ty);
                quote!(&#number.ok()?)
            }
            (None, Node::Text(_)) => leaf,
            (None, _) => quote!(&#leaf),
        };
        let bytes = quote_spanned!(self.span()=> ::savespec::__private::bytes_of(#value, #endian));
        let result = self.evaluate(bindings, quote!(#private::Some(#bytes)));
        quote!(#result.flatten())
    }

    /// Code of type `Result<Arg>`.
    pub fn argument(&self, bindings: &Bindings) -> TokenStream {
        let private = private();
        let coder = self.coder(bindings);
        let number = coder.value(&self.node, &inferred());
        let argument = match (&self.node, self.passed_value(&coder)) {
            (_, None) => quote!(#private::Arg::number(#number)),
            (Node::Place(place), Some(value)) if !place.is_temporary() => {
                quote!(#private::Probe(&#value).borrowed_arg())
            }
            (node, Some(value)) if node.is_variant() => {
                quote!(#private::Probe(#value).owned_arg().with_number(#number))
            }
            (_, Some(value)) => quote!(#private::Probe(#value).owned_arg()),
        };
        self.evaluate(bindings, quote!(#private::Some(#argument)))
    }

    /// Code that is never run, and compiles only if `takes` accepts the argument's type.
    pub fn check_argument(&self, bindings: &Bindings, takes: &TokenStream) -> Option<TokenStream> {
        let private = private();
        let value = self.passed_value(&self.coder(bindings));
        let value = value.unwrap_or_else(|| quote!(#private::Whole::ZERO));
        let check =
            self.evaluate(bindings, quote!(#private::Some(#takes(#private::type_of(&#value)))));
        // A variant of an enum that is not declared passes as its number, which no bound can say.
        (!self.node.is_variant()).then_some(check)
    }

    /// The value that an argument passes, unless it is only a number.
    fn passed_value(&self, coder: &Coder<'_>) -> Option<TokenStream> {
        match &self.node {
            Node::Place(Place { root, .. }) if coder.bindings.numbers.contains(root) => None,
            Node::Place(Place { root, .. })
                if [INDEX, BYTES_LEFT, POSITION]
                    .iter()
                    .any(|name| self.builtin(name) == Some(root)) =>
            {
                None
            }
            Node::Place(_) | Node::Opaque(_) | Node::Constant(_) => Some(coder.leaf(&self.node)),
            _ => None,
        }
    }
}

fn inferred() -> TokenStream {
    let private = private();
    quote!(#private::Kind::Inferred)
}

fn kind_of_type(name: &str) -> TokenStream {
    let private = private();
    let ty = format_ident!("{name}");
    quote!(<::core::primitive::#ty as #private::Operand>::KIND)
}

impl Coder<'_> {
    fn place(&self, place: &Place) -> TokenStream {
        let Bindings { owned, borrowed, .. } = self.bindings;
        let root = &place.root;
        let is_reference = owned.contains(root) || borrowed.contains(root) || *root == self.item;
        if place.steps.is_empty() && is_reference {
            return quote_spanned!(root.span()=> (*#root));
        }
        place.steps.iter().fold(root.to_token_stream(), |base, step| match step {
            Step::Field(field) => quote!(#base.#field),
            Step::Call(method) => quote!(#base.#method()),
            Step::Index(index) => {
                let index = self.value(index, &kind_of_type("usize"));
                quote!((*#base.get(#index.to_index()?)?))
            }
        })
    }

    /// A node whose type only the compiler knows, as the Rust that gives its value.
    fn leaf(&self, node: &Node) -> TokenStream {
        match node {
            Node::Place(place) => self.place(place),
            Node::Constant(path) => path.to_token_stream(),
            Node::Opaque(expr) => quote_spanned!(expr.span()=> (#expr)),
            Node::Text(text) => Literal::byte_string(text).into_token_stream(),
            _ => self.value(node, &inferred()),
        }
    }

    /// The type that a node has by itself, as code of type `Kind`.
    fn kind(&self, node: &Node) -> TokenStream {
        let private = private();
        let unevaluated =
            |option| quote!(#private::kind_of(if false { #option } else { #private::None }));
        let of_both = |left, right| {
            let left = self.kind(left);
            let right = self.kind(right);
            quote!(#left.with(#right))
        };
        match node {
            Node::Literal(_, None) => inferred(),
            Node::Literal(_, Some(ty)) => kind_of_type(ty),
            Node::Cast(target, _) => kind_of_type(&target.to_string()),
            Node::Constant(path) => quote!(#private::Probe(#path).kind()),
            Node::Place(_) | Node::Opaque(_) | Node::Text(_) => {
                let leaf = self.leaf(node);
                unevaluated(quote!(#private::Some(#private::type_of(&#leaf))))
            }
            Node::UnwrapOr(place, _) => {
                let option = self.place(place);
                unevaluated(quote!(#option.as_ref().into_iter().map(#private::type_of).next()))
            }
            Node::Unary(Unary::Not, _) => kind_of_type("bool"),
            Node::Unary(Unary::CountOnes, _) => kind_of_type("u32"),
            Node::Unary(_, operand) => self.kind(operand),
            Node::Binary(op, ..) if op.is_comparison() || op.is_logical() => kind_of_type("bool"),
            Node::Binary(op, left, _) if op.takes_an_amount() => self.kind(left),
            Node::Binary(_, left, right) | Node::If(_, left, right) => of_both(left, right),
        }
    }

    /// The value of a node. `context` is the type that Rust would infer from what is around it.
    fn value(&self, node: &Node, context: &TokenStream) -> TokenStream {
        let private = private();
        let own = self.kind(node);
        let kind = quote!(#own.with(#context));
        let checked = |result: TokenStream| match self.checks_overflow {
            true => quote!(#kind.check(#result?)?),
            false => quote!(#result?),
        };
        match node {
            Node::Literal(value, _) => quote!(#private::Whole::unsigned(#value)),
            Node::Constant(path) => {
                quote!(#own.wrap(#private::Probe(#path).castable() as #private::u128))
            }
            Node::Place(_) | Node::Opaque(_) | Node::Text(_) => {
                let leaf = self.leaf(node);
                quote_spanned!(leaf.span()=> ::savespec::__private::Operand::whole(&#leaf))
            }
            Node::UnwrapOr(place, other) => {
                let option = self.place(place);
                let other = self.value(other, &kind);
                quote!(#option.as_ref().map_or(#other, #private::Operand::whole))
            }
            Node::Cast(target, operand) => self.cast(target, operand),
            Node::If(test, yes, no) => {
                let test = self.truth(test);
                let yes = self.value(yes, &kind);
                let no = self.value(no, &kind);
                quote!((if #test { #yes } else { #no }))
            }
            Node::Unary(Unary::Not, _) => self.truth_as_value(node),
            Node::Unary(Unary::CountOnes, operand) => {
                let kind = self.kind(operand);
                let operand = self.value(operand, &inferred());
                quote!(#kind.count_ones(#operand)?)
            }
            Node::Unary(Unary::Complement, operand) => {
                let kind = quote!(#own.or(#context));
                let operand = self.value(operand, &kind);
                quote!(#kind.complement(#operand)?)
            }
            Node::Unary(op, operand) => {
                let method = if *op == Unary::Neg { quote!(neg) } else { quote!(abs) };
                let operand = self.value(operand, &kind);
                checked(quote!(#operand.#method()))
            }
            Node::Binary(op, ..) if op.is_comparison() || op.is_logical() => {
                self.truth_as_value(node)
            }
            Node::Binary(op, left, right) => {
                let left = self.value(left, &kind);
                let right = self
                    .value(right, &if op.takes_an_amount() { inferred() } else { kind.clone() });
                match method_name(*op) {
                    Some(method) => checked(quote!(#left.#method(#right))),
                    None => checked(quote!(#kind.shl(#left, #right))),
                }
            }
        }
    }

    fn cast(&self, target: &Ident, operand: &Node) -> TokenStream {
        let private = private();
        let kind = kind_of_type(&target.to_string());
        let leaf = self.leaf(operand);
        // A leaf may be a float or an enum, which only Rust's own `as` can convert.
        let castable = match operand {
            Node::Place(place) if !place.is_temporary() => quote!(#private::Probe(&#leaf).copied()),
            Node::Place(_) | Node::Opaque(_) | Node::Constant(_) => leaf,
            _ => {
                let from = self.kind(operand);
                return quote!(#from.cast(#leaf, #kind)?);
            }
        };
        quote!(#kind.wrap(#private::Probe(#castable).castable() as #target as #private::u128))
    }

    fn truth_as_value(&self, node: &Node) -> TokenStream {
        let private = private();
        let truth = self.truth(node);
        quote!(#private::Whole::truth(#truth))
    }

    /// A node as a `bool`. Any number but 0 is true.
    fn truth(&self, node: &Node) -> TokenStream {
        match node {
            Node::Unary(Unary::Not, operand) => {
                let operand = self.truth(operand);
                quote!((!#operand))
            }
            Node::Binary(op, left, right) if op.is_logical() => {
                let left = self.truth(left);
                let right = self.truth(right);
                if *op == Binary::And {
                    quote!((#left && #right))
                } else {
                    quote!((#left || #right))
                }
            }
            Node::Binary(op, left, right) if op.is_comparison() => {
                self.comparison(*op, left, right)
            }
            _ => {
                let value = self.value(node, &inferred());
                quote!(#value.is_true())
            }
        }
    }

    fn comparison(&self, op: Binary, left: &Node, right: &Node) -> TokenStream {
        let private = private();
        let test = format_ident!("is_{}", format!("{op:?}").to_lowercase());
        let is_equality = matches!(op, Binary::Eq | Binary::Ne);
        let wanted = op == Binary::Eq;
        match (left, right) {
            (Node::Text(text), other) | (other, Node::Text(text)) if is_equality => {
                let other = self.leaf(other);
                let text = Literal::byte_string(text);
                quote_spanned!(other.span()=> (::savespec::__private::Spells::spells(&#other, #text) == #wanted))
            }
            _ if left.may_be_no_number() && right.may_be_no_number() => {
                let left = self.leaf(left);
                let right = self.leaf(right);
                let pair = quote!(#private::Pair(&#left, &#right));
                match is_equality {
                    true => quote!((#pair.are_equal() == #wanted)),
                    false => quote!(#pair.order().is_some_and(::core::cmp::Ordering::#test)),
                }
            }
            _ => {
                let left_kind = self.kind(left);
                let right_kind = self.kind(right);
                let kind = quote!(#left_kind.with(#right_kind));
                let left = self.value(left, &kind);
                let right = self.value(right, &kind);
                quote!(::core::cmp::Ord::cmp(&#left, &#right).#test())
            }
        }
    }
}

/// The method of `Whole` for an operator. `<<` has none, because its result depends on the type.
fn method_name(op: Binary) -> Option<Ident> {
    use heck::ToSnakeCase;

    let name = match op {
        Binary::Shl => return None,
        Binary::Min => "lesser".into(),
        Binary::Max => "greater".into(),
        other => format!("{other:?}").to_snake_case(),
    };
    Some(format_ident!("{name}"))
}
