//! Brings an element to new markup by replacing only what differs. The browser keeps the layout of the rest, and the
//! user their focus and their place in a wide table.

use std::iter::successors;

use wasm_bindgen::JsCast;
use web_sys::{Element, Node};

pub fn show(element: &Element, markup: &str) {
    let wanted = element.clone_node().ok().filter(|_| element.has_child_nodes()).map(Node::unchecked_into::<Element>);
    if !wanted.inspect(|wanted| wanted.set_inner_html(markup)).is_some_and(|wanted| mend(element, &wanted)) {
        element.set_inner_html(markup);
    }
}

/// Tells whether it could: not if the two differ in anything but the insides of their children.
fn mend(shown: &Node, wanted: &Node) -> bool {
    let bare = |node: &Node| node.clone_node().ok();
    let children = |node: &Node| successors(node.first_child(), Node::next_sibling).collect::<Vec<_>>();
    if !bare(shown).is_some_and(|shown| shown.is_equal_node(bare(wanted).as_ref())) {
        return false;
    }
    let (old, new) = (children(shown), children(wanted));
    let bring = |(old, new): (&Node, &Node)| {
        old.is_equal_node(Some(new)) || mend(old, new) || shown.replace_child(new, old).is_ok()
    };
    old.len() == new.len() && old.iter().zip(&new).all(bring)
}
