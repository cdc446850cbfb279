// What the oldest Chrome has, by MDN's browser-compat-data.
import { createRequire } from "node:module";
import { OLDEST_CHROME } from "../../scripts/bundle/minify.js";

export const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** Whether the data knows `feature`, and the oldest Chrome lacks it under that vendor's prefix. */
export function isTooNew(feature, prefix = undefined) {
  const statements = [feature?.__compat?.support.chrome ?? []].flat();
  const version = (text) => parseFloat(String(text).replace("≤", ""));
  const holds = (it) =>
    (!it.prefix || it.prefix === prefix) &&
    !it.flags &&
    !it.alternative_name &&
    version(it.version_added) <= OLDEST_CHROME &&
    !(version(it.version_removed) <= OLDEST_CHROME);
  return statements.length > 0 && !statements.some(holds);
}

/** The named features under `feature`, as `[name, feature]`. */
export const partsOf = (feature) => Object.entries(feature ?? {}).filter(([name]) => name !== "__compat");

/** Whether a name is too new for each of the features that bear it, where nothing tells which one is meant. */
export function tooNewNames(namedFeatures) {
  const verdicts = new Map();
  for (const [name, feature] of namedFeatures) verdicts.set(name, isTooNew(feature) && verdicts.get(name) !== false);
  return (name) => verdicts.get(name) === true;
}
