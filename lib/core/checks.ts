// Checks of arguments. Every message has one form: what it is about, what was expected and what was found.

import { allocating, KerfError } from "./errors.js";

/** A plain array of numbers, or any typed array. */
export type NumberArray = ArrayLike<number> | ArrayLike<bigint>;

/** The most vertices that a structure may have, and the most that its rows and their entries may come to. */
export const MAX_COUNT = 2 ** 31 - 2 ** 17;

/** A value as a message shows it. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function invalid(name: string, expected: string, found: unknown): KerfError {
  return new KerfError("INVALID_ARGUMENT", `${name} must be ${expected}, but is ${show(found)}`);
}

export function conflict(message: string): KerfError {
  return new KerfError("CONFLICTING_CONSTRAINTS", message);
}

/** Words the range from `least` to `most`. */
export function wholeNumber(least: number, most: number): string {
  return most >= MAX_COUNT ? `a whole number of at least ${least}` : `a whole number from ${least} to ${most}`;
}

export function checkInteger(name: string, value: unknown, least: number, most = MAX_COUNT): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const tooLarge = typeof value === "number" && value > most;
  throw invalid(name, tooLarge ? `a whole number from ${least} to ${most}` : wholeNumber(least, most), value);
}

export function checkAmount(name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  throw invalid(name, "a finite number of at least 0", value);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw invalid(name, "true or false", value);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalid(name, `one of ${choices.join(", ")}`, value);
}

/** Refuses unknown keys, because a misspelt constraint would otherwise be dropped in silence. */
export function checkKeys(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalid(name, "an object", value);
  for (const [key, entry] of Object.entries(value)) {
    if (entry !== undefined) checkChoice(`each key of ${name}`, key, known);
  }
}

/** Returns the array's length, which must be `length` if that is given. */
export function checkLength(name: string, array: unknown, length?: number): number {
  const isTyped = ArrayBuffer.isView(array) && !(array instanceof DataView);
  if (!isTyped && !Array.isArray(array)) throw invalid(name, "an array of numbers", array);
  const found = (array as NumberArray).length;
  if (length !== undefined && found !== length) throw invalid(`the length of ${name}`, String(length), found);
  if (found > MAX_COUNT)
    throw new KerfError("LIMIT_EXCEEDED", `${name} may have ${MAX_COUNT} entries, but has ${found}`);
  return found;
}

/** The array itself if it is a Float64Array, and otherwise a copy that is. */
export function toNumbers(name: string, array: unknown): Float64Array {
  const length = checkLength(name, array);
  if (array instanceof Float64Array) return array;
  const copy = allocating(name, () => new Float64Array(length));
  for (let i = 0; i < length; i++) {
    const entry = (array as NumberArray)[i];
    if (typeof entry !== "number" && typeof entry !== "bigint") throw invalid(`${name}[${i}]`, "a number", entry);
    copy[i] = Number(entry);
  }
  return copy;
}

/** The array itself if it is an Int32Array, and otherwise a copy that is. */
export function toIds(name: string, array: unknown): Int32Array {
  if (array instanceof Int32Array) return array;
  const numbers = toNumbers(name, array);
  const ids = allocating(name, () => new Int32Array(numbers));
  for (let i = 0; i < ids.length; i++)
    if (ids[i] !== numbers[i]) throw invalid(`${name}[${i}]`, "a whole number that fits 32 bits", numbers[i]);
  return ids;
}

/** A checked copy of whole numbers from `least` to `most`. */
export function copyIds(name: string, array: NumberArray, least: number, most: number, length?: number): Int32Array {
  const copy = allocating(name, () => new Int32Array(checkLength(name, array, length)));
  for (let i = 0; i < copy.length; i++) {
    const entry = array[i];
    const id = typeof entry === "bigint" ? Number(entry) : entry;
    if (!(Number.isInteger(id) && id >= least && id <= most)) {
      throw invalid(`${name}[${i}]`, wholeNumber(least, most), entry);
    }
    copy[i] = id;
  }
  return copy;
}

/** A checked copy of finite numbers of at least 0, whose sum is finite too. */
export function copyAmounts(name: string, array: NumberArray, length?: number): Float64Array {
  const copy = allocating(name, () => new Float64Array(checkLength(name, array, length)));
  let sum = 0;
  for (let i = 0; i < copy.length; i++) {
    const entry = array[i];
    const amount = typeof entry === "bigint" ? Number(entry) : entry;
    copy[i] = Number.isFinite(amount) && amount >= 0 ? amount : checkAmount(`${name}[${i}]`, entry);
    sum += amount;
  }
  checkAmount(`the sum of ${name}`, sum);
  return copy;
}

/** A checked copy of the offsets of compressed rows into the array `entries`, which has `total` of them. */
export function copyOffsets(array: NumberArray, entries: string, total: number): Int32Array {
  const offsets = copyIds("offsets", array, 0, MAX_COUNT);
  if (offsets[0] !== 0) throw invalid("offsets[0]", "0", offsets[0]);
  for (let i = 1; i < offsets.length; i++) {
    if (offsets[i] < offsets[i - 1])
      throw invalid(`offsets[${i}]`, `at least the offset before it, ${offsets[i - 1]}`, offsets[i]);
  }
  const last = offsets.length - 1;
  if (offsets[last] !== total) {
    throw invalid(`offsets[${last}], the last offset,`, `the length of ${entries}, ${total}`, offsets[last]);
  }
  return offsets;
}
