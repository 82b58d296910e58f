// The values of libmtkahypar's enums, under their C names.

/** The same as `DEFAULT`, because every preset is deterministic. */
export const DETERMINISTIC = 0;
/** The same as `QUALITY`. */
export const DETERMINISTIC_QUALITY = 1;
/** Deep multilevel partitioning, for thousands of blocks. */
export const LARGE_K = 2;
/** Good partitions, quickly. */
export const DEFAULT = 3;
/** Adds flows. */
export const QUALITY = 4;
/** Adds finer levels, V-cycles and recombination. */
export const HIGHEST_QUALITY = 5;
/** A trade between time and quality. */
export type mt_kahypar_preset_type_t =
  | typeof DETERMINISTIC
  | typeof DETERMINISTIC_QUALITY
  | typeof LARGE_K
  | typeof DEFAULT
  | typeof QUALITY
  | typeof HIGHEST_QUALITY;

/** The weight of the cut nets. */
export const CUT = 0;
/** The connectivity. */
export const KM1 = 1;
/** The sum of external degrees. */
export const SOED = 2;
/** What to minimise. */
export type mt_kahypar_objective_t = typeof CUT | typeof KM1 | typeof SOED;

/** A graph. */
export const METIS = 0;
/** A hypergraph. */
export const HMETIS = 1;
/** The format of an input file. */
export type mt_kahypar_file_format_type_t = typeof METIS | typeof HMETIS;

/** The number of blocks. */
export const NUM_BLOCKS = 0;
/** The imbalance allowed. */
export const EPSILON = 1;
/** "cut", "km1" or "soed". */
export const OBJECTIVE = 2;
/** Cycles that improve a new partition. */
export const NUM_VCYCLES = 3;
/** If "1" or "true", each search prints a line about its result. */
export const VERBOSE = 4;
/** What `mt_kahypar_set_context_parameter` can set. */
export type mt_kahypar_context_parameter_type_t =
  typeof NUM_BLOCKS | typeof EPSILON | typeof OBJECTIVE | typeof NUM_VCYCLES | typeof VERBOSE;

/** It did what was asked. */
export const SUCCESS = 0;
/** A file, an array or a handle is not right. */
export const INVALID_INPUT = 1;
/** A parameter is not right, or contradicts another. */
export const INVALID_PARAMETER = 2;
/** The input is larger than kerf can hold. */
export const UNSUPPORTED_OPERATION = 3;
/** The system refused memory, threads or the addon. */
export const SYSTEM_ERROR = 4;
/** A fault in kerf. */
export const OTHER_ERROR = 5;
/** How a call ended. */
export type mt_kahypar_status_t =
  | typeof SUCCESS
  | typeof INVALID_INPUT
  | typeof INVALID_PARAMETER
  | typeof UNSUPPORTED_OPERATION
  | typeof SYSTEM_ERROR
  | typeof OTHER_ERROR;
