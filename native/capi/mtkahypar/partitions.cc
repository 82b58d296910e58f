// Partitions: finding them, making them by hand, asking about them, and measuring them.
#include <cstdio>
#include <set>

#include "capi/mtkahypar/files.h"
#include "capi/mtkahypar/handles.h"
#include "measures/amounts.h"
#include "request/calls.h"
#include "request/presets.h"

using namespace kerf::mtkahypar;
using namespace kerf::request;

namespace {

/// `target` may be null. See lib/mtkahypar/solving.ts.
Options options_of(const Instance& instance, const Context& context, const mt_kahypar_target_graph_t* target) {
  Options options;
  if (target != nullptr) {
    options.target = target->target;
  } else {
    if (context.k) options.k = check_integer("k", context.k.value_or(0), 1);
    options.objective = static_cast<kerf::Objective>(check_integer("objective", context.objective, CUT, SOED));
  }
  options.preset = check_choice("preset", kFlatPresets[context.preset], kPresetNames);
  options.epsilon = {check_amount("epsilon", context.epsilon)};
  check_amounts("capacities", context.capacities.data(), context.capacities.size());
  options.capacities = context.capacities;
  options.scheme = context.scheme;
  options.v_cycles = context.v_cycles;
  options.fixed = instance.fixed;
  options.seed = process_seed;
  if (const int threads = process_threads; threads > 0) options.threads = threads;
  return options;
}

/// This interface has no way to say that a partition is not feasible, so a warning does.
std::vector<int> announce(Result result, const Context& context) {
  if (context.verbose)
    std::printf("k=%d cut=%.0f km1=%.0f imbalance=%.5f\n", result.k, result.cut, result.km1, result.imbalance);
  if (!result.feasible()) warn(("the partition is not feasible: " + result.reason).c_str());
  return std::move(result.parts);
}

void assign(Partitioned& partitioned, std::vector<int> parts) {
  const Input& input = partitioned.instance->input;
  partitioned.weights = kerf::measures::weigh_parts(input.weights, input.dimensions, parts, partitioned.k);
  partitioned.parts = std::move(parts);
}

/// `find()` gives k and the parts.
template <class Find>
mt_kahypar_partitioned_hypergraph_t make_partitioned(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_error_t* error,
                                                     mt_kahypar_status_t bad_argument, const Find& find) {
  const auto create = [&] {
    auto [k, parts] = find();
    Partitioned made{hypergraph.hypergraph->instance, k, {}, {}};
    assign(made, std::move(parts));
    return new Partitioned(std::move(made));
  };
  Partitioned* const handle = make(error, create, bad_argument);
  if (handle == nullptr) return {nullptr, NULLPTR_PARTITION};
  return {handle,
          handle->instance->input.is_hypergraph ? MULTILEVEL_HYPERGRAPH_PARTITIONING : MULTILEVEL_GRAPH_PARTITIONING};
}

std::pair<int, std::vector<int>> solve(const Instance& instance, const Context& context,
                                       const mt_kahypar_target_graph_t* target) {
  Result result = partition(instance.input, options_of(instance, context, target));
  const int k = result.k;
  return {k, announce(std::move(result), context)};
}

void improve_in_place(Partitioned& partitioned, const Context& context, size_t cycles,
                      const mt_kahypar_target_graph_t* target) {
  const int asked = context.k.value_or(partitioned.k);
  if (target == nullptr && asked != partitioned.k)
    throw Conflict("the context has " + show(asked) + " blocks, but the partition has " + show(partitioned.k));
  Options options = options_of(*partitioned.instance, context, target);
  options.k = partitioned.k;
  options.v_cycles = check_integer("vcycles", static_cast<int>(std::min<size_t>(cycles, INT32_MAX)), 0, 10000);
  assign(partitioned, announce(improve(partitioned.instance->input, partitioned.parts, options), context));
}

Evaluation measure(const Partitioned& partitioned, Options options = {}) {
  const Input& input = partitioned.instance->input;
  options.k = partitioned.k;
  return assess(input, rules_of(input, options), partitioned.parts, {}, options.threads);
}

int weight_of(const Partitioned& partitioned, int block) {
  const std::size_t place = check_integer("block", block, 0, partitioned.k - 1);
  return to_int(partitioned.weights[place * partitioned.instance->input.dimensions]);
}

std::vector<int> blocks_of_pins(const Partitioned& partitioned, size_t net) {
  std::vector<int> blocks = partitioned.instance->pins_of(net);
  for (int& pin : blocks) pin = partitioned.parts[pin];
  return blocks;
}

int connectivity(const Partitioned& partitioned, size_t net) {
  const std::vector<int> blocks = blocks_of_pins(partitioned, net);
  return kerf::length(std::set(blocks.begin(), blocks.end()));
}

}  // namespace

mt_kahypar_partitioned_hypergraph_t mt_kahypar_partition(mt_kahypar_hypergraph_t hypergraph,
                                                         const mt_kahypar_context_t* context,
                                                         mt_kahypar_error_t* error) {
  return make_partitioned(hypergraph, error, INVALID_PARAMETER,
                          [&] { return solve(of(hypergraph), of(context), nullptr); });
}

mt_kahypar_partitioned_hypergraph_t mt_kahypar_map(mt_kahypar_hypergraph_t hypergraph,
                                                   mt_kahypar_target_graph_t* target,
                                                   const mt_kahypar_context_t* context, mt_kahypar_error_t* error) {
  return make_partitioned(hypergraph, error, INVALID_PARAMETER, [&] {
    return solve(of(hypergraph), of(context), &check_pointer("the target graph", target));
  });
}

mt_kahypar_status_t mt_kahypar_improve_partition(mt_kahypar_partitioned_hypergraph_t partition,
                                                 const mt_kahypar_context_t* context, size_t cycles,
                                                 mt_kahypar_error_t* error) {
  return attempt(
      error, [&] { improve_in_place(of(partition), of(context), cycles, nullptr); }, INVALID_PARAMETER);
}

mt_kahypar_status_t mt_kahypar_improve_mapping(mt_kahypar_partitioned_hypergraph_t partition,
                                               mt_kahypar_target_graph_t* target, const mt_kahypar_context_t* context,
                                               size_t cycles, mt_kahypar_error_t* error) {
  return attempt(
      error, [&] { improve_in_place(of(partition), of(context), cycles, &check_pointer("the target graph", target)); },
      INVALID_PARAMETER);
}

bool mt_kahypar_check_compatibility(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_preset_type_t /*preset*/) {
  return hypergraph.hypergraph != nullptr;
}

bool mt_kahypar_check_partition_compatibility(mt_kahypar_partitioned_hypergraph_t partition,
                                              mt_kahypar_preset_type_t /*preset*/) {
  return partition.partitioned_hg != nullptr;
}

mt_kahypar_partitioned_hypergraph_t mt_kahypar_create_partitioned_hypergraph(mt_kahypar_hypergraph_t hypergraph,
                                                                             const mt_kahypar_context_t* context,
                                                                             mt_kahypar_partition_id_t k,
                                                                             const mt_kahypar_partition_id_t* blocks,
                                                                             mt_kahypar_error_t* error) {
  return make_partitioned(hypergraph, error, INVALID_INPUT, [&] {
    of(context);
    const int count = of(hypergraph).input.count;
    const auto all = check_ids("blocks", blocks, count, 0, check_integer("k", k, 1, count) - 1);
    return std::pair(k, std::vector<int>(all.begin(), all.end()));
  });
}

mt_kahypar_partitioned_hypergraph_t mt_kahypar_read_partition_from_file(mt_kahypar_hypergraph_t hypergraph,
                                                                        const mt_kahypar_context_t* context,
                                                                        mt_kahypar_partition_id_t k, const char* path,
                                                                        mt_kahypar_error_t* error) {
  return make_partitioned(hypergraph, error, INVALID_INPUT, [&] {
    of(context);
    const int count = of(hypergraph).input.count;
    return std::pair(k, read_parts(path, count, 0, check_integer("k", k, 1, count) - 1));
  });
}

mt_kahypar_status_t mt_kahypar_write_partition_to_file(mt_kahypar_partitioned_hypergraph_t partition, const char* path,
                                                       mt_kahypar_error_t* error) {
  return attempt(error, [&] { write_parts(path, of(partition).parts); });
}

void mt_kahypar_get_partition(mt_kahypar_partitioned_hypergraph_t partition, mt_kahypar_partition_id_t* blocks) {
  attempt(nullptr, [&] { std::ranges::copy(of(partition).parts, &check_pointer("the output", blocks)); });
}

void mt_kahypar_get_block_weights(mt_kahypar_partitioned_hypergraph_t partition,
                                  mt_kahypar_hypernode_weight_t* weights) {
  attempt(nullptr, [&] {
    check_pointer("the output", weights);
    for (int block = 0; block < of(partition).k; ++block) weights[block] = weight_of(of(partition), block);
  });
}

mt_kahypar_partition_id_t mt_kahypar_num_blocks(mt_kahypar_partitioned_hypergraph_t partition) {
  return ask([&] { return of(partition).k; });
}

mt_kahypar_hypernode_weight_t mt_kahypar_block_weight(mt_kahypar_partitioned_hypergraph_t partition,
                                                      mt_kahypar_partition_id_t block) {
  return ask([&] { return weight_of(of(partition), block); });
}

mt_kahypar_partition_id_t mt_kahypar_block_id(mt_kahypar_partitioned_hypergraph_t partition,
                                              mt_kahypar_hypernode_id_t vertex) {
  return ask([&] { return of(partition).parts[of(partition).instance->check_vertex(vertex)]; });
}

mt_kahypar_hyperedge_id_t mt_kahypar_num_incident_cut_hyperedges(mt_kahypar_partitioned_hypergraph_t partition,
                                                                 mt_kahypar_hypernode_id_t vertex) {
  return ask([&] {
    return std::ranges::count_if(of(partition).instance->nets_of(vertex),
                                 [&](int net) { return connectivity(of(partition), net) > 1; });
  });
}

mt_kahypar_partition_id_t mt_kahypar_connectivity(mt_kahypar_partitioned_hypergraph_t partition,
                                                  mt_kahypar_hyperedge_id_t net) {
  return ask([&] { return connectivity(of(partition), net); });
}

mt_kahypar_hypernode_id_t mt_kahypar_num_pins_in_block(mt_kahypar_partitioned_hypergraph_t partition,
                                                       mt_kahypar_hyperedge_id_t net, mt_kahypar_partition_id_t block) {
  return ask([&] { return std::ranges::count(blocks_of_pins(of(partition), net), block); });
}

void mt_kahypar_free_partitioned_hypergraph(mt_kahypar_partitioned_hypergraph_t partition) {
  delete partition.partitioned_hg;
}

double mt_kahypar_imbalance(mt_kahypar_partitioned_hypergraph_t partition, const mt_kahypar_context_t* context) {
  return ask([&] {
    Options options;
    options.capacities = of(context).capacities;
    return measure(of(partition), options).imbalance;
  });
}

mt_kahypar_hyperedge_weight_t mt_kahypar_cut(mt_kahypar_partitioned_hypergraph_t partition) {
  return ask([&] { return to_int(measure(of(partition)).cut); });
}

mt_kahypar_hyperedge_weight_t mt_kahypar_km1(mt_kahypar_partitioned_hypergraph_t partition) {
  return ask([&] { return to_int(measure(of(partition)).km1); });
}

mt_kahypar_hyperedge_weight_t mt_kahypar_soed(mt_kahypar_partitioned_hypergraph_t partition) {
  return ask([&] { return to_int(measure(of(partition)).soed); });
}

mt_kahypar_hyperedge_weight_t mt_kahypar_steiner_tree(mt_kahypar_partitioned_hypergraph_t partition,
                                                      mt_kahypar_target_graph_t* target) {
  return ask([&] {
    Options options;
    options.target = check_pointer("the target graph", target).target;
    return to_int(measure(of(partition), options).steiner.value_or(0));
  });
}
