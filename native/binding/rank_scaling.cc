// The addon's half of `RankScaling` in lib/backend/ranks.ts.
#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "measures/amounts.h"
#include "request/checks.h"
#include "request/costs.h"
#include "request/scaling.h"

namespace kerf {
namespace {

/// From (totals, weights, max, min).
Napi::Value scale_weights(const Napi::CallbackInfo& info) {
  request::Input items = read_totals(info[0]);
  items.weights = items.keep(copy_of<double>(info[1], "weights"));
  const std::span<const double> max = span_of<double>(info[2], "max");
  const std::span<const double> min = span_of<double>(info[3], "min");
  request::check_length("min", min.size(), max.size());
  request::Task task;
  request::scale_weights(task, items, max, min);
  auto scaled = Napi::Object::New(info.Env());
  if (!info[1].IsUndefined()) scaled.Set("weights", to_array(info.Env(), task.vertex_weights));
  scaled.Set("max", to_array(info.Env(), task.max_loads));
  scaled.Set("min", to_array(info.Env(), task.min_loads));
  return scaled;
}

/// From (costs, threads).
Napi::Value count_octaves(const Napi::CallbackInfo& info) {
  Pool pool(read_threads(info[1]));
  return to_array(info.Env(), measures::count_octaves(span_of<double>(info[0], "costs"), pool));
}

/// From (costs, threads, whole, octaves).
Napi::Value narrow_gaps(const Napi::CallbackInfo& info) {
  Pool pool(read_threads(info[1]));
  const std::span<const double> octaves = span_of<double>(info[3], "octaves");
  request::check_length("octaves", octaves.size(), measures::kOctaves);
  const std::vector<double> narrowed =
      request::narrow_gaps(span_of<double>(info[0], "costs"), kMaxTotalCost, info[2].ToBoolean(), octaves, pool);
  return narrowed.empty() ? info[0] : to_array(info.Env(), narrowed);
}

/// From (costs, threads, unit).
Napi::Value scale_costs(const Napi::CallbackInfo& info) {
  Pool pool(read_threads(info[1]));
  double unit = 0;
  convert_number(info[2], "unit", unit);
  const Napi::Value result = new_array<Cost>(info.Env(), span_of<double>(info[0], "costs").size());
  const std::span<const double> costs = span_of<double>(info[0], "costs");
  const std::span<Cost> scaled = span_of<Cost>(result, "a new array");
  if (scaled.size() != costs.size()) refuse("costs", "left alone");
  measures::scale_costs(costs, unit, scaled, pool);
  return result;
}

}  // namespace

void add_scaling(Napi::Object& ranks) {
  ranks.Set("scaleWeights", guarded<scale_weights>(ranks.Env()));
  ranks.Set("countOctaves", guarded<count_octaves>(ranks.Env()));
  ranks.Set("narrowGaps", guarded<narrow_gaps>(ranks.Env()));
  ranks.Set("scaleCosts", guarded<scale_costs>(ranks.Env()));
}

}  // namespace kerf
