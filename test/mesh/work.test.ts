// Work that is done once, however many steps need its result.

import { expect, onTestFinished, test, vi } from "vitest";
import { activeBackend } from "../../lib/backend/select.js";
import { meshKind } from "../../lib/cli/kinds/mesh.js";
import { partitionMesh, readMesh } from "../../lib/mesh/index.js";
import { file } from "../support/files.js";

const SQUARE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\nf 2 4 3\n";

test.each([
  ["library", (path) => partitionMesh(readMesh(path), { k: 2, model: "nodal" })],
  ["command line", async (path) => (await meshKind.partition(path, { k: 2, model: "nodal" })).report],
])("with the model nodal, the %s builds one dual graph", async (_, run) => {
  const build = vi.spyOn(activeBackend(), "dualByFaces");
  onTestFinished(() => build.mockRestore());
  expect((await run(file("square.obj", SQUARE))).cut).toBe(1);
  expect(build).toHaveBeenCalledOnce();
});
