//! The table of forms: one for each command that may be sent.

use cellwire_codec::eb90::{self, MONITOR, Query};
use cellwire_codec::ydt1363::{Access, Command, CommandInfo, Control, DateTime, Dialect, Request, code};
use cellwire_codec::{Error, Term, board};
use cellwire_words::Phrase;

use super::{ComposeError, Form, Group, Input, Kind, stack};

const ON_OFF: Kind = Kind::Choice(&[(1, Term::On), (0, Term::Off)]);
const CONTROLS: [(u8, Term); Control::ALL.len()] = {
    let (mut choices, mut index) = ([(0, Term::Control); Control::ALL.len()], 0);
    while index < choices.len() {
        choices[index] = (Control::ALL[index] as u8, Control::ALL[index].term());
        index += 1;
    }
    choices
};
const SENSOR: Input = Input::number(Term::Address, 0, 254, 1);
const NEW_ADDRESS: Input = Input::number(Term::NewAddress, 0, 254, 2);
const TARGET: Input = Input::new(Term::TargetVoltage, Kind::Number { min: 1_800, max: 15_000, unit: "mV" }, 13_500);
const RAIL: Input = Input::number(Term::Rail, 0, 4, 0);
const SWITCH: Input = Input::new(Term::Status, ON_OFF, 1);
/// 2026-01-01.
const TIME: Input = Input::new(Term::Clock, Kind::DateTime, 1_767_225_600);

impl Form {
    /// The group's forms, its reads first.
    pub fn all(group: Group) -> Vec<Self> {
        let form = |code, term: Term, is_read, inputs: &[Input]| Self {
            group,
            code,
            name: term.name(),
            is_read,
            inputs: inputs.into(),
            listed: None,
        };
        match group {
            Group::Stack(protocol) => stack::forms(protocol),
            Group::Packs(dialect) => {
                let with = |access| dialect.commands().filter(move |info| info.access == access);
                let commands = with(Access::Read).chain(with(Access::Setting)).chain(with(Access::Write));
                commands.map(|info| Self::for_pack(dialect, info)).collect()
            }
            Group::Sensors => {
                let read = |query: &Query| {
                    form(*query as u8, query.term(), true, if query.is_for_monitor() { &[] } else { &[SENSOR] })
                };
                let writes = [
                    form(0xA1, Term::SetAddress, false, &[NEW_ADDRESS]),
                    form(0xA0, Term::ChangeAddress, false, &[SENSOR, NEW_ADDRESS]),
                    form(0xA0, Term::ResetAddresses, false, &[]),
                    form(0xC0, Term::Balance, false, &[TARGET]),
                ];
                Query::ALL.iter().map(read).chain(writes).collect()
            }
            Group::Board => vec![
                form(0x00, Term::Heartbeat, true, &[]),
                form(0x01, Term::RailState, true, &[RAIL]),
                form(0x03, Term::AdcValues, true, &[]),
                form(0x04, Term::Soc, true, &[]),
                form(0x05, Term::Temperature, true, &[]),
                form(0x06, Term::Voltage, true, &[]),
                form(0x02, Term::SetRail, false, &[RAIL, SWITCH]),
                form(0x10, Term::BootComplete, false, &[]),
            ],
        }
    }

    fn for_pack(dialect: Dialect, info: &CommandInfo) -> Self {
        let first = dialect.first_address().into();
        let further = match info.code {
            code::ANALOG | code::ALARMS if dialect != Dialect::Eg4 => Some(Input::number(Term::Pack, 0, 255, first)),
            code::HISTORY => Some(Input::number(Term::Record, 0, 65_535, 0)),
            code::CONTROL => Some(Input::new(Term::Control, Kind::Choice(&CONTROLS), Control::EnableLed as u32)),
            code::CHARGE_MOSFET | code::DISCHARGE_MOSFET => Some(SWITCH),
            code::SET_CLOCK => Some(TIME),
            _ => None,
        };
        let inputs = [Input::number(Term::Address, 0, 255, first)].into_iter().chain(further).collect();
        Self {
            group: Group::Packs(dialect),
            code: info.code,
            name: info.name,
            is_read: info.is_safe(),
            inputs,
            listed: None,
        }
    }

    /// "42H Analog values".
    pub fn title(&self) -> Phrase {
        let label = self.listed.as_ref().map_or_else(|| format!("{:02X}H", self.code), |(_, label)| label.clone());
        Phrase::join([label.into(), self.name.into()], " ")
    }

    /// The frame, with its checksums. `texts` holds what stands in each of [`inputs`](Self::inputs).
    pub fn compose(&self, texts: &[impl AsRef<str>]) -> Result<Vec<u8>, ComposeError> {
        let mut values = [0; 2];
        for (index, (input, value)) in self.inputs.iter().zip(&mut values).enumerate() {
            *value = input.read(texts.get(index).map_or("", AsRef::as_ref))?;
        }
        self.emit(values).map_err(|error| match error {
            Error::OutOfRange(term) => ComposeError::NotAllowed(term),
            _ => ComposeError::NotAllowed(Term::Command),
        })
    }

    fn emit(&self, [first, second]: [u32; 2]) -> Result<Vec<u8>, Error> {
        let (address, on) = (first as u8, second == 1);
        let unknown = Error::UnknownCommand(self.code);
        match self.group {
            Group::Stack(protocol) => {
                let reads =
                    stack::reads(protocol, if self.inputs.is_empty() { protocol.first_address() } else { address });
                self.listed.as_ref().and_then(|(index, _)| reads.get(*index)).cloned().ok_or(unknown)
            }
            Group::Packs(dialect) => {
                let command = match self.code {
                    code::ANALOG => Command::Analog { pack: second as u8 },
                    code::ALARMS => Command::Alarms { pack: second as u8 },
                    code::HISTORY => Command::History { index: second as u16 },
                    code::CONTROL => {
                        Command::Control(*Control::ALL.iter().find(|it| **it as u32 == second).ok_or(unknown)?)
                    }
                    code::CHARGE_MOSFET => Command::ChargeMosfet { on },
                    code::DISCHARGE_MOSFET => Command::DischargeMosfet { on },
                    code::SET_CLOCK => Command::SetClock(DateTime::from_seconds(second.into())),
                    code => Request::read(dialect, address, code)?.command,
                };
                Request::new(dialect, address, command).emit()
            }
            Group::Sensors => match (self.name.term, Query::from_code(self.code)) {
                (_, Some(query)) if query.is_for_monitor() => eb90::Message::Read { address: MONITOR, query },
                (_, Some(_)) if address == MONITOR => return Err(Error::OutOfRange(Term::Address)),
                (_, Some(query)) => eb90::Message::Read { address, query },
                (Term::SetAddress, _) => eb90::Message::SetAddress { to: address },
                (Term::ChangeAddress, _) => eb90::Message::ChangeAddress { from: address, to: second as u8 },
                (Term::ResetAddresses, _) => eb90::Message::ResetAddresses,
                _ => eb90::Message::Balance { target_mv: first },
            }
            .emit(),
            Group::Board => board::Message::Request(match self.code {
                0x00 => board::Command::Heartbeat,
                0x01 => board::Command::RailState { rail: address },
                0x02 => board::Command::SetRail { rail: address, on },
                0x03 => board::Command::Adc,
                0x04 => board::Command::Soc,
                0x05 => board::Command::Temperature,
                0x06 => board::Command::Voltage,
                0x10 => board::Command::BootComplete,
                _ => return Err(unknown),
            })
            .emit(),
        }
    }
}
