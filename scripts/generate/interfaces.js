// The API reference, and the snapshot of all that callers can rely on. Both come from the declarations in dist/, in
// which each statement begins at the start of a line.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../tools.js";

/** @typedef {{ name: string, path: string, text: string }} Declaration */

const STATEMENT = /^(?:\/\*\*(?:(?!\*\/).)*\*\/\n)?[a-z][^\n]*(?:\n[ }\])][^\n]*)*/gms;
const DECLARES = /^(?:export )?(?:declare )?(?:class|function|const|interface|type|enum) (\w+)/m;
const COMMENT = /[ ]*\/\*.*?\*\/\n?/gs;

/** @type {(path: string) => string[]} */
const statementsOf = (path) => readFileSync(path, "utf8").match(STATEMENT) ?? [];
/** @type {(path: string, statement: string) => string} */
const sourceOf = (path, statement) => join(dirname(path), /from "(.*)\.js"/.exec(statement)?.[1].concat(".d.ts") ?? "");
/** @type {(statement: string) => string[]} */
const listedIn = (statement) =>
  /^(?:import|export)(?: type)? \{(.*)\} from "\./m.exec(statement)?.[1].match(/\b(?!type\b)\w+/g) ?? [];

/**
 * What a name means in a file, wherever it was declared.
 *
 * @param {string} path
 * @param {string} name
 * @returns {Declaration | undefined}
 */
function lookUp(path, name) {
  const statements = statementsOf(path);
  const own = statements.filter((statement) => DECLARES.exec(statement)?.[1] === name);
  const text = own
    .join("\n")
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/^ +(#private|private (?!constructor).*);\n/gm, "");
  if (own.length > 0) return { name, path, text };
  const link = statements.find((statement) => listedIn(statement).includes(name));
  return link ? lookUp(sourceOf(path, link), name) : undefined;
}

/** @type {(path: string) => Declaration[]} */
function exportsOf(path) {
  return statementsOf(path)
    .filter((statement) => /^export /m.test(statement))
    .flatMap((statement) => {
      if (/^export \* /m.test(statement)) return exportsOf(sourceOf(path, statement));
      return [DECLARES.exec(statement)?.[1] ?? listedIn(statement)].flat().flatMap((name) => lookUp(path, name) ?? []);
    });
}

/** @type {(declarations: Declaration[]) => Declaration[]} Distinct ones, by their names. */
const tidied = (declarations) =>
  [...new Map(declarations.map((one) => [`${one.name} ${one.path}`, one])).values()].sort((a, b) =>
    a.name.localeCompare(b.name, "en"),
  );

/**
 * The types that the exported ones mention, and that no entry point exports.
 *
 * @param {Declaration[]} exported
 * @param {Declaration[]} everywhere
 * @returns {Declaration[]}
 */
function supportOf(exported, everywhere) {
  const reached = [...exported];
  for (const { path, text } of reached) {
    for (const name of new Set(text.replace(COMMENT, "").match(/\b[A-Z]\w+/g))) {
      const found = lookUp(path, name);
      if (found && ![...reached, ...everywhere].some((known) => known.name === name && known.path === found.path))
        reached.push(found);
    }
  }
  return tidied(reached.slice(exported.length));
}

/** @returns {string[]} Each command with its flags. */
function commandLines() {
  /** @type {(...words: string[]) => string} */
  const help = (...words) =>
    execFileSync(process.execPath, [join(root, "dist/cli/main.js"), ...words], { encoding: "utf8" });
  const commands = help("--help").match(/(?<=^ {2})(?!help)[a-z][\w-]+/gm) ?? [];
  return commands.flatMap((command) => {
    const flags =
      help(command, /metis$|^graphchk$/.test(command) ? "-help" : "--help").match(/(?<=^ {1,2})-\S+( \S+)*/gm) ?? [];
    return [`kerf ${command}`, ...flags.map((flag) => `    ${flag}`)];
  });
}

/** @returns {Record<string, string>} */
export function interfaceFiles() {
  /** @type {Record<string, { types?: string }>} */
  const targets = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports;
  const entries = Object.entries(targets).flatMap(([key, { types }]) =>
    types ? [{ name: `kerf${key.slice(1)}`, exported: tidied(exportsOf(join(root, types))) }] : [],
  );
  /** @type {(declarations: Declaration[], level: string) => string} */
  const sections = (declarations, level) =>
    declarations.map(({ name, text }) => `${level} ${name}\n\n\`\`\`ts\n${text}\n\`\`\`\n`).join("\n");
  /** @type {Record<string, string>} */
  const files = {};
  const snapshot = [];
  for (const { name, exported } of entries) {
    const support = supportOf(
      exported,
      entries.flatMap((entry) => entry.exported),
    );
    const more = support.length > 0 ? `\n## Types that these mention\n\n${sections(support, "###")}` : "";
    files[`docs/reference/${name.split("/").at(-1)}.md`] =
      `# \`${name}\`\n\nMade from the source by \`npm run generate\`.\n\n${sections(exported, "##")}${more}`;
    snapshot.push(
      `--- ${name}`,
      ...exported.map(({ text }) => text),
      `--- ${name}, not exported`,
      ...support.map(({ text }) => text),
    );
  }
  const header = readFileSync(join(root, "native/capi/include/kerf.h"), "utf8").replace(COMMENT, "");
  const declarations = header.match(/^(KERF_API|typedef|enum) [^;]*;/gm) ?? [];
  snapshot.push(
    "--- kerf.h",
    ...declarations.map((text) => text.replace(/\s+/g, " ")),
    "--- commands",
    ...commandLines(),
  );
  files["test/api.snapshot.txt"] = `${snapshot.join("\n").replace(COMMENT, "")}\n`;
  return files;
}
