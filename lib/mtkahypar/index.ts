// The flat API, which mirrors the C interface of libmtkahypar 1.4 and 1.5. See docs/mtkahypar.md.

export * from "./context.js";
export * from "./enums.js";
export type { mt_kahypar_error_t } from "./errors.js";
export { mt_kahypar_free_error_content } from "./errors.js";
export * from "./fixed.js";
export type {
  mt_kahypar_context_t,
  mt_kahypar_hypergraph_t,
  mt_kahypar_partitioned_hypergraph_t,
  mt_kahypar_target_graph_t,
} from "./handles.js";
export * from "./input.js";
export * from "./partitioned.js";
export * from "./queries.js";
export * from "./solving.js";
