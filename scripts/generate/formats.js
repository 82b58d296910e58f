// The reference page of the table of formats.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../tools.js";

/** @typedef {{ name: string, title: string, holds: string, endings: string[], marks?: unknown, resembles?: unknown, read?: unknown, write?: unknown }} Row */

/** @returns {Promise<Record<string, string>>} */
export async function formatFiles() {
  /** @type {{ FORMATS: Row[], CONTENTS: Record<string, { reader: string }> }} */
  const { FORMATS, CONTENTS } = await import(pathToFileURL(join(root, "dist/io/formats.js")).href);
  const rows = FORMATS.map(({ name, title, holds, endings, marks, resembles, read, write }) => {
    const { reader } = CONTENTS[holds];
    return [
      `\`${name}\``,
      title.replace(/^an? /, ""),
      endings.map((ending) => `\`${ending}\``).join(", "),
      marks ? "yes" : resembles ? "if the ending does not tell" : "no",
      read ? `\`${reader}\`` : "",
      write ? `\`${reader.replace("read", "write")}\`` : "",
    ];
  });
  const header = ["`format`", "File", "Endings", "Known by its first bytes", "Read", "Write"];
  const table = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
  const lead = "Made from the source by `npm run generate`. [File formats](../formats.md) describes each.";
  return { "docs/reference/formats.md": `# The table of formats\n\n${lead}\n\n${table}` };
}
