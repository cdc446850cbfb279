//! Which step each event leads to.

use super::Core;
use crate::clock::{Step, Time};
use crate::command::Command;
use crate::event::Event;
use crate::notices::Topic;
use crate::scene::Slot;
use crate::store::StoreRequest;

impl Core {
    pub fn handle(&mut self, event: Event, time: Time) {
        match self.clock.advance(time) {
            Some(Step::Gap) => self.lock(),
            Some(Step::PutBack) => self.follow_clock(),
            None => {}
        }
        self.lock_if_idle();
        match event {
            Event::Command(command) => {
                self.obey(command);
                self.redraw(Slot::Visit);
            }
            Event::Wake => {}
            Event::Work => self.work(),

            Event::PortChosen(choice) => self.take_chosen_port(choice),
            Event::Plugged(port) => self.take_plugged_port(port),
            Event::Granted(ports) => self.reconnect(&ports),
            Event::Port(opening, event) => self.take_port_event(opening, event),
            Event::Persistent(is_granted) => {
                self.saving.is_persistent = Some(is_granted);
                self.draw();
            }
            Event::OtherTab(preferences) => self.follow_other_tab(&preferences),
            Event::Store(reply) => self.take_store_reply(reply),
            Event::Decoded(number, decoded) => self.take_decoded(number, decoded),
        }
        self.drive();
        self.hand_on_plan();
    }

    fn obey(&mut self, command: Command) {
        let now = self.now();
        match command {
            Command::EndVisit | Command::StartDemo(_) if self.is_testing() => self.ending = Some(command),
            Command::EndTest(is_confirmed) => match self.ending.take().filter(|_| is_confirmed) {
                Some(Command::StartDemo(demo)) => self.start_demo(demo),
                Some(_) => self.end_visit(),
                None => {}
            },
            Command::Connect => self.choose_port(None),
            Command::ChooseAgain { line } => self.choose_port(Some(line)),
            Command::Disconnect { line } => {
                self.notices.dismiss_all(&[Topic::Port, Topic::Control, Topic::Task]);
                self.disconnect(line);
            }
            Command::ListenOnly(is_on) => self.set_listen_only(is_on),
            Command::ChooseMaker(maker) => self.choose_maker(maker),
            Command::Overrule { line } => self.link_mut(line).into_iter().for_each(|it| it.line.overrule_silence(now)),
            Command::StartDemo(demo) => self.start_demo(demo),
            Command::PowerDemoSensor { line } => {
                self.link_mut(line).into_iter().for_each(|it| it.power_demo_sensor(now))
            }
            Command::EndVisit => self.end_visit(),
            Command::DiscardUnsaved => self.discard_unsaved(),

            Command::DiscardVisit(id) => self.discard_visit(&id),
            Command::DeclineExport => self.saving.offered = None,
            Command::Answer { line, is_same } => self.answer(line, is_same),

            Command::Unlock => self.unlock(),
            Command::Lock => {
                self.notices.dismiss(Topic::Control);
                self.lock();
            }
            Command::Propose { line, write } => self.propose(line, &write),
            Command::Confirm(typed) => self.confirm(&typed),
            Command::Withdraw => self.withdraw(),
            Command::Start { line, task } => {
                self.notices.dismiss(Topic::Task);
                self.ask_of(line, |line| line.start(task, now));
            }
            Command::SendRead { line, bytes } => {
                self.note_composed(line, &bytes);
                self.ask_of(line, |line| line.send_read(bytes, now));
            }
            Command::Cancel { line, task } => self.link_mut(line).into_iter().for_each(|it| it.line.cancel(task)),
            Command::AwaitSensors { line } => self.await_sensors(line),
            Command::StopCommissioning { line } => {
                self.link_mut(line).into_iter().for_each(|it| it.line.stop_commissioning())
            }
            Command::CloseCommissioning { line } => {
                self.link_mut(line).into_iter().for_each(|it| it.line.close_commissioning())
            }
            Command::StopBalancing { line } => self.link_mut(line).into_iter().for_each(|it| it.line.stop_balancing()),

            Command::Paste(text) => self.paste(text),
            Command::OpenFile { name, size, visit } => self.open_file(name, size, visit),
            Command::CancelDecoding => self.cancel_decoding(),
            Command::CloseOpened => self.close_opened(),
            Command::ChooseLoneReply(code) => self.choose_lone_reply(code),
            Command::ChooseDateOrder(order) => self.choose_date_order(order),
            Command::ChooseColumns(choices) => self.choose_columns(choices),
            Command::StandAt(frame) => self.stand_at(frame),
            Command::Show(slot) => self.shown = slot,

            Command::SetDetail(detail, text) => self.set_detail(detail, &text),
            Command::Note { key, text } => self.note(&key, &text),

            Command::SetPlan { line, plan } => self.set_plan(line, &plan),

            Command::SetRating { line, mah } => self.set_rating(line, mah),
            Command::ShowFleet(is_on) => self.show_fleet(is_on),
            Command::ShowChecklist(is_shown) => self.show_checklist(is_shown),
            Command::NoteBackup => self.note_backup(),
            Command::ListVisits => self.list_visits(),
            Command::OpenVisit(id) => self.open_visit(&id),
            Command::OpenLastVisit => self.open_last_visit(),
            Command::ExportVisit(id) => self.export_visit(&id),
            Command::RenameVisit { id, name } => self.rename_visit(id, &name),
            Command::DeleteVisit(id) => self.change_store(StoreRequest::Delete(id)),
            Command::ChooseBaseline(id) => self.choose_baseline(id.as_deref()),
            Command::TakeOpenedAsBaseline => self.take_opened_as_baseline(),

            Command::FileLog(site) => self.file_log(site.as_deref()),
            Command::SetSettings(settings) => {
                self.notices.dismiss(Topic::Settings);
                self.set_settings(*settings);
            }
            Command::Describe(description) => self.describe(|own| *own = *description),
            Command::ImportSettings(file) => self.import_settings(&file),

            Command::Notify(topic, text) => self.notices.show(topic, text),
            Command::Dismiss(topic) => self.notices.dismiss(topic),
        }
    }
}
