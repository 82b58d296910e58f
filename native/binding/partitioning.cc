// The functions of `Core` in lib/backend/backend.ts that run requests, and that apply their rules to other items.
#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "request/checks.h"
#include "request/renumbering.h"

namespace kerf {
namespace {

/// From (request, onProgress). Only WebAssembly heeds the second: there it cannot free the arrays, which are copies.
Napi::Value run_request(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  Monitor monitor;
  if (!kHasThreads && info[1].IsFunction()) {
    monitor.on_progress = [&](double fraction) {
      const Napi::HandleScope scope(env);
      info[1].As<Napi::Function>().Call({Napi::Number::New(env, fraction)});
    };
  }
  const request::Result result = read_request(info[0], false)(monitor);
  return to_object(env, result, result.parts);
}

Napi::Value totals_of(const Napi::CallbackInfo& info) {
  request::Input input = read_input(info[0]);
  request::check_lent(input, read_threads(info[1]));
  auto totals = Napi::Object::New(info.Env());
  totals.Set("totals", to_array(info.Env(), input.totals));
  totals.Set("lightest", to_array(info.Env(), input.lightest));
  totals.Set("whole", to_array(info.Env(), std::vector<int>(input.whole.begin(), input.whole.end())));
  return totals;
}

/// From (totals, options, suggestedParts).
Napi::Value limits_of(const Napi::CallbackInfo& info) {
  const request::Input items = read_totals(info[0]);
  const request::Options options = read_options(info[1])();
  std::optional<PartId> suggested;
  if (!info[2].IsUndefined()) suggested = request::check_integer("k", read_count(info[2], "k"), 1);
  const request::Rules rules = request::rules_of(items, options, suggested);
  if (options.refuses_conflicts) request::check_conflicts(items, rules);
  auto limits = Napi::Object::New(info.Env());
  limits.Set("k", static_cast<double>(rules.k));
  limits.Set("fair", to_array(info.Env(), rules.fair));
  limits.Set("max", to_array(info.Env(), rules.max));
  limits.Set("aim", to_array(info.Env(), rules.aim));
  if (!rules.floor.empty()) limits.Set("floor", to_array(info.Env(), rules.floor));
  limits.Set("source", rules.source_name());
  limits.Set("interchangeable", rules.interchangeable);
  return limits;
}

/// From (totals, options, { loads, sizes }).
Napi::Value judge_loads(const Napi::CallbackInfo& info) {
  const request::Input items = read_totals(info[0]);
  const request::Options options = read_options(info[1])();
  const request::Rules rules = request::rules_of(items, options);
  const Napi::Object parts = as_object(info[2], "the parts");
  std::vector<double> loads = copy_of<double>(parts.Get("loads"), "loads");
  request::check_length("loads", loads.size(), rules.max.size());
  const std::vector<double> sizes = copy_of<double>(parts.Get("sizes"), "sizes");
  return to_object(info.Env(), request::judge_loads(items, rules, std::move(loads), sizes));
}

/// From ({ items, parts, old, k }).
Napi::Value renumber(const Napi::CallbackInfo& info) {
  const Napi::Object object = as_object(info[0], "the parts");
  const PartId k = request::check_integer("k", read_count(object.Get("k"), "k"), 1, request::kMaxCount / 2);
  const std::vector<PartId> parts = copy_of<PartId>(object.Get("parts"), "parts");
  const std::vector<PartId> old = copy_of<PartId>(object.Get("old"), "old");
  request::Input items = read_input(object.Get("items"));
  request::check_lent(items, 1);
  request::check_parts(parts, items.count, k);
  request::check_parts(old, items.count, request::kMaxCount + 1);
  return to_array(info.Env(), request::renumbering(items, parts, old, k));
}

}  // namespace

Napi::Object core_exports(Napi::Env env) {
  auto core = Napi::Object::New(env);
  core.Set("run", guarded<run_request>(env));
  core.Set("totalsOf", guarded<totals_of>(env));
  core.Set("limitsOf", guarded<limits_of>(env));
  core.Set("judgeLoads", guarded<judge_loads>(env));
  core.Set("renumber", guarded<renumber>(env));
  for (const auto add : {add_measures, add_points, add_meshes, add_orderings}) add(core);
  return core;
}

}  // namespace kerf
