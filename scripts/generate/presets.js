// The knobs as a C++ struct, and the presets as a C++ table. Both are committed, so that the C library builds without Node.

import { createRequire } from "node:module";

// The declarations in dist/ leave out what is internal, so the type checker is not shown which modules these are.
const load = createRequire(import.meta.url);

/** @typedef {{ scheme: string, runs: number, vCycles: number, tuning: Record<string, Record<string, number>> }} Settings */
/** @typedef {{ type: string, standard: number, least: number, meaning: string }} Knob */

/** @type {(name: string) => string} */
const snake = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
/** @type {(fields: object) => string} */
const designated = (fields) =>
  `{${Object.entries(fields)
    .map(([name, value]) => `.${snake(name)} = ${value}`)
    .join(", ")}}`;

/** @type {(name: string) => string} */
const capital = (name) => name[0].toUpperCase() + name.slice(1);
/** @type {() => [string, Record<string, Knob>][]} */
const phases = () => Object.entries(load("../../dist/backend/tuning.js").KNOBS);

/**
 * Names only the knobs that differ from their standard values.
 *
 * @type {(settings: Settings) => string}
 */
function literal({ scheme, runs, vCycles, tuning }) {
  const changes = phases().flatMap(([phase, knobs]) => {
    const changed = Object.entries(tuning[phase]).filter(([name, value]) => value !== knobs[name].standard);
    return changed.length > 0 ? [`.${phase} = ${designated(Object.fromEntries(changed))}`] : [];
  });
  const text = `{Scheme::k${capital(scheme)}, ${runs}, ${vCycles}, 0, {${changes.join(", ")}}}`;
  return text.replace(/(.{60,}?\},) /g, "$1\n    ");
}

/** @type {(name: string, fields: string[], visits: string[]) => string} */
const struct = (name, fields, visits) => `struct ${name} {
  ${fields.join("\n  ")}

  void for_each(const auto& visit) {
    ${visits
      .map((words) => `visit(${words});`)
      .join(" ")
      .replace(/(.{70,}?;) /g, "$1\n    ")}
  }
};`;

function tuningHeader() {
  const structs = phases().map(([phase, knobs]) =>
    struct(
      `${capital(phase)}Tuning`,
      Object.entries(knobs).map(
        ([name, knob]) => `${knob.type} ${snake(name)} = ${knob.standard};  ///< ${knob.meaning}`,
      ),
      Object.entries(knobs).map(([name, { least }]) => `"${name}", ${snake(name)}, ${least}`),
    ),
  );
  const fields = phases().map(([phase]) => `${capital(phase)}Tuning ${phase} = {};`);
  const visits = phases().map(([phase]) => `"${phase}", ${phase}`);
  return `// The engine's knobs at their standard values. Made from lib/backend/tuning.ts by \`npm run generate\`. Do not edit.
// \`for_each\` calls \`visit(name, phase)\` for each phase, and \`visit(name, knob, least)\` for each knob of one.
// clang-format off
#pragma once

namespace kerf {

${[...structs, struct("Tuning", fields, visits)].join("\n\n")}

}  // namespace kerf
`;
}

/** @returns {Record<string, string>} */
export function presetFiles() {
  const { LARGE_K, PRESETS, presetSettings, SEPARATING, standInSettings, TINY } = load(
    "../../dist/partition/presets.js",
  );
  const { DISSECTION } = load("../../dist/ordering/orderings.js");
  /** @type {string[]} */
  const distinct = [];
  /** @type {(settings: Settings) => string} */
  const nameOf = (settings) => {
    const text = literal(settings);
    return `kSettings${distinct.includes(text) ? distinct.indexOf(text) : distinct.push(text) - 1}`;
  };
  /** @type {<T>(items: T[], make: (item: T) => string) => string} */
  const braced = (items, make) => `{${items.map(make).join(", ")}}`;
  const rows = PRESETS.map((/** @type {string} */ preset) =>
    braced(["graph", "hypergraph"], (kind) =>
      braced([1, LARGE_K], (k) => braced([TINY, 0], (size) => nameOf(presetSettings(preset, { kind, k, size })))),
    ),
  );
  const standIn = braced([1, LARGE_K], (k) => braced([false, true], (isPlain) => nameOf(standInSettings(k, isPlain))));
  const text = `// Made from lib/partition/presets.ts by \`npm run generate\`. Do not edit.
// clang-format off
#pragma once

#include "ordering/dissection.h"

namespace kerf::request {

inline constexpr const char* kVersion = "${load("../../package.json").version}";
inline constexpr const char* kPresetNames[] = ${braced(PRESETS, (name) => `"${name}"`)};
inline constexpr int kDefaultPreset = ${PRESETS.indexOf("default")};
inline constexpr int kLargeK = ${LARGE_K};
inline constexpr int kTiny = ${TINY};

${distinct.map((settings, i) => `inline constexpr Settings kSettings${i} = ${settings};`).join("\n")}

/// By the preset, whether the engine works on nets, whether k is large, and whether the input is tiny.
inline constexpr Settings kPresets[][2][2][2] = {
    ${rows.join(",\n    ")}};

/// By whether k is large, and whether the problem is a plain cut.
inline constexpr Settings kStandIn[2][2] = ${standIn};

inline constexpr Settings kSeparating = ${literal(SEPARATING)};
inline constexpr Dissection kDissection = ${designated(DISSECTION)};

}  // namespace kerf::request
`;
  return { "native/multilevel/tuning.h": tuningHeader(), "native/request/presets.h": text };
}
