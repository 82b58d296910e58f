// All use of the file system. Browser bundles get files.browser.ts instead, through `browser` in package.json.

import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";

/** Where a file is. */
export type Path = string | URL;

/** Names for a file that is open already. On some systems, all who open one share a position in it. */
const DESCRIPTOR = /^\/(dev|proc)\/(std|fd\/|self\/)/;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
};

function attempt<T>(verb: string, name: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (cause instanceof KerfError || code === undefined) throw cause;
    throw new KerfError("IO_ERROR", `cannot ${verb} ${name}: ${REASONS[code] ?? message}`, { cause });
  }
}

export function nameOf(path: Path): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && path !== "") return path;
  throw invalid("path", "a file name or a file URL", path);
}

/** The bytes of a file from `begin` on, in chunks that are each valid until the next is asked for. */
export function* readChunks(name: string, begin = 0): Generator<Uint8Array, void> {
  const file = attempt("read", name, () => fs.openSync(name, "r"));
  try {
    const buffer = new Uint8Array(1 << 18);
    for (let size = buffer.length, at = begin; size === buffer.length; at += size) {
      // A pipe gives what it has, but those who sniff the first chunk count on a full one.
      size = 0;
      for (let got = 1; got > 0 && size < buffer.length; size += got) {
        got = attempt("read", name, () =>
          fs.readSync(file, buffer, size, buffer.length - size, begin > 0 ? at + size : null),
        );
      }
      if (size > 0) yield buffer.subarray(0, size);
    }
  } finally {
    fs.closeSync(file);
  }
}

/** The size of a file that can be read more than once, and otherwise undefined. */
export function sizeOf(name: string): number | undefined {
  const status = attempt("read", name, () => fs.statSync(name));
  return status.isFile() || status.isDirectory() ? status.size : undefined;
}

/** Whether a file can be opened and read again while it is being read. */
export function isShareable(name: string): boolean {
  return !DESCRIPTOR.test(name) && sizeOf(name) !== undefined;
}

/** The file that a write to `name` replaces, past any links, and its status if it exists. */
function destinationOf(name: string): { path: string; status?: fs.Stats } {
  const status = fs.statSync(name, { throwIfNoEntry: false });
  if (status) return { path: status.isFile() ? fs.realpathSync(name) : name, status };
  const isLink = fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destinationOf(resolve(dirname(name), fs.readlinkSync(name))) : { path: name };
}

/** Throws now what writing `name` would most likely throw later, or if that would destroy one of `inputs`. */
export function checkWritable(name: string, inputs: readonly string[]): void {
  attempt("write", name, () => {
    const { path, status } = destinationOf(nameOf(name));
    if (status?.isDirectory()) throw new KerfError("IO_ERROR", `cannot write ${name}: ${REASONS.EISDIR}`);
    if (status) fs.accessSync(path, fs.constants.W_OK);
    if (!status || status.isFile()) fs.accessSync(dirname(path), fs.constants.W_OK);
    if (status?.isFile() && inputs.some((input) => fs.existsSync(input) && fs.realpathSync(input) === path)) {
      throw new KerfError("INVALID_ARGUMENT", `the output would overwrite the input ${name}`);
    }
  });
}

function writeAll(path: string, flags: string, chunks: Iterable<Uint8Array>, finish?: (file: number) => void): void {
  const file = fs.openSync(path, flags);
  try {
    for (const chunk of chunks) fs.writeFileSync(file, chunk);
    finish?.(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Writes a finished copy beside a file, and notes that it is to replace it. Devices and pipes are written directly. */
function stage(
  name: string,
  chunks: Iterable<Uint8Array>,
  staged: { name: string; copy: string; path: string }[],
): void {
  const { path, status } = destinationOf(name);
  if (status && (!status.isFile() || DESCRIPTOR.test(name))) {
    writeAll(name, "a", chunks);
    return;
  }
  if (status) fs.accessSync(path, fs.constants.W_OK);
  const copy = join(dirname(path), `.kerf-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  staged.push({ name, copy, path });
  writeAll(copy, "wx", chunks, (file) => {
    if (status) fs.fchmodSync(file, status.mode);
    fs.fsyncSync(file);
  });
}

/** Writes some files, all of them whole or none at all. */
export function writeFiles(files: Iterable<readonly [name: string, chunks: Iterable<Uint8Array>]>): void {
  const staged: Parameters<typeof stage>[2] = [];
  try {
    for (const [name, chunks] of files) attempt("write", name, () => stage(name, chunks, staged));
    for (const { name, copy, path } of staged) attempt("write", name, () => fs.renameSync(copy, path));
  } finally {
    for (const { copy } of staged) if (fs.existsSync(copy)) fs.rmSync(copy);
  }
}

export function exists(name: string): boolean {
  return fs.existsSync(name);
}

export function makeFolder(name: string): void {
  attempt("make the folder", name, () => fs.mkdirSync(name, { recursive: true }));
}
