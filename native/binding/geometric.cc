// The function of `Core` in lib/backend/backend.ts that partitions points.
#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "request/calls.h"

namespace kerf {
namespace {

/// Unlike other arrays, one of coordinates may have over 2^31 entries.
template <class T>
std::span<const T> coordinates_of(const Napi::Value& value, napi_typedarray_type type) {
  if (!has_type(value, type)) refuse("an axis", "a typed array");
  const auto array = value.As<Napi::TypedArrayOf<T>>();
  return {array.Data(), array.ElementLength()};
}

Napi::Array to_list(Napi::Env env, const std::vector<double>& numbers) {
  auto array = Napi::Array::New(env, numbers.size());
  for (std::uint32_t i = 0; i < numbers.size(); ++i) array.Set(i, numbers[i]);
  return array;
}

Napi::Object to_cutting(Napi::Env env, const geometric::CutTree& tree) {
  auto cuts = Napi::Array::New(env);
  for (std::uint32_t i = 0; i < tree.cuts.size(); ++i) {
    const Napi::HandleScope scope(env);
    const geometric::Cut& cut = tree.cuts[i];
    auto object = Napi::Object::New(env);
    object.Set("lowLeaves", cut.low_parts);
    if (cut.axis != geometric::Cut::kNoAxis) object.Set("axis", cut.axis);
    if (!cut.normal.empty()) object.Set("normal", to_list(env, cut.normal));
    object.Set("position", cut.position);
    if (!cut.pivot.empty()) object.Set("pivot", to_list(env, cut.pivot));
    cuts.Set(i, object);
  }
  auto bounds = Napi::Object::New(env);
  bounds.Set("min", to_list(env, tree.bounds.min));
  bounds.Set("max", to_list(env, tree.bounds.max));
  auto object = Napi::Object::New(env);
  object.Set("bounds", bounds);
  object.Set("cuts", cuts);
  return object;
}

/// From ({ items, axes }, options, parts).
Napi::Value partition_points(const Napi::CallbackInfo& info) {
  const Napi::Object object = as_object(info[0], "the points");
  const request::Options options = read_options(info[1])();
  const Napi::Object axes = as_object(object.Get("axes"), "axes");
  geometric::Points points;
  std::vector<Napi::Value> columns;
  for (int a = 0, dimension = read_count(axes.Get("length"), "the dimension"); a < dimension; ++a) {
    const Napi::Object axis = as_object(axes.Get(a), "an axis");
    columns.push_back(axis.Get("values"));
    points.axes.emplace_back().stride = read_count(axis.Get("stride"), "stride");
  }

  // Memory is taken last, because a getter could free an array that was already taken.
  request::Input items = read_input(object.Get("items"));
  request::check_lent(items, options.threads);
  points.count = items.count;
  for (int a = 0; a < length(columns); ++a) {
    if (has_type(columns[a], napi_float32_array)) {
      points.axes[a].values = coordinates_of<float>(columns[a], napi_float32_array);
    } else {
      points.axes[a].values = coordinates_of<double>(columns[a], napi_float64_array);
    }
  }
  const request::PointResult found = request::cut_points(items, points, options, span_of<PartId>(info[2], "parts"));
  Napi::Object result = to_object(info.Env(), found);
  result.Set("cutting", to_cutting(info.Env(), found.tree));
  result.Set("leaves", to_array(info.Env(), found.tree.leaves));
  return result;
}

}  // namespace

void add_points(Napi::Object& core) { core.Set("partitionPoints", guarded<partition_points>(core.Env())); }

}  // namespace kerf
