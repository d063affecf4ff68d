//! Command streams for fuzzing, and their round trips.

use alloc::vec::Vec;

use super::parts::{Argument, Parts};
use super::{Decoder, Encoder, MruCodec};
use crate::generate::Generator;

/// A command as its index and the number and data of each argument.
type Recipe = (usize, Vec<(i128, Vec<u8>)>);

/// Some commands that could be stored, and their bytes.
pub(super) fn stream<C: MruCodec>(generator: &mut Generator<'_, '_>) -> (Vec<u8>, Vec<Recipe>) {
    let set = C::SCHEMA;
    let (ends, others): (Vec<_>, Vec<_>) =
        (0..set.commands.len()).partition(|&index| set.commands[index].ends);
    let mut encoder = Encoder::<C>::new();
    let mut recipes = Vec::new();
    let len = generator.index(24);
    for position in 0..=len {
        let last = position == len;
        let candidates =
            if last && !(set.open_ended && generator.flag()) { &ends } else { &others };
        let Some(&index) = candidates.get(generator.index(candidates.len())) else { continue };
        let values = arguments::<C>(generator, index);
        let args: Vec<_> =
            values.iter().map(|(value, data)| Argument { value: *value, data }).collect();
        let parts = Parts { index, args: &args };
        let needless = if set.widen.is_some() && generator.index(8) == 7 {
            generator.index(12) as u32
        } else {
            0
        };
        let widenings = encoder.model().shortest(parts).map(|plan| plan.widenings + needless);
        if encoder.push_parts(parts, widenings).is_ok() {
            recipes.push((index, values));
        }
    }
    (encoder.finish(), recipes)
}

fn arguments<C: MruCodec>(generator: &mut Generator<'_, '_>, index: usize) -> Vec<(i128, Vec<u8>)> {
    let argument = |arg: &super::Arg| {
        let (min, max) =
            arg.stored_range(if arg.flexible && C::SCHEMA.widen.is_some() { 66 } else { arg.bits });
        let bias = i128::from(arg.bias);
        let min = (min + bias).max(arg.min.into());
        let max = (max + bias).min(arg.max.into());
        let value = generator.int((min, if arg.data { max.min(min + 40) } else { max }));
        (value, generator.bytes(if arg.data { value as usize } else { 0 }))
    };
    C::SCHEMA.commands[index].args.iter().map(argument).collect()
}

/// Checks both round trips of a command set on one input of a fuzzer.
///
/// - The commands that `data` decodes to are encoded to the same bytes, at the cost that was foretold.
/// - The commands that `data` generates are decoded from their bytes.
///
/// # Panics
/// If a property fails.
pub fn check_commands<C: MruCodec>(data: &[u8]) {
    check_bytes::<C>(data);
    let (bytes, recipes) =
        stream::<C>(&mut Generator::new(&mut arbitrary::Unstructured::new(data)));
    let recipe = |parts: Parts<'_>| {
        (parts.index, parts.args.iter().map(|arg| (arg.value, arg.data.into())).collect())
    };
    let decoded = Decoder::<C>::new(&bytes)
        .map_while(Result::ok)
        .map(|coded| coded.command.with_parts(recipe));
    assert_eq!(decoded.collect::<Vec<Recipe>>(), recipes, "commands to bytes to commands");
    check_bytes::<C>(&bytes);
}

fn check_bytes<C: MruCodec>(bytes: &[u8]) {
    let mut decoder = Decoder::<C>::new(bytes);
    let mut encoder = Encoder::<C>::new();
    let mut end = 0;
    while let Some(Ok(coded)) = decoder.next() {
        let model = encoder.model();
        let taken = decoder.bit_position() - core::mem::replace(&mut end, decoder.bit_position());
        let cost = model.cost(&coded.command).expect("a decoded command has a cost");
        let fewest =
            coded.command.with_parts(|parts| model.shortest(parts)).map(|plan| plan.widenings);
        // An unaligned stream's last command is followed by filling.
        let foretold =
            taken == cost || (!C::SCHEMA.aligned && end % 8 == 0 && taken.wrapping_sub(cost) < 8);
        assert!(
            foretold || fewest < Some(coded.widenings),
            "{cost} bits were foretold and {taken} taken"
        );
        encoder
            .push_widened(&coded.command, coded.widenings)
            .expect("a decoded command can be encoded");
        assert_eq!(encoder.model(), decoder.model(), "both sides keep the same list");
    }
    assert_eq!(encoder.finish()[..end / 8], bytes[..end / 8], "bytes to commands to bytes");
}
