//! The methods of a modular-bitfield struct, which all go through its bytes.

use quote::quote;

use super::Methods;
use crate::common::{local, private};

pub fn methods() -> Methods {
    let private = private();
    let [reader, writer, generator, json, layout] =
        ["reader", "writer", "generator", "json", "layout"].map(local);
    // `into_bytes` takes the value, and the type need not be `Copy`. This impl is in its module.
    let bytes = quote!(self.bytes);
    Methods {
        blank: quote!(Self::new()),
        read: quote!(#private::bitfield::read(#reader, #layout).map(Self::from_bytes)),
        write: quote!(#private::bitfield::write(#writer, #layout, #bytes)),
        to_json: quote!(#private::bitfield::to_json(#layout, &#bytes)),
        from_json: quote!(#private::bitfield::from_json(#layout, #json).map(Self::from_bytes)),
        generate: quote!(#private::Ok(Self::from_bytes(#private::bitfield::generate(#generator, #layout)))),
    }
}
