//! The guide has all that the page links to, and says the same in both languages.

use cellwire_help::{Guide, HASH, Part, Topic};
use cellwire_session::Maker;
use cellwire_words::Lang;

fn guides() -> [Guide; 2] {
    [Lang::English, Lang::Chinese].map(Guide::new)
}

/// What stands between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).filter_map(|rest| rest.split(end).next()).collect()
}

#[test]
fn no_link_of_the_page_or_of_the_guide_leads_to_a_missing_part() {
    for guide in guides() {
        let html = guide.html("");
        let own = between(&html, "href=\"", "\"").into_iter().map(String::from);
        for hash in Topic::all().map(Topic::hash).chain(own) {
            let part = hash.strip_prefix(HASH).and_then(|id| guide.part(id.trim_start_matches('/')));
            assert!(part.is_some_and(|part| html.contains(&format!("id=\"help-{}\"", part.id()))), "{hash}");
        }
    }
}

#[test]
fn no_markdown_is_left_as_text_and_no_id_is_used_twice() {
    for guide in guides() {
        let html = guide.html("");
        for mark in ["**", "](", "|", "`", "&lt;"] {
            assert!(!html.contains(mark), "{mark}");
        }
        for part in guide.parts() {
            assert!(!part.ids.is_empty() && part.ids.iter().all(|id| guide.part(id) == Some(part)), "{}", part.title);
        }
    }
}

#[test]
fn both_languages_have_the_same_parts_steps_rows_links_and_wires() {
    let [english, chinese] = guides();
    let ids = |guide: &Guide| guide.parts().iter().map(|part: &Part| part.ids.clone()).collect::<Vec<_>>();
    assert_eq!(ids(&english), ids(&chinese));
    let (english, chinese) = (english.html(""), chinese.html(""));
    for (one, other) in english.split("<section").zip(chinese.split("<section")) {
        let shape = |html| {
            let counts = ["<p>", "<li>", "<tr>", "<b>"].map(|tag| str::matches(html, tag).count());
            (counts, between(html, "href=\"", "\""), between(html, " d=\"", "\""))
        };
        assert_eq!(shape(one), shape(other), "{one:.40}");
    }
}

#[test]
fn every_table_of_pins_is_drawn_with_its_battery_pin_marked() {
    let html = Guide::new(Lang::English).html("");
    assert_eq!(html.matches("<svg").count(), html.matches("<th>Pin</th>").count());
    let drawing = |id: &str| between(&html, &format!("id=\"help-cable-{id}\""), "</section>").concat();
    assert_eq!(between(&drawing("jk-old"), "class=\"danger\"", "</text>").len(), 1);
    // Pins 7, 2 and 1 of eight, in the order in which they do not cross.
    assert_eq!(between(&drawing("daren"), "class=\"wire\" d=\"M", " "), ["176", "56", "32"]);
}

#[test]
fn a_makers_hint_is_plain_text_about_its_own_cable() {
    for (guide, maker) in guides().iter().flat_map(|guide| Maker::all().map(move |maker| (guide, maker))) {
        let hint = guide.part(&Topic::Cable(maker).id()).map(Part::summary).unwrap_or_default();
        assert!(!hint.is_empty() && !hint.contains(['*', '[', '<']), "{hint}");
    }
    let cable = |id| Maker::from_id(id).map(|maker| Topic::Cable(maker).id());
    assert_eq!([cable("eb90"), cable("seplos-v3")], ["cable-sensors", "cable-seplos-v3"].map(|id| Some(id.into())));
}

#[test]
fn a_search_keeps_the_parts_that_have_all_its_words() {
    let [english, chinese] = guides();
    assert_eq!(between(&english.html("JBD  isolated label"), "<section id=\"", "\""), ["help-cable-jbd"]);
    assert_eq!(between(&chinese.html("达锂 悬空"), "<section id=\"", "\""), ["help-cable-daly"]);
    assert_eq!(english.html("<script>"), "");
}
