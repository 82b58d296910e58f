// Takes the place of files.ts in a browser bundle.

import { KerfError } from "../core/errors.js";

function unavailable(): never {
  throw new KerfError("IO_ERROR", "files cannot be read or written in a browser");
}

export {
  unavailable as checkWritable,
  unavailable as closePipe,
  unavailable as firstChunkOf,
  unavailable as isShareable,
  unavailable as nameOf,
  unavailable as readChunks,
  unavailable as sizeOf,
  unavailable as writeFiles,
  unavailable as exists,
  unavailable as makeFolder,
};
