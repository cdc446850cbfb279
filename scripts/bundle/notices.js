// The licence notices of every crate that is linked into the wasm, with each licence's text given once.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const TARGET = "wasm32-unknown-unknown";
const COPYRIGHT_LINE = /^\s*(Copyright (\(c\)|©|\d{4}|[A-Z])|©).*$/gm;
const MIT_TITLE = /^\s*(The )?MIT License( \(MIT\))?\s*$/gim;
const MIT_OPENING = "Permission is hereby granted, free of charge";

/**
 * @typedef {object} Crate
 * @property {string} name
 * @property {string} version
 * @property {string | null} license
 * @property {string | null} source null for a crate of this workspace
 * @property {string[]} authors
 * @property {string} manifest_path
 */

/** @param {string} command */
function cargo(command) {
  return execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: 1 << 28 });
}

/** `cargo metadata` alone also lists what only tests and macros use. */
function linkedCrates() {
  const tree = cargo(`tree --package cellwire --target ${TARGET} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ packages: Crate[] }} */
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${TARGET}`));
  return packages.filter((crate) => crate.source && linked.has(`${crate.name} v${crate.version}`));
}

/**
 * Where a crate offers a choice that includes MIT, that is the one taken.
 * @param {Crate} crate
 * @param {string} mitText for a crate that names MIT but ships no file
 */
function licenceTexts(crate, mitText) {
  const folder = dirname(crate.manifest_path);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8"));
  const licence = crate.license ?? "";
  if (/\bMIT\b/.test(licence) && !licence.includes("AND")) {
    return [texts.find((text) => text.includes(MIT_OPENING)) ?? mitText];
  }
  if (texts.length === 0) throw new Error(`${crate.name} (${licence}) ships no licence text to put in the notices.`);
  return texts;
}

/**
 * The terms alone, a paragraph a line, so that copies that were wrapped differently compare equal.
 * @param {string} text
 */
function termsOf(text) {
  const paragraphs = text
    .replace(COPYRIGHT_LINE, "")
    .replace(MIT_TITLE, "")
    .trim()
    .split(/\n\s*\n/);
  return paragraphs.map((paragraph) => paragraph.trim().replace(/\s+/g, " ")).join("\n\n");
}

/**
 * @param {Crate} crate
 * @param {string} text
 */
function creditOf(crate, text) {
  const authors = crate.authors.map((author) => author.replace(/\s*<.*>/, "")).join(", ");
  const holders = text.match(COPYRIGHT_LINE)?.map((line) => line.trim()) ?? [`By ${authors || "its authors"}`];
  return `${crate.name} ${crate.version} (${crate.license}). ${holders.join(". ")}`;
}

export function licenceNotices() {
  const crates = linkedCrates();
  // The standard library is linked too, and its MIT terms are word for word those that wasm-bindgen ships.
  const mitText = termsOf(crates.filter(({ name }) => name === "wasm-bindgen").flatMap((c) => licenceTexts(c, ""))[0]);
  const creditsByTerms = new Map([
    [mitText, ["The Rust standard library (MIT OR Apache-2.0). Copyright (c) The Rust Project Contributors"]],
  ]);
  for (const crate of crates) {
    for (const text of licenceTexts(crate, mitText)) {
      const terms = termsOf(text);
      creditsByTerms.set(terms, [...(creditsByTerms.get(terms) ?? []), creditOf(crate, text)]);
    }
  }
  return [...creditsByTerms].map(([terms, credits]) => `${credits.join("\n")}\n\n${terms}`).join("\n\n----\n\n");
}
