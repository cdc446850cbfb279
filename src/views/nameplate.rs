//! The fields of one battery's nameplate.

use cellwire_report::discharge::{Input, Plan};
use cellwire_report::{Nameplate, Settings};
use cellwire_words::report::{INSTALLED, MAKER, MODEL, RATED};
use cellwire_words::{Phrase, Text};

use crate::widgets::{Views, field, views};

/// A change to a site's settings, which may be refused.
pub type Change<'a> = &'a dyn Fn(&mut Settings) -> Result<(), Phrase>;
type Take = fn(&mut Nameplate, &str) -> Result<(), Phrase>;

pub fn nameplate_fields(
    settings: &Settings,
    key: &str,
    edit: impl Fn(Change<'_>) -> Result<(), Phrase> + Copy + 'static,
) -> Views {
    let input = |label: Text, text: &str, hint: &str, take: Take| {
        let key = key.to_owned();
        field(label, text, hint, move |text| {
            edit(&|settings| {
                let mut plate = settings.nameplate_at(&key).cloned().unwrap_or_default();
                take(&mut plate, text.trim()).map(|()| settings.set_nameplate_at(&key, plate))
            })
        })
    };
    let (plate, mut plan) = (settings.nameplate_at(key).cloned().unwrap_or_default(), Plan::default());
    plan.rated_mah = plate.rated_mah.map(u32::cast_signed);
    views![
        input(MAKER, &plate.maker, "", |plate, text| put(&mut plate.maker, text)),
        input(MODEL, &plate.model, "", |plate, text| put(&mut plate.model, text)),
        input(RATED, &plan.text(Input::Rated), "", put_rated),
        input(INSTALLED, &plate.installed, "2024-05", |plate, text| put(&mut plate.installed, text)),
    ]
}

fn put(part: &mut String, text: &str) -> Result<(), Phrase> {
    text.clone_into(part);
    Ok(())
}

/// It is typed as in a discharge's plan, but may be left empty.
fn put_rated(plate: &mut Nameplate, text: &str) -> Result<(), Phrase> {
    let mut plan = Plan::default();
    if !text.is_empty() {
        plan.set_text(Input::Rated, text)?;
    }
    plate.rated_mah = plan.rated_mah.map(i32::unsigned_abs);
    Ok(())
}
