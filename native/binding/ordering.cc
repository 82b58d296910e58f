// The functions of `Core` in lib/backend/backend.ts that order a graph.
#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "multilevel/validation.h"
#include "ordering/cuthill_mckee.h"
#include "request/calls.h"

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
  Pool pool(1);
  validate(request::ordering_task(graph, {}), pool);
  return to_array(info.Env(), reverse_cuthill_mckee(graph.offsets, graph.entries));
}

}  // namespace

void add_orderings(Napi::Object& core) {
  core.Set("dissect", guarded<dissect>(core.Env()));
  core.Set("narrowBand", guarded<narrow_band>(core.Env()));
}

}  // namespace kerf
