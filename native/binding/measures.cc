// The addon's half of lib/backend/measures.ts. Each call takes an object of numbers, and then its arrays. They are
// arguments of their own, so that no getter can run once their memory is taken.
#include <algorithm>

#include "binding/conversion.h"
#include "binding/features.h"
#include "measures/amounts.h"
#include "measures/cuts.h"
#include "measures/pieces.h"
#include "measures/simple.h"

namespace kerf {
namespace {

int read_count(const Napi::Object& object, const char* name) {
  int count = 0;
  read_number(object, name, count);
  if (count == 0) refuse(name, "at least 1");
  return count;
}

void check_ids(std::span<const int> ids, int least, int bound, const char* name, Pool& pool) {
  pool.for_ranges(length(ids), 1 << 19, [&](int begin, int end, int) {
    int in_range = 1;  // Not a bool, which would keep the loop from vectorising.
    for (const int id : ids.subspan(begin, end - begin)) in_range &= (id >= least) & (id < bound);
    if (in_range == 0) refuse(name, "in range");
  });
}

/// From the arguments (options, offsets, entries, costs).
measures::UserRows read_user_rows(const Napi::CallbackInfo& info, bool are_nets) {
  const measures::UserRows rows = {are_nets, span_of<int>(info[1], "offsets"), span_of<int>(info[2], "entries"),
                                   span_of<double>(info[3], "costs")};
  if (rows.offsets.empty() || rows.offsets[0] != 0 || rows.offsets.back() != length(rows.entries) ||
      !std::ranges::is_sorted(rows.offsets))
    refuse("offsets", "rising from 0 to the number of entries");
  if (!rows.costs.empty() && length(rows.costs) != (are_nets ? rows.count() : length(rows.entries)))
    refuse("costs", "one for each edge or net");
  return rows;
}

/// The arguments (options, offsets, entries, costs, parts).
struct Partitioned {
  explicit Partitioned(const Napi::CallbackInfo& info)
      : options(as_object(info[0], "the options")),
        k(read_count(options, "k")),
        pool(read_threads(options)),
        rows(read_user_rows(info, options.Get("areNets").ToBoolean())),
        parts(span_of<int>(info[4], "parts")) {
    if (k > length(parts)) refuse("k", "at most the number of vertices");
    if (!rows.are_nets && rows.count() != length(parts)) refuse("parts", "one for each vertex");
    check_ids(parts, 0, k, "parts", pool);
    check_ids(rows.entries, 0, length(parts), "entries", pool);
  }

  [[nodiscard]] const measures::UserRows& graph() const {
    if (rows.are_nets) refuse("the rows", "those of a graph");
    return rows;
  }

  Napi::Object options;
  PartId k;
  Pool pool;
  measures::UserRows rows;
  std::span<const PartId> parts;
};

Napi::Value is_simple(const Napi::CallbackInfo& info) {
  const Napi::Object options = as_object(info[0], "the options");
  Pool pool(read_threads(options));
  const bool are_nets = options.Get("areNets").ToBoolean();
  return Napi::Boolean::New(info.Env(), measures::is_simple(read_user_rows(info, are_nets), pool));
}

Napi::Value cuts(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  const measures::Cuts found = measures::cuts_of(call.rows, call.parts, call.k, call.pool);
  auto result = Napi::Object::New(info.Env());
  result.Set("cut", found.cut);
  result.Set("km1", found.km1);
  result.Set("soed", found.cut + found.km1);
  return result;
}

Napi::Value volume(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  const std::span<const double> sizes = span_of<double>(info[5], "sizes");
  if (!sizes.empty() && sizes.size() != call.parts.size()) refuse("sizes", "one for each vertex");
  return Napi::Number::New(info.Env(), measures::volume_of(call.graph(), sizes, call.parts, call.k, call.pool));
}

Napi::Value neighbor_counts(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  return to_parts(info.Env(), measures::neighbor_counts(call.graph(), call.parts, call.k, call.pool));
}

Napi::Value pieces(const Napi::CallbackInfo& info) {
  Partitioned call(info);
  return to_parts(info.Env(), measures::find_pieces(call.rows, call.parts, call.k, call.pool));
}

Napi::Value total(const Napi::CallbackInfo& info) {
  const Napi::Object options = as_object(info[0], "the options");
  const int stride = read_count(options, "stride");
  int first = 0;
  read_number(options, "first", first);
  if (first >= stride) refuse("first", "below stride");
  Pool pool(read_threads(options));
  const measures::Total found = measures::total_of(span_of<double>(info[1], "values"), first, stride, pool);
  auto result = Napi::Object::New(info.Env());
  result.Set("sum", found.sum);
  result.Set("whole", found.is_whole);
  return result;
}

Napi::Value weigh_parts(const Napi::CallbackInfo& info) {
  const Napi::Object options = as_object(info[0], "the options");
  const int k = read_count(options, "k");
  const int dimensions = read_count(options, "dimensions");
  Pool pool(read_threads(options));
  const std::span<const double> weights = span_of<double>(info[1], "weights");
  const std::span<const PartId> parts = span_of<int>(info[2], "parts");
  if (k > length(parts)) refuse("k", "at most the number of vertices");
  if (weights.empty() ? dimensions != 1 : weights.size() != parts.size() * dimensions)
    refuse("weights", "as many for each vertex");
  check_ids(parts, kNoPart, k, "parts", pool);
  const std::vector<double> sums = measures::weigh_parts(weights, dimensions, parts, k);
  const Napi::Value loads = new_array<double>(info.Env(), sums.size());
  std::ranges::copy(sums, span_of<double>(loads, "loads").begin());
  return loads;
}

Napi::Value count_octaves(const Napi::CallbackInfo& info) {
  Pool pool(read_threads(as_object(info[0], "the options")));
  const std::vector<double> counts = measures::count_octaves(span_of<double>(info[1], "costs"), pool);
  const Napi::Value result = new_array<double>(info.Env(), counts.size());
  std::ranges::copy(counts, span_of<double>(result, "a new array").begin());
  return result;
}

Napi::Value scale_costs(const Napi::CallbackInfo& info) {
  const Napi::Object options = as_object(info[0], "the options");
  double unit = 0;
  read_number(options, "unit", unit);
  Pool pool(read_threads(options));
  const Napi::Value result = new_array<Cost>(info.Env(), span_of<double>(info[1], "costs").size());
  const std::span<const double> costs = span_of<double>(info[1], "costs");
  const std::span<Cost> scaled = span_of<Cost>(result, "a new array");
  if (scaled.size() != costs.size()) refuse("costs", "left alone");
  prefer_huge_pages(scaled.data(), scaled.size_bytes());
  measures::scale_costs(costs, unit, scaled, pool);
  return result;
}

}  // namespace

Napi::Object measure_exports(Napi::Env env) {
  auto exports = Napi::Object::New(env);
  exports.Set("isSimple", guarded<is_simple>(env));
  exports.Set("cuts", guarded<cuts>(env));
  exports.Set("volume", guarded<volume>(env));
  exports.Set("neighborCounts", guarded<neighbor_counts>(env));
  exports.Set("pieces", guarded<pieces>(env));
  exports.Set("total", guarded<total>(env));
  exports.Set("weighParts", guarded<weigh_parts>(env));
  exports.Set("countOctaves", guarded<count_octaves>(env));
  exports.Set("scaleCosts", guarded<scale_costs>(env));
  return exports;
}

}  // namespace kerf
