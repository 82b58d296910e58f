// The functions of `Core` in lib/backend/backend.ts that take one measure of a partition.
#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "measures/cuts.h"
#include "measures/pieces.h"
#include "measures/simple.h"
#include "request/checks.h"

namespace kerf {
namespace {

/// The arguments ({ input, parts, k }, threads).
struct Partitioned {
  explicit Partitioned(const Napi::CallbackInfo& info) : pool(read_threads(info[1])) {
    const Napi::Object object = as_object(info[0], "the partition");
    k = request::check_integer("k", read_count(object.Get("k"), "k"), 1);
    const Napi::Value given = object.Get("parts");
    input = read_input(object.Get("input"));
    parts = span_of<PartId>(given, "parts");
    request::check_lent(input, pool.size());
    request::check_parts(parts, input.count, k);
  }

  Pool pool;
  PartId k;
  request::Input input;
  std::span<const PartId> parts;
};

Napi::Value cuts(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  const measures::Cuts found = measures::cuts_of(call.input.rows(), call.parts, call.k, call.pool);
  auto result = Napi::Object::New(info.Env());
  result.Set("cut", found.cut);
  result.Set("km1", found.km1);
  result.Set("soed", found.cut + found.km1);
  return result;
}

Napi::Value communication_volume(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  if (call.input.is_hypergraph) refuse("the input", "a graph");
  return Napi::Number::New(info.Env(),
                           measures::volume_of(call.input.rows(), call.input.sizes, call.parts, call.k, call.pool));
}

Napi::Value neighbor_counts(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  if (call.input.is_hypergraph) refuse("the input", "a graph");
  return to_array(info.Env(), measures::neighbor_counts(call.input.rows(), call.parts, call.k, call.pool));
}

Napi::Value pieces(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  return to_array(info.Env(), measures::find_pieces(call.input.rows(), call.parts, call.k, call.pool));
}

/// From (rows, threads). The entries need not be in range.
Napi::Value is_simple(const Napi::CallbackInfo& info) {
  Pool pool(read_threads(info[1]));
  const request::Input input = read_input(info[0]);
  request::check_rows(input);
  return Napi::Boolean::New(info.Env(), measures::is_simple(input.rows(), pool));
}

}  // namespace

void add_measures(Napi::Object& core) {
  core.Set("cuts", guarded<cuts>(core.Env()));
  core.Set("volume", guarded<communication_volume>(core.Env()));
  core.Set("neighborCounts", guarded<neighbor_counts>(core.Env()));
  core.Set("pieces", guarded<pieces>(core.Env()));
  core.Set("isSimple", guarded<is_simple>(core.Env()));
}

}  // namespace kerf
