//! Tuples, which are laid out as a struct of their items.

use super::*;
use crate::plan::{Open, plan, record_of};
use crate::schema::{Member, Record};

const fn item<T: Field>(name: &'static str, index: usize) -> Member {
    let mut member = Member::new(name, "", T::SHAPE_FN);
    member.unnamed = true;
    member.rust_index = Some(index);
    member
}

const fn record(members: &'static [Member], type_args: &'static [fn() -> Shape]) -> Record {
    let mut record = Record::new("Tuple", "", members);
    record.type_args = type_args;
    record
}

/// Only the last items can be a trailer, and no directive can give an item a length.
const fn facts(shape: &Shape, plans: &[&[Step]]) -> Facts {
    let steps = plans[0];
    let mut index = 0;
    let mut is_after_rest = false;
    while index < steps.len() {
        assert!(
            !is_after_rest || steps[index].value.size.is_some(),
            "an item of this tuple takes all that is left; declare a struct, and give it a length"
        );
        is_after_rest |= matches!(steps[index].value.open, Open::Always);
        index += 1;
    }
    Facts::of_declared(shape, plans)
}

fn site_of<T: Field>(index: usize, tuple: Site<'_>) -> Site<'static> {
    let member = &record_of(&T::SHAPE, 0).members[index];
    Site::planned(member, &T::PLANS[0][index], tuple.endian, tuple.reserve)
}

macro_rules! tuples {
    ($(($($index:tt $type:ident),*))*) => {$(
        #[diagnostic::do_not_recommend]
        #[allow(unused_variables, reason = "the empty tuple uses none of them")]
        impl<$($type: Field),*> Field for ($($type,)*) {
            const SHAPE: Shape = Shape::Struct(&record(
                const { &[$(item::<$type>(concat!("[", $index, "]"), $index)),*] },
                const { &[$($type::SHAPE_FN),*] },
            ));
            const PLANS: &'static [&'static [Step]] =
                &[&plan(record_of(&Self::SHAPE, 0), [$($type::OF_TYPE),*])];
            const FACTS: Facts = facts(&Self::SHAPE, Self::PLANS);

            fn blank() -> Option<Self> {
                Some(($($type::blank()?,)*))
            }

            fn read(reader: &mut Reader<'_>, site: Site<'_>) -> Result<Self> {
                Ok(($(reader.member(site_of::<Self>($index, site), 0, $type::read)?,)*))
            }

            fn write(&self, writer: &mut Writer, site: Site<'_>) -> Result<()> {
                $(writer.member(&self.$index, site_of::<Self>($index, site), 0, $type::write)?;)*
                Ok(())
            }

            #[cfg(feature = "json")]
            fn to_json_value(&self, site: Site<'_>) -> Json {
                let items: [Json; _] = [$(self.$index.to_json_value(site_of::<Self>($index, site))),*];
                Json::from_iter(items)
            }

            #[cfg(feature = "json")]
            fn from_json_value(json: &Json, site: Site<'_>, nesting: Nesting) -> Result<Self> {
                let items = crate::json::fields::exact_list(json, Self::PLANS[0].len())?;
                Ok(($(
                    $type::from_json_value(&items[$index], site_of::<Self>($index, site), nesting)
                        .map_err(|error| error.within_item($index))?,
                )*))
            }

            #[cfg(feature = "arbitrary")]
            fn generate(generator: &mut Generator<'_, '_>, site: Site<'_>) -> Result<Self> {
                Ok(($($type::generate(generator, site_of::<Self>($index, site))?,)*))
            }
        }
    )*};
}
tuples! {
    ()
    (0 A)
    (0 A, 1 B)
    (0 A, 1 B, 2 C)
    (0 A, 1 B, 2 C, 3 D)
    (0 A, 1 B, 2 C, 3 D, 4 E)
    (0 A, 1 B, 2 C, 3 D, 4 E, 5 F)
    (0 A, 1 B, 2 C, 3 D, 4 E, 5 F, 6 G)
    (0 A, 1 B, 2 C, 3 D, 4 E, 5 F, 6 G, 7 H)
}
