// wasm-bindgen's glue holds each call that the Rust makes into the browser, so checking it checks src/browser too.
import { parse } from "acorn";
import { full } from "acorn-walk";
import { data, isTooNew, partsOf, tooNewNames } from "./support.js";

/** The newest edition of the language whose syntax the oldest Chrome has in full. */
const ECMA_VERSION = 2023;

const globals = { ...data.api, ...data.javascript.builtins, WebAssembly: data.webassembly.api };
const isNewAnywhere = tooNewNames([...Object.entries(globals), ...Object.values(globals).flatMap(partsOf)]);
// Else an old namesake in some rare interface would hide a new method of Array or ArrayBuffer.
const oldBuiltins = Object.values(data.javascript.builtins).filter((builtin) => !isTooNew(builtin));
const isNewInLanguage = tooNewNames(oldBuiltins.flatMap(partsOf));

function newInNode(node) {
  if (node.type === "Identifier") {
    const feature = globals[node.name] ?? data.api.Window[node.name];
    return isTooNew(feature) ? [node.name] : [];
  }
  if (node.type !== "MemberExpression" || node.computed) return [];
  const [owner, { name }] = [node.object.name, node.property];
  const exact = globals[owner]?.[`${name}_static`] ?? globals[owner]?.[name];
  if (exact) return isTooNew(exact) ? [`${owner}.${name}`] : [];
  return isNewAnywhere(name) || isNewInLanguage(name) ? [`.${name}`] : [];
}

/** The globals and members that this script names and the oldest Chrome lacks. Throws on newer syntax. */
export function tooNewInScript(source) {
  const found = [];
  full(parse(source, { ecmaVersion: ECMA_VERSION }), (node) => found.push(...newInNode(node)));
  return [...new Set(found)];
}

/** Runs in a page, and again in each worker that the page starts from a blob. */
function takeAway(paths) {
  for (const [owner, name] of paths) {
    for (const holder of [globalThis[owner], globalThis[owner]?.prototype]) {
      if (holder) Reflect.deleteProperty(holder, name);
    }
  }
  // The data does not tell that a blob's stream used to take no reader with a buffer of its own.
  const { stream } = Blob.prototype;
  Blob.prototype.stream = function () {
    return stream.call(this).pipeThrough(new TransformStream());
  };
  const { createObjectURL } = URL;
  const before = `(${takeAway})(${JSON.stringify(paths)});`;
  URL.createObjectURL = (blob) =>
    createObjectURL(blob.type === "text/javascript" ? new Blob([before, blob], { type: blob.type }) : blob);
}

/** Takes from each page of `target` what the oldest Chrome lacks. This also finds what is reached by a computed name. */
export function removeNewerApis(target) {
  const paths = Object.entries(globals).flatMap(([owner, feature]) => {
    if (isTooNew(feature)) return [["globalThis", owner]];
    const members = partsOf(feature).filter(([, member]) => isTooNew(member));
    return members.map(([name]) => [owner === "Window" ? "globalThis" : owner, name.replace(/_static$/, "")]);
  });
  return target.addInitScript(takeAway, paths);
}
