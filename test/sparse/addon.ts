import { sparseCode } from "#wasm";
import { loadAddon } from "../../lib/backend/native/addon.js";
import { nativeSparse } from "../../lib/backend/native/sparse.js";
import { instantiate } from "../../lib/backend/wasm/instance.js";
import { isCompiled, isNative } from "../support/files.js";

const addon = isNative ? loadAddon().sparse : isCompiled && instantiate(new WebAssembly.Module(sparseCode())).addon;

/** The C++ kernels of the backend under test, if it has any for these instructions. */
export const openKernels = (threads, instructions) => (addon ? nativeSparse(addon, threads, instructions) : undefined);
