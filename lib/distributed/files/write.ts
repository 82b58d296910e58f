import { copyIds, MAX_COUNT, type NumberArray } from "../../core/checks.js";
import type { Path } from "../../io/files.js";
import { writePartition as writeWhole } from "../../io/tables/partition-file.js";
import { type Communicator, checkWorld } from "../communicator.js";

/**
 * Writes the parts of all ranks' items, rank by rank, whole or not at all. Rank 0 has them all before it opens the file,
 * so that no failure elsewhere can cut it short.
 */
export function writePartition(world: Communicator, path: Path, parts: NumberArray): void {
  const { values } = checkWorld(world).gather(world.together(() => copyIds("parts", parts, 0, MAX_COUNT)));
  world.together(() => world.rank === 0 && writeWhole(path, values));
}
