//! What is no pack's gives no values. The example of this name does the same with 100 MB of each kind.

mod inputs;

#[test]
fn random_bytes_unrelated_text_and_other_devices_give_no_values() {
    for (name, write) in inputs::KINDS {
        assert_eq!(inputs::count(write, 100_000)[2..], [0, 0], "{name}");
    }
}
