// The functions of `Core` in lib/backend/backend.ts that order a graph, or make that of a matrix.
#include <bit>

#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "ordering/cuthill_mckee.h"
#include "request/calls.h"
#include "request/checks.h"
#include "request/matrices.h"

namespace kerf {
namespace {

request::Input read_graph(const Napi::Value& value) {
  request::Input graph = read_input(value);
  if (graph.is_hypergraph) refuse("the input", "a graph");
  request::check_lent(graph, 1);
  return graph;
}

/// From (graph, options, dissection).
Napi::Value dissect(const Napi::CallbackInfo& info) {
  const request::Options options = read_options(info[1])();
  const Napi::Object object = as_object(info[2], "the dissection");
  Dissection dissection;
  read_number(object, "separators", dissection.separators);
  read_number(object, "imbalance", dissection.imbalance);
  read_number(object, "passes", dissection.passes);
  read_number(object, "leafSize", dissection.leaf_size);
  dissection.compress = object.Get("compress").ToBoolean();
  return to_array(info.Env(), request::dissect(read_graph(info[0]), options, dissection));
}

Napi::Value narrow_band(const Napi::CallbackInfo& info) {
  const request::Input graph = read_graph(info[0]);
  request::check_edges(graph, 1);
  return to_array(info.Env(), reverse_cuthill_mckee(graph.offsets, graph.entries));
}

/// From (matrix, threads).
Napi::Value matrix_graph(const Napi::CallbackInfo& info) {
  using Sums = std::array<double, sizeof(request::Survey) / sizeof(double)>;
  const Napi::Object object = as_object(info[0], "the matrix");
  request::Input graph;
  graph.count = request::check_integer("size", read_count(object.Get("size"), "size"), 0);
  request::SquareMatrix matrix;
  read_number(object, object.Get("ownRows").IsUndefined() ? "size" : "ownRows", matrix.own_rows);
  matrix.is_complex = object.Get("complex").ToBoolean();
  if (const Napi::Value given = object.Get("weighted"); !given.IsUndefined())
    matrix.weighted = given.ToBoolean().Value();
  if (const auto given = span_of<double>(object.Get("whole"), "whole"); !given.empty()) {
    Sums sums{};
    request::check_length("whole", given.size(), sums.size());
    std::ranges::copy(given, sums.begin());
    matrix.whole = std::bit_cast<request::Survey>(sums);
  }
  const Napi::Value values = object.Get("values");
  matrix.ends = span_of<VertexId>(object.Get("ends"), "ends");
  matrix.values = span_of<double>(values, "values");
  const auto [survey, is_summed] = request::add_matrix(graph, matrix, read_threads(info[1]));
  auto result = Napi::Object::New(info.Env());
  result.Set("offsets", to_array(info.Env(), graph.offsets));
  result.Set("entries", to_array(info.Env(), graph.entries));
  if (!graph.costs.empty()) result.Set("weights", to_array(info.Env(), graph.costs));
  result.Set("survey", to_array(info.Env(), std::bit_cast<Sums>(survey)));
  result.Set("droppedLoops", survey.loops);
  result.Set("isSummed", is_summed);
  return result;
}

}  // namespace

void add_orderings(Napi::Object& core) {
  core.Set("dissect", guarded<dissect>(core.Env()));
  core.Set("matrixGraph", guarded<matrix_graph>(core.Env()));
  core.Set("narrowBand", guarded<narrow_band>(core.Env()));
}

}  // namespace kerf
