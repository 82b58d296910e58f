// Results as JSON.

function plainOf(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value) || Array.isArray(value)) return Array.from(value as ArrayLike<unknown>, plainOf);
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  return Object.getPrototypeOf(value) === Object.prototype ? plainFieldsOf(value) : undefined;
}

/** Typed arrays become lists, and bigints text. A handle with no JSON of its own, such as a matrix, is left out. */
export function plainFieldsOf(fields: object): Record<string, unknown> {
  const entries = Object.entries(fields).map(([key, value]) => [key, plainOf(value)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
