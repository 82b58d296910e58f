// The functions of kerf.h that partition, and those that read their results.
#include "capi/handles.h"
#include "measures/cuts.h"
#include "request/calls.h"
#include "request/presets.h"

using namespace kerf::capi;
using namespace kerf::request;

namespace {

constexpr int kMostAxes = 1 << 20;

/// A result of `call`, in which a graph always has its volume.
template <class Call>
kerf_status answer(const char* name, const Input* structure, const kerf_options* options, kerf_result** result,
                   const Call& call) {
  return create("result", result, [&] {
    const Input& input = check_pointer(name, structure);
    Result found = call(input, check_pointer("options", options));
    kerf::Pool pool(options->threads);
    if (!input.is_hypergraph && !found.volume)
      found.volume = kerf::measures::volume_of(input.rows(), input.sizes, found.parts, found.k, pool);
    return found;
  });
}

Result evaluate_all(const Input& input, std::span<const int> parts, const Options& options) {
  return {evaluate(input, parts, options, {true, true, true}), {parts.begin(), parts.end()}};
}

/// A call that starts from `parts`.
auto from(const int32_t* parts, decltype(improve)* call) {
  return [=](const Input& input, const Options& options) {
    return call(input, check_array("parts", parts, input.count), options);
  };
}

template <class T>
T read(const kerf_result* result, T Evaluation::*member) {
  return result == nullptr ? 0 : result->*member;
}

template <class T>
T read(const kerf_result* result, std::optional<T> Evaluation::*member) {
  return result == nullptr ? 0 : (result->*member).value_or(0);
}

}  // namespace

const char* kerf_version() { return kVersion; }
const char* kerf_last_error() { return last_error(); }

kerf_status kerf_partition_graph(const kerf_graph* graph, const kerf_options* options, kerf_result** result) {
  return answer("graph", graph, options, result, partition);
}
kerf_status kerf_partition_hypergraph(const kerf_hypergraph* hypergraph, const kerf_options* options,
                                      kerf_result** result) {
  return answer("hypergraph", hypergraph, options, result, partition);
}
kerf_status kerf_improve_graph(const kerf_graph* graph, const int32_t* parts, const kerf_options* options,
                               kerf_result** result) {
  return answer("graph", graph, options, result, from(parts, improve));
}
kerf_status kerf_improve_hypergraph(const kerf_hypergraph* hypergraph, const int32_t* parts,
                                    const kerf_options* options, kerf_result** result) {
  return answer("hypergraph", hypergraph, options, result, from(parts, improve));
}
kerf_status kerf_repartition_graph(const kerf_graph* graph, const int32_t* parts, const kerf_options* options,
                                   kerf_result** result) {
  return answer("graph", graph, options, result, from(parts, repartition));
}
kerf_status kerf_repartition_hypergraph(const kerf_hypergraph* hypergraph, const int32_t* parts,
                                        const kerf_options* options, kerf_result** result) {
  return answer("hypergraph", hypergraph, options, result, from(parts, repartition));
}
kerf_status kerf_evaluate_graph(const kerf_graph* graph, const int32_t* parts, const kerf_options* options,
                                kerf_result** result) {
  return answer("graph", graph, options, result, from(parts, evaluate_all));
}
kerf_status kerf_evaluate_hypergraph(const kerf_hypergraph* hypergraph, const int32_t* parts,
                                     const kerf_options* options, kerf_result** result) {
  return answer("hypergraph", hypergraph, options, result, from(parts, evaluate_all));
}

kerf_status kerf_partition_points(int32_t num_points, int32_t dimension, const double* coordinates,
                                  const double* weights, const kerf_options* options, kerf_result** result) {
  return kerf_partition_weighted_points(num_points, dimension, coordinates, 1, weights, options, result);
}

kerf_status kerf_partition_weighted_points(int32_t num_points, int32_t dimension, const double* coordinates,
                                           int32_t weights_per_point, const double* weights,
                                           const kerf_options* options, kerf_result** result) {
  return create("result", result, [&] {
    const std::size_t count = check_integer("num_points", num_points, 0);
    const auto all =
        check_array("coordinates", coordinates, count * check_integer("dimension", dimension, 1, kMostAxes));
    return partition_points(items_of("weights", num_points, weights_per_point, weights), dimension, all,
                            check_pointer("options", options));
  });
}

void kerf_result_destroy(kerf_result* result) { delete result; }
const int32_t* kerf_result_parts(const kerf_result* result) {
  return result == nullptr ? nullptr : result->parts.data();
}
const double* kerf_result_part_weights(const kerf_result* result) {
  return result == nullptr ? nullptr : result->part_weights.data();
}
int32_t kerf_result_k(const kerf_result* result) { return read(result, &Result::k); }
double kerf_result_cut(const kerf_result* result) { return read(result, &Result::cut); }
double kerf_result_km1(const kerf_result* result) { return read(result, &Result::km1); }
double kerf_result_soed(const kerf_result* result) { return read(result, &Result::soed); }
double kerf_result_volume(const kerf_result* result) { return read(result, &Result::volume); }
double kerf_result_steiner(const kerf_result* result) { return read(result, &Result::steiner); }
int32_t kerf_result_max_neighbors(const kerf_result* result) { return read(result, &Result::max_neighbors); }
int32_t kerf_result_pieces(const kerf_result* result) { return read(result, &Result::pieces); }
double kerf_result_moved_weight(const kerf_result* result) { return read(result, &Result::moved_weight); }
double kerf_result_imbalance(const kerf_result* result) { return read(result, &Result::imbalance); }
int32_t kerf_result_feasible(const kerf_result* result) { return result != nullptr && result->feasible() ? 1 : 0; }
const char* kerf_result_reason(const kerf_result* result) {
  return result == nullptr ? nullptr : result->reason.c_str();
}
