import { parse, walk } from "css-tree";
import { data, isTooNew, partsOf, tooNewNames } from "./support.js";

const { properties, selectors, types, "at-rules": atRules } = data.css;

const descendants = (feature) => partsOf(feature).flatMap((part) => [part, ...descendants(part[1])]);
const isNewFunction = tooNewNames(descendants(types));
// The data lists these units in groups.
const NEW_UNITS = /^(r?lh|r?cap|rex|rch|ric)$/;

function newInDeclaration({ property, value }) {
  const [, prefix, name] = /^(-webkit-)?(.*)/.exec(property);
  if (isTooNew(properties[name], prefix)) return [property];
  if (prefix) return [];
  const keywords = value.children?.toArray().filter(({ type }) => type === "Identifier") ?? [];
  return keywords.filter((it) => isTooNew(properties[name]?.[it.name])).map((it) => `${property}: ${it.name}`);
}

function newInNode(node, { atrule }) {
  const named = (isNew, text) => (isNew ? [text] : []);
  switch (node.type) {
    case "Declaration":
      return newInDeclaration(node);
    case "Function":
      return named(isNewFunction(node.name), `${node.name}()`);
    case "Dimension":
      return named(NEW_UNITS.test(node.unit), node.unit);
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return named(isTooNew(selectors[node.name]), `:${node.name}`);
    case "Nth":
      return named(node.selector, ":nth-child(of)");
    case "NestingSelector":
      return ["&"];
    case "Atrule":
      return named(isTooNew(atRules[node.name] ?? atRules[atrule?.name]?.[node.name]), `@${node.name}`);
    case "Feature":
      return named(isTooNew(atRules.media[node.name]), `(${node.name})`);
    case "Raw":
      return named(node.value.trim(), `unparsed: ${node.value}`);
    default:
      return [];
  }
}

/** What the oldest Chrome would drop from this style sheet. */
export function tooNewInStyles(css) {
  const found = [];
  walk(parse(css, { parseCustomProperty: true }), function (node) {
    found.push(...newInNode(node, this));
  });
  return [...new Set(found)];
}
