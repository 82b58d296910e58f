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

/** These go through their descriptors, so they work on every system, and where they are sockets. */
export const [STANDARD_INPUT, STANDARD_OUTPUT] = ["/dev/stdin", "/dev/stdout"];

const CHUNK = 1 << 18;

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

/** Pipes whose first chunk has been looked at, and is kept for the next reader. */
const peekedPipes = new Map<string, { file: number; chunk: Uint8Array }>();

/** What tells a file from all others, whatever its name. A pipe or a device has nothing. */
function identityOf(file: string | number | undefined): string | undefined {
  if (file === undefined || (typeof file === "string" && !fs.existsSync(file))) return undefined;
  const status = typeof file === "string" ? fs.statSync(file, { bigint: true }) : fs.fstatSync(file, { bigint: true });
  return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
}

export function isSameFile(name: string, other: string | undefined): boolean {
  const identity = identityOf(name);
  return identity !== undefined && identity === identityOf(other);
}

/** By their identities: the files that a command has read, and those that it has written itself. */
let touched: Map<string, "read" | "written"> | undefined;

/** From now on, a write refuses to replace a file that this process has read and not written. */
export function guardInputs(): void {
  touched = new Map();
}

/** A file that the command has written stays its own, even if it then reads it. */
function noteUse(file: string | number, use: "read" | "written"): void {
  const identity = touched && identityOf(file);
  if (identity && touched?.get(identity) !== "written") touched?.set(identity, use);
}

function refuseToReplace(name: string, inputs: readonly (string | undefined)[] = []): void {
  const identity = identityOf(name);
  if (identity && (touched?.get(identity) === "read" || inputs.some((input) => identityOf(input) === identity)))
    throw new KerfError("INVALID_ARGUMENT", `the output would overwrite the input ${name}`);
}

function openToRead(name: string): number {
  return attempt("read", name, () => {
    const file = name === STANDARD_INPUT ? 0 : fs.openSync(name, "r");
    noteUse(file, "read");
    return file;
  });
}

function close(file: number): void {
  if (file > 2) fs.closeSync(file);
}

/** Repeats a read or a write for as long as a pipe that does not block is not ready. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Fills `buffer` unless the file ends. A pipe gives what it has, but those who sniff a chunk count on a full one. */
function readInto(buffer: Uint8Array, name: string, file: number, at?: number): Uint8Array {
  let size = 0;
  const next = (): number => fs.readSync(file, buffer, size, buffer.length - size, at === undefined ? null : at + size);
  for (let got = 1; got > 0 && size < buffer.length; size += got) got = attempt("read", name, () => whenReady(next));
  return buffer.subarray(0, size);
}

/** The bytes of a file from `begin` on, in chunks that are each valid until the next is asked for. */
export function* readChunks(name: string, begin = 0): Generator<Uint8Array, void> {
  const peeked = peekedPipes.get(name);
  peekedPipes.delete(name);
  const file = peeked?.file ?? openToRead(name);
  try {
    const buffer = new Uint8Array(CHUNK);
    let chunk = peeked?.chunk ?? readInto(buffer, name, file, begin || undefined);
    for (let at = begin + CHUNK; chunk.length > 0; at += CHUNK) {
      yield chunk;
      if (chunk.length < CHUNK) return;
      chunk = readInto(buffer, name, file, begin > 0 ? at : undefined);
    }
  } finally {
    close(file);
  }
}

/** The first chunk alone. A pipe then stays open, and gives that chunk again, until it is read or `closePipe` is called. */
export function* firstChunkOf(name: string): Generator<Uint8Array, void> {
  if (sizeOf(name) === undefined && !peekedPipes.has(name)) {
    const file = openToRead(name);
    peekedPipes.set(name, { file, chunk: readInto(new Uint8Array(CHUNK), name, file) });
  }
  const [chunk] = peekedPipes.has(name) ? [peekedPipes.get(name)?.chunk] : readChunks(name);
  if (chunk?.length) yield chunk;
}

export function closePipe(name: string): void {
  close(peekedPipes.get(name)?.file ?? 0);
  peekedPipes.delete(name);
}

/** The size of a file that can be read more than once, and otherwise undefined. */
export function sizeOf(name: string): number | undefined {
  if (name === STANDARD_INPUT) return undefined;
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

/** Throws now what writing `name` would most likely throw later, or if that would destroy an input. `inputs` are still to be read. */
export function checkWritable(name: string, inputs?: readonly (string | undefined)[]): void {
  if (name === STANDARD_OUTPUT) return;
  attempt("write", name, () => {
    const { path, status } = destinationOf(nameOf(name));
    if (status?.isDirectory()) throw new KerfError("IO_ERROR", `cannot write ${name}: ${REASONS.EISDIR}`);
    if (status) fs.accessSync(path, fs.constants.W_OK);
    if (!status || status.isFile()) fs.accessSync(dirname(path), fs.constants.W_OK);
    refuseToReplace(name, inputs);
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

/** A reader such as `head` may leave before the output ends. */
function writeStandardOutput(chunks: Iterable<Uint8Array>): void {
  try {
    for (const chunk of chunks) for (let at = 0; at < chunk.length; ) at += whenReady(() => fs.writeSync(1, chunk, at));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

/** Writes to standard output what is no file, such as a summary. */
export function printBytes(bytes: Uint8Array): void {
  attempt("write to", "standard output", () => writeStandardOutput([bytes]));
}

interface WriteObserver {
  /** Whether the files may replace those that were read. */
  readonly isUpdate: boolean;
  /** Before an unfinished file appears on the disk. */
  onStart(): void;
  onDone(name: string): void;
}

let observer: WriteObserver | undefined;

/** Tells `given` of the files that `write` writes. */
export function observingWrites(given: WriteObserver, write: () => void): void {
  const outer = observer;
  observer = given;
  try {
    write();
  } finally {
    observer = outer;
  }
}

/** The bytes of a file. A function is told the path of the unfinished copy, if there is one, which exists once they are read. */
type Content = Iterable<Uint8Array> | ((copy?: string) => Iterable<Uint8Array>);

/** Writes into a file that another process has made, from byte `at` on. Returns whether that worked. */
export function writeInto(path: string, at: number, chunks: Iterable<Uint8Array>): boolean {
  let [file, position] = [-1, at];
  try {
    file = fs.openSync(path, "r+");
    for (const chunk of chunks) {
      for (let done = 0; done < chunk.length; )
        done += fs.writeSync(file, chunk, done, chunk.length - done, position + done);
      position += chunk.length;
    }
    fs.fsyncSync(file);
    return true;
  } catch {
    return false;
  } finally {
    close(file);
  }
}

/** Writes a finished copy beside a file, and notes that it is to replace it. Devices and pipes are written directly. */
function stage(name: string, content: Content, staged: { name: string; copy: string; path: string }[]): void {
  if (name !== STANDARD_OUTPUT && !observer?.isUpdate) refuseToReplace(name);
  const { path, status } = name === STANDARD_OUTPUT ? { path: name } : destinationOf(name);
  const chunks = (copy?: string): Iterable<Uint8Array> => (typeof content === "function" ? content(copy) : content);
  if (name === STANDARD_OUTPUT || (status && (!status.isFile() || DESCRIPTOR.test(name)))) {
    if (name === STANDARD_OUTPUT) writeStandardOutput(chunks());
    else writeAll(name, "a", chunks());
    observer?.onDone(name);
    return;
  }
  if (status) fs.accessSync(path, fs.constants.W_OK);
  const copy = join(dirname(path), `.kerf-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  observer?.onStart();
  staged.push({ name, copy, path });
  writeAll(copy, "wx", chunks(resolve(copy)), (file) => {
    if (status) fs.fchmodSync(file, status.mode);
    fs.fsyncSync(file);
  });
}

/** Writes some files, all of them whole or none at all. */
export function writeFiles(files: Iterable<readonly [name: string, content: Content]>): void {
  const staged: Parameters<typeof stage>[2] = [];
  try {
    for (const [name, content] of files) attempt("write", name, () => stage(name, content, staged));
    for (const { name, copy, path } of staged) attempt("write", name, () => fs.renameSync(copy, path));
    for (const { path } of staged) noteUse(path, "written");
    for (const { name } of staged) observer?.onDone(name);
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
