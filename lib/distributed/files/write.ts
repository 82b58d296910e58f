import { copyIds, MAX_COUNT, type NumberArray } from "../../core/checks.js";
import { nameOf, type Path, writeFiles, writeInto } from "../../io/files.js";
import { plainLines } from "../../io/tables/partition-file.js";
import { isGzipName, writeBytes } from "../../io/text/streams.js";
import { type Communicator, checkWorld } from "../communicator.js";

const NOTHING = new Uint8Array(0);

/**
 * Each rank writes its lines into the unfinished `copy` that rank 0 has made. If there is none, or a rank cannot reach it, the
 * ranks take turns to send theirs, and this yields them on rank 0.
 */
function* contribute(world: Communicator, parts: Int32Array, copy?: string): Generator<Uint8Array> {
  const pieces = Array.from(plainLines(parts), (piece) => piece.slice());
  const at = world.startsOf(pieces.reduce((bytes, piece) => bytes + piece.length, 0))[world.rank];
  const target = world.broadcastData(copy ?? "");
  if (world.allReduce(target && writeInto(target, at, pieces) ? 0 : 1) === 0) return;
  const turns = world.startsOf(pieces.length);
  for (let turn = 0; turn < turns[world.size]; turn++)
    yield world.gather(pieces[turn - turns[world.rank]] ?? NOTHING).values;
}

/** Writes the parts of all ranks' items, rank by rank, whole or not at all. No rank holds the parts of the others. */
export function writePartition(world: Communicator, path: Path, parts: NumberArray): void {
  const [name, ids] = checkWorld(world).together(
    () => [world.rank === 0 ? nameOf(path) : "", copyIds("parts", parts, 0, MAX_COUNT)] as const,
  );
  let turns: Generator<Uint8Array> | undefined;
  // A write that fails must not end the turns, because the other ranks go on with theirs.
  const chunks = (copy?: string): Iterable<Uint8Array> => {
    const own = contribute(world, ids, copy);
    turns = own;
    return { [Symbol.iterator]: () => ({ next: () => own.next() }) };
  };
  let failure: unknown;
  try {
    if (isGzipName(name)) writeBytes(name, chunks());
    else if (world.rank === 0) writeFiles([[name, chunks]]);
  } catch (error) {
    failure = error;
  }
  for (const _ of turns ?? contribute(world, ids));
  world.together(() => {
    if (failure) throw failure;
  });
}
