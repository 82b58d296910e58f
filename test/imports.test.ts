import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { file, node } from "./support/files.js";

function check(files) {
  const folder = file("tree");
  for (const [path, text] of Object.entries({ "native/support/a.h": "", "lib/core/a.ts": "", ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const { status, stderr } = node(["scripts/check-imports.js", folder]);
  return [status, stderr];
}

test("the check of imports passes those that point down", () => {
  const files = { "lib/io/b.ts": 'import "../core/a.js";', "native/text/b.h": '#include "support/a.h"' };
  expect(check(files)).toEqual([0, ""]);
});

test.each([
  ["an import that points up", { "lib/core/b.ts": 'import "../cli/main.js";' }, /may not use cli/],
  ["an import of the fallback", { "lib/io/b.ts": 'import "../backend/fallback/a.js";' }, /may not use the fallback/],
  ["an include that points up", { "native/support/b.h": '#include "text/b.h"' }, /may not use text/],
  [
    "a circle through a type and an import for its effects",
    { "lib/core/a.ts": 'import type { B } from "./b.js";', "lib/core/b.ts": 'import "./a.js";' },
    /circle/,
  ],
  [
    "a circle through #wasm",
    { "lib/backend/a.ts": 'import { b } from "#wasm";', "lib/backend/wasm/stored.ts": 'await import("../a.js");' },
    /circle/,
  ],
])("the check of imports refuses %s", (_, files, message) => {
  expect(check(files)).toEqual([1, expect.stringMatching(message)]);
});
