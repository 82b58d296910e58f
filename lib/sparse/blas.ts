// Operations on one real or complex vector, made of the backend's real ones, and the count of their flops.

import type { Column, MapName, ReductionName } from "../backend/sparse.js";
import { MOST_THREADS, setSparseThreads, sparseBackend } from "../backend/sparse-threads.js";
import { checkInteger } from "../core/checks.js";
import { type Complex, isZero, load, modulus, plus, real, save, times, ZERO } from "../core/complex.js";
import { widthOf } from "./numbers.js";

const MAP_FLOPS: Readonly<Record<MapName, number>> = {
  constant: 0,
  scaled: 1,
  combined: 3,
  product: 2,
  ratio: 2,
  reciprocal: 1,
  absolute: 1,
};
/** Above this, the squares that underflowed are too small to matter in a sum of squares. */
export const SAFE_SQUARES = 1e-280;

let flops = 0;

/** The floating-point operations of this thread's products, solves and vector operations so far. */
export function flopCount(): number {
  return flops;
}

export function countFlops(count: number): void {
  flops += count;
}

/** Sets how many threads the kernels that this thread calls may use. The default is one for each available core. */
export function setThreads(threads: number): void {
  setSparseThreads(checkInteger("threads", threads, 1, MOST_THREADS));
}

export function whole(data: Float64Array, complex = false): Column {
  return { data, length: data.length / widthOf(complex), stride: widthOf(complex) };
}

const imaginary = (x: Column): Column => ({ ...x, data: x.data.subarray(1) });

/** Calls `act` with real vectors that between them hold every number of the given ones. */
function forParts(complex: boolean, vectors: Column[], act: (...parts: Column[]) => void): void {
  if (complex && vectors.every(({ stride }) => stride === 2)) {
    act(...vectors.map(({ data, length }) => ({ data, length: 2 * length, stride: 1 })));
    return;
  }
  act(...vectors);
  if (complex) act(...vectors.map(imaginary));
}

export function map(name: MapName, z: Column, x: Column, y: Column, a: number, b: number, c: number): void {
  flops += z.length * (MAP_FLOPS[name] + (c === 0 ? 0 : c === 1 ? 1 : 2));
  sparseBackend().map(name, z, x, y, a, b, c);
}

export function reduce(name: ReductionName, x: Column, y = x): number {
  flops += x.length * (name === "dot" ? 2 : 1);
  return sparseBackend().reduce(name, x, y);
}

/** Sets complex `z` to `term(x, y) + c z`, for what real kernels cannot express. The term takes `cost` flops. */
export function mapComplex(
  z: Column,
  x: Column,
  y: Column,
  c: Complex,
  cost: number,
  term: (x: Complex, y: Complex) => Complex,
): void {
  flops += z.length * (cost + (isZero(c) ? 0 : 8));
  for (let i = 0; i < z.length; i++) {
    const value = term(load(x.data, i * x.stride, true), load(y.data, i * y.stride, true));
    save(z.data, i * z.stride, true, isZero(c) ? value : plus(value, times(c, load(z.data, i * z.stride, true))));
  }
}

/** `z = value + c z` */
export function shift(complex: boolean, z: Column, value: Complex, c: number): void {
  map("constant", z, z, z, value.re, 0, c);
  if (complex) map("constant", imaginary(z), z, z, value.im, 0, c);
}

/** `z = a x + b y + c z`. A vector whose factor is 0 is not read. */
export function update(complex: boolean, z: Column, c: Complex, a: Complex, x: Column, b = ZERO, y = x): void {
  if (isZero(a) && !isZero(b)) {
    update(complex, z, c, b, y);
  } else if (a.im === 0 && b.im === 0 && c.im === 0) {
    const name = isZero(a) ? "constant" : isZero(b) ? "scaled" : "combined";
    forParts(complex, [z, x, y], (zs, xs, ys) => map(name, zs, xs, ys, a.re, b.re, c.re));
  } else if (isZero(b)) {
    mapComplex(z, x, x, c, 6, (entry) => (isZero(a) ? ZERO : times(a, entry)));
  } else {
    mapComplex(z, x, y, c, 14, (first, second) => plus(times(a, first), times(b, second)));
  }
}

function realDot(complex: boolean, x: Column, y: Column): number {
  let sum = 0;
  forParts(complex, [x, y], (xs, ys) => {
    sum += reduce("dot", xs, ys);
  });
  return sum;
}

/** The sum of `conj(x) y`. */
export function dot(complex: boolean, x: Column, y: Column): Complex {
  const im = complex ? reduce("dot", x, imaginary(y)) - reduce("dot", imaginary(x), y) : 0;
  return { re: realDot(complex, x, y), im };
}

export function total(complex: boolean, x: Column): Complex {
  return complex ? { re: reduce("sum", x), im: reduce("sum", imaginary(x)) } : real(reduce("sum", x));
}

function moduli({ data, length, stride }: Column): Column {
  return whole(new Float64Array(length).map((_, i) => modulus(load(data, i * stride, true))));
}

/** The p-norm, which neither overflows nor underflows on the way. */
export function norm(complex: boolean, x: Column, p: number): number {
  if (p === 2) {
    const squares = realDot(complex, x, x);
    if (squares > SAFE_SQUARES && squares < Infinity) return Math.sqrt(squares);
  }
  const sizes = complex ? moduli(x) : x;
  if (p === 1) return reduce("absoluteSum", sizes);
  const largest = Math.max(reduce("max", sizes), -reduce("min", sizes), 0);
  if (p === Infinity || !(largest > 0 && largest < Infinity)) return largest;
  let sum = 0;
  for (let i = 0; i < sizes.length; i++) sum += (Math.abs(sizes.data[i * sizes.stride]) / largest) ** p;
  flops += 3 * sizes.length;
  return largest * sum ** (1 / p);
}
