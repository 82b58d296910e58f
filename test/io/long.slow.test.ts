import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readGraph } from "../../lib/index.js";
import { file, isNative } from "../support/files.js";

test.runIf(isNative)("a file, and one line of it, may be longer than any string", () => {
  const path = file("long.graph.gz", gzipSync("2 1\n2"));
  const spaces = gzipSync(Buffer.alloc(2 ** 24, " "));
  writeFileSync(path, Buffer.concat([...Array(33).fill(spaces), gzipSync("\n1\n")]), { flag: "a" });
  expect(readGraph(path).numEdges).toBe(1);
});
