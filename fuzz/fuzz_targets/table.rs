//! Any rows under a header that is known, and any text that may be a table.
#![no_main]

const HEADERS: [&str; 5] = [
    "",
    "Block,Voltage (V),Resistance,Temp,String,Time\n",
    "Date;Time;Pack;Current (A);Voltage;Cell 1;Cell 2;Cell 3;Temp 1;SOC;Status;Alarm\n",
    "Time (min)\tCurrent\tBlock 1\tBlock 2\tR1\tR2\tT1\n",
    "time,line,device,cell,voltage_v,Cell Volt(V)\n",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [header, rows @ ..] = bytes else { return };
    cellwire_fuzz::open_file(&[HEADERS[usize::from(*header) % HEADERS.len()].as_bytes(), rows].concat());
});
