//! The forms of the packs that do not speak YD/T 1363: one for each read that their protocol lists.

use cellwire_codec::{Family, Frame, Protocol, Term, blocks, console, modbus, tian};

use super::{Form, Group, Input};
use crate::stack_read::PURPOSES;

/// In the same order at every address.
pub(super) fn reads(protocol: Protocol, address: u8) -> Vec<Vec<u8>> {
    let mut reads = PURPOSES.map(|it| protocol.requests(it, address)).concat();
    reads.dedup();
    reads
}

pub(super) fn forms(protocol: Protocol) -> Vec<Form> {
    let (first, addresses) = (protocol.first_address(), protocol.addresses());
    let address = Input::number(Term::Address, (*addresses.start()).into(), (*addresses.end()).into(), first.into());
    let form = |(index, bytes): (usize, &Vec<u8>)| {
        let (code, term, label, has_address) = match (protocol.family(), &bytes[..]) {
            (Family::Tian, &[_, _, code, ..]) => (code, tian::command_term(code)?, format!("{code:02X}H"), true),
            (family, _) if matches!(protocol, Protocol::Blocks(_)) => {
                let code = blocks::Message::parse(Frame::whole(bytes).ok()?, None).ok()?.command?;
                (code, blocks::command_term(family, code)?, format!("{code:02X}H"), addresses.len() > 1)
            }
            (Family::Modbus, &[_, code, high, low, _, count, ..]) => {
                (code, modbus::function_term(code)?, format!("{code:02X}H {high:02X}{low:02X}H ×{count}"), true)
            }
            _ => {
                let console::Command { verb, pack } = console::Command::of_line(bytes.trim_ascii_end())?;
                let word = bytes.iter().take_while(|byte| byte.is_ascii_alphabetic()).map(|byte| char::from(*byte));
                (verb.code(), verb.term(), word.collect(), pack.is_some())
            }
        };
        let (group, inputs) = (Group::Stack(protocol), Vec::from_iter(has_address.then_some(address)));
        Some(Form { group, code, name: term.name(), is_read: true, inputs, listed: Some((index, label)) })
    };
    reads(protocol, first).iter().enumerate().filter_map(form).collect()
}
