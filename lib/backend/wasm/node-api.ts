// The functions of Node-API that native/binding calls, so that it compiles to WebAssembly as it is. They take the
// parameters that js_native_api.h gives them, but for the environment. A module that needs another one fails to load.

import { type Environment, ONLY } from "./environment.js";

/** Returns false if a value has the wrong type. What it throws becomes the pending exception. */
type Import = (...words: number[]) => unknown;
type Imports = Record<string, Import>;

const [OK, INVALID_ARGUMENT, PENDING_EXCEPTION] = [0, 1, 10];
/** In the order of `napi_valuetype`. */
const VALUE_TYPES = "undefined null boolean number string symbol object function external bigint".split(" ");
/** In the order of `napi_typedarray_type`. */
// biome-ignore format: a list.
const ARRAY_TYPES = [
  Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array,
];
const ARRAY_NAMES = ARRAY_TYPES.map(({ name }) => name);
const ERROR_INFO_BYTES = 16;

/** A pointer in JavaScript's hands. */
class External {
  tag?: string;
  constructor(readonly data: number) {}
}

/** By name, so that the arrays of another realm count too. -1 for any other value. */
function arrayTypeOf(value: unknown): number {
  return ArrayBuffer.isView(value) ? ARRAY_NAMES.indexOf((value as Int8Array)[Symbol.toStringTag]) : -1;
}

function toolsOf(env: Environment) {
  const { heap, held } = env;
  return {
    heap,
    held,
    give: (result: number, value: unknown): void => heap.setWord(result, env.hold(value)),
    answer: (result: number, truth: boolean): void => heap.numbers.setUint8(result >>> 0, Number(truth)),
    object: (value: number) => held[value] as Record<PropertyKey, unknown>,
    list: (count: number, first: number): unknown[] =>
      Array.from({ length: count }, (_, i) => held[heap.word(first + 4 * i)]),
  };
}

function primitives(env: Environment): Imports {
  const { heap, held, give, answer } = toolsOf(env);
  return {
    get_undefined: (result) => give(result, undefined),
    get_global: (result) => give(result, globalThis),
    get_boolean: (truth, result) => give(result, truth !== 0),
    create_double: (number, result) => give(result, number),
    create_string_utf8: (text, length, result) => give(result, heap.text(text, length)),
    coerce_to_bool: (value, result) => give(result, Boolean(held[value])),
    coerce_to_string: (value, result) => give(result, `${held[value]}`),
    typeof(value, result) {
      const found = held[value];
      const type = found === null ? "null" : found instanceof External ? "external" : typeof found;
      heap.setWord(result, VALUE_TYPES.indexOf(type));
    },
    get_value_bool: (value, result) => typeof held[value] === "boolean" && answer(result, held[value]),
    get_value_double: (value, result) =>
      typeof held[value] === "number" && heap.numbers.setFloat64(result >>> 0, held[value], true),
    get_value_string_utf8(value, buffer, room, result) {
      const [text, encoder] = [held[value], new TextEncoder()];
      if (typeof text !== "string") return false;
      if (!buffer) return heap.setWord(result, encoder.encode(text).length);
      return heap.setWord(result, encoder.encodeInto(text, heap.span(buffer, room).fill(0).subarray(0, -1)).written);
    },
  };
}

function objects(env: Environment): Imports {
  const { heap, held, give, answer, object } = toolsOf(env);
  // The names of properties are mostly the same few literals, but an address may also be used again for another.
  const names = new Map<number, string>();
  const nameAt = (address: number): string => {
    const [known, { bytes }, start] = [names.get(address) ?? "", heap, address >>> 0];
    let same = 0;
    while (same < known.length && bytes[start + same] === known.charCodeAt(same)) same++;
    if (same === known.length && bytes[start + same] === 0) return known;
    names.set(address, heap.text(address));
    return heap.text(address);
  };
  const keyOf = (value: number) => held[value] as PropertyKey;
  const set = (target: number, key: PropertyKey, value: number) => Reflect.set(object(target), key, held[value]);
  return {
    create_object: (result) => give(result, {}),
    create_array: (result) => give(result, []),
    create_array_with_length: (length, result) => give(result, new Array(length >>> 0)),
    get_property_names: (target, result) => give(result, Object.keys(object(target))),
    get_array_length: (array, result) => heap.setWord(result, (held[array] as unknown[]).length),
    has_property: (target, key, result) => answer(result, keyOf(key) in object(target)),
    get_property: (target, key, result) => give(result, object(target)[keyOf(key)]),
    get_named_property: (target, name, result) => give(result, object(target)[nameAt(name)]),
    get_element: (target, index, result) => give(result, object(target)[index >>> 0]),
    set_named_property: (target, name, value) => set(target, nameAt(name), value),
    set_element: (target, index, value) => set(target, index >>> 0, value),
    /** Only plain values, as node-addon-api defines one to wrap a thrown value that is no object. */
    define_properties(target, count, descriptors) {
      for (let i = 0; i < count; i++) {
        const [name, key, , , , value] = [0, 1, 2, 3, 4, 5].map((field) => heap.word(descriptors + 32 * i + 4 * field));
        set(target, name ? nameAt(name) : keyOf(key), value);
      }
    },
  };
}

function arrays(env: Environment): Imports {
  const { heap, held, give, answer } = toolsOf(env);
  const describe = (buffer: ArrayBuffer, data: number, length: number): void => {
    if (data) heap.setWord(data, env.addressOf(env.call.mirrors.adopt(new Uint8Array(buffer))));
    heap.setWord(length, buffer.byteLength);
  };
  return {
    is_typedarray: (value, result) => answer(result, arrayTypeOf(held[value]) >= 0),
    create_arraybuffer(length, data, result) {
      const buffer = new ArrayBuffer(length >>> 0);
      describe(buffer, data, 0);
      give(result, buffer);
    },
    get_arraybuffer_info: (value, data, length) => describe(held[value] as ArrayBuffer, data, length),
    create_typedarray(type, length, buffer, offset, result) {
      const made = new ARRAY_TYPES[type](held[buffer] as ArrayBuffer, offset >>> 0, length >>> 0);
      give(result, env.call.mirrors.adopt(made));
    },
    get_typedarray_info(value, type, length, data, buffer, offset) {
      const view = held[value] as Int8Array;
      const found = arrayTypeOf(view);
      if (found < 0) return false;
      heap.setWord(type, found);
      heap.setWord(length, view.length);
      if (data) heap.setWord(data, env.addressOf(view));
      if (buffer) give(buffer, view.buffer);
      return heap.setWord(offset, view.byteOffset);
    },
  };
}

function functions(env: Environment): Imports {
  const { heap, held, give, list } = toolsOf(env);
  return {
    create_function(_name, _length, pointer, data, result) {
      const callback = heap.callable(pointer);
      give(result, (...values: unknown[]) => env.enter(callback, data, values));
    },
    get_cb_info(_info, count, first, self, data) {
      const { values } = env.call;
      for (let i = 0, room = first && heap.word(count); i < room; i++) give(first + 4 * i, values[i]);
      heap.setWord(count, values.length);
      give(self, undefined);
      heap.setWord(data, env.call.data);
    },
    call_function: (self, callee, count, first, result) =>
      give(result, Reflect.apply(held[callee] as () => unknown, held[self], list(count, first))),
    new_instance: (callee, count, first, result) =>
      give(result, env.call.mirrors.adopt(Reflect.construct(held[callee] as () => unknown, list(count, first)))),
  };
}

function errors(env: Environment): Imports {
  const { heap, held, give, answer } = toolsOf(env);
  let info = 0;
  return {
    create_error: (_code, message, result) => give(result, new Error(held[message] as string)),
    create_type_error: (_code, message, result) => give(result, new TypeError(held[message] as string)),
    throw(error) {
      env.pending = { error: held[error] };
    },
    is_exception_pending: (result) => answer(result, env.pending !== undefined),
    get_and_clear_last_exception(result) {
      give(result, env.pending?.error);
      env.pending = undefined;
    },
    /** Without a message, for which node-addon-api has one of its own. */
    get_last_error_info(result) {
      info ||= heap.allocate(ERROR_INFO_BYTES);
      heap.span(info, ERROR_INFO_BYTES).fill(0);
      heap.setWord(result, info);
    },
  };
}

function lifetimes(env: Environment): Imports {
  const { heap, held, give, answer } = toolsOf(env);
  const references = new Map<number, unknown>();
  let lastReference = 0;
  const collected = new FinalizationRegistry(([finalize, data, hint]: number[]) =>
    env.enter(() => heap.callable(finalize)(ONLY, data, hint) ?? 0, 0, []),
  );
  const tagAt = (address: number): string => heap.span(address, 16).join();
  const external = (value: number) => held[value] as External;
  const close = (scope: number): void => {
    held.length = scope;
  };
  return {
    open_handle_scope: (result) => heap.setWord(result, held.length),
    close_handle_scope: close,
    // The place before the scope is kept for the value that escapes.
    open_escapable_handle_scope: (result) => heap.setWord(result, held.push(undefined)),
    close_escapable_handle_scope: close,
    escape_handle(scope, value, result) {
      held[scope - 1] = held[value];
      heap.setWord(result, scope - 1);
    },
    /** Always a strong one. */
    create_reference(value, _count, result) {
      references.set(++lastReference, held[value]);
      heap.setWord(result, lastReference);
    },
    get_reference_value: (reference, result) => give(result, references.get(reference)),
    delete_reference: (reference) => references.delete(reference),
    create_external(data, finalize, hint, result) {
      const made = new External(data);
      if (finalize) collected.register(made, [finalize, data, hint]);
      give(result, made);
    },
    add_finalizer: (value, data, finalize, hint) => collected.register(external(value), [finalize, data, hint]),
    get_value_external: (value, result) => heap.setWord(result, external(value).data),
    type_tag_object(value, tag) {
      external(value).tag = tagAt(tag);
    },
    check_object_type_tag: (value, tag, result) => answer(result, external(value).tag === tagAt(tag)),
    // JavaScript has no way to tell the garbage collector of memory.
    adjust_external_memory: () => true,
  };
}

/** The imports whose names begin with `napi_`. */
export function nodeApi(env: Environment): Imports {
  const imports: Imports = {
    napi_fatal_error(_place, _placeLength, message, length) {
      throw new Error(env.heap.text(message, length));
    },
  };
  for (const group of [primitives, objects, arrays, functions, errors, lifetimes]) {
    for (const [name, call] of Object.entries(group(env))) {
      imports[`napi_${name}`] = (_env, a, b, c, d, e, f) => {
        try {
          return call(a, b, c, d, e, f) === false ? INVALID_ARGUMENT : OK;
        } catch (error) {
          env.pending = { error };
          return PENDING_EXCEPTION;
        }
      };
    }
  }
  return imports;
}
