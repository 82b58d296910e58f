// Tells matrices and vectors from other values without importing their classes. Those lead to the sparse kernels, whose
// WebAssembly would then be part of every bundle that partitions.

export const KIND = Symbol("kind");

export function isOfKind<T extends { readonly [KIND]: string }>(value: unknown, kind: T[typeof KIND]): value is T {
  return (value as T | undefined)?.[KIND] === kind;
}
