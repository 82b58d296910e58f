#include "binding/requests.h"

#include "binding/conversion.h"
#include "request/calls.h"
#include "request/checks.h"
#include "request/metis.h"

namespace kerf {
namespace {

using request::Input;
using request::Options;
using request::Result;

/// What an `Input` and `Totals` have in common.
Input read_items(const Napi::Object& object) {
  Input items;
  read_number(object, "numVertices", items.count);
  read_number(object, "dimensions", items.dimensions);
  if (const Napi::Value nouns = object.Get("nouns"); nouns.IsObject()) {
    for (const std::uint32_t i : {0, 1}) items.nouns[i] = nouns.As<Napi::Object>().Get(i).ToString();
  }
  return items;
}

request::Value read_value(const Napi::Value& value, const char* name) {
  if (value.IsBoolean()) return value.As<Napi::Boolean>().Value();
  if (value.IsNumber()) return value.As<Napi::Number>().DoubleValue();
  if (value.IsString()) return value.As<Napi::String>().Utf8Value();
  if (has_type(value, napi_float64_array)) return copy_of<double>(value, name);
  if (value.IsTypedArray()) return copy_of<int>(value, name);
  return read_input(value, true);
}

using GivenParts = std::span<const PartId>;

struct NamedCall {
  const char* name;
  Result (*run)(const Input&, GivenParts, const Options&);
};

constexpr NamedCall kCalls[] = {
    {"partition",
     [](const Input& input, GivenParts, const Options& options) { return request::partition(input, options); }},
    {"partitionAsMetis", [](const Input& input, GivenParts,
                            const Options& options) { return request::partition_as_metis(input, options); }},
    {"improve", request::improve},
    {"repartition", request::repartition},
    {"evaluate",
     [](const Input& input, GivenParts parts, const Options& options) {
       return Result{request::evaluate(input, parts, options, {true, true, true}), {}};
     }},
    {"measure",
     [](const Input& input, GivenParts parts, const Options& options) {
       return Result{request::evaluate(input, parts, options, {}), {}};
     }},
};

}  // namespace

Input read_input(const Napi::Value& value, bool copy) {
  const Napi::Object object = as_object(value, "the input");
  Input input = read_items(object);
  input.is_hypergraph = object.Get("kind").ToString().Utf8Value() != "graph";
  // Memory is taken last, because a getter could free an array that was already taken.
  const std::array arrays = {object.Get("offsets"), object.Get("entries"), object.Get("costs"),
                             object.Get("vertexSizes"), object.Get("weights")};
  const auto take = [&]<class T>(std::span<const T>& span, const Napi::Value& array) {
    span = span_of<T>(array, "an array of the input");
    if (copy) span = input.keep_copy(span);
  };
  take(input.offsets, arrays[0]);
  take(input.entries, arrays[1]);
  take(input.costs, arrays[2]);
  take(input.sizes, arrays[3]);
  take(input.weights, arrays[4]);
  return input;
}

Input read_totals(const Napi::Value& value) {
  const Napi::Object object = as_object(value, "the totals");
  Input items = read_items(object);
  request::check_integer("numVertices", items.count, 0);
  request::check_integer("dimensions", items.dimensions, 1, request::kMostDimensions);
  items.totals = copy_of<double>(object.Get("totals"), "totals");
  items.lightest = copy_of<double>(object.Get("lightest"), "lightest");
  for (const int whole : copy_of<int>(object.Get("whole"), "whole")) items.whole.push_back(whole != 0);
  for (const std::size_t size : {items.totals.size(), items.lightest.size(), items.whole.size()})
    request::check_length("the totals", size, items.dimensions);
  for (const double total : items.totals) request::check_amount("the sum of the weights", total);
  return items;
}

std::function<Options()> read_options(const Napi::Value& value) {
  const Napi::Object object = as_object(value, "the options");
  const Napi::Array names = object.GetPropertyNames();
  std::vector<std::pair<std::string, request::Value>> values;
  std::function<void(Tuning&)> retune;
  for (std::uint32_t i = 0, count = names.Length(); i < count; ++i) {
    const Napi::Value key = names.Get(i);
    const std::string name = key.ToString();
    if (name == "tuning") {
      retune = read_overrides(object.Get(key));
    } else {
      values.emplace_back(name, read_value(object.Get(key), name.c_str()));
    }
  }
  return [values = std::move(values), retune]() mutable {
    Options options;
    options.retune = retune;
    for (auto& [name, given] : values) {
      if (Input* const graph = std::get_if<Input>(&given)) request::check_lent(*graph, 1);
      request::set_option(options, name, std::move(given));
    }
    return options;
  };
}

Work read_request(const Napi::Value& value, bool copy) {
  const Napi::Object object = as_object(value, "the request");
  const auto* const call = std::ranges::find(kCalls, object.Get("call").ToString().Utf8Value(), &NamedCall::name);
  if (call == std::end(kCalls)) refuse("call", "a known name");
  auto check_options = read_options(object.Get("options"));
  auto parts = copy_of<PartId>(object.Get("parts"), "parts");
  return [call, check_options = std::move(check_options), parts = std::move(parts),
          input = read_input(object.Get("input"), copy)](const Monitor& monitor) mutable {
    Options options = check_options();
    options.monitor = monitor;
    request::check_lent(input, options.threads);
    return call->run(input, parts, options);
  };
}

Napi::Object to_object(Napi::Env env, const request::Evaluation& evaluation, std::span<const PartId> parts) {
  auto object = Napi::Object::New(env);
  const auto set_if = [&](const char* name, const auto& measure) {
    if (measure) object.Set(name, static_cast<double>(*measure));
  };
  if (!parts.empty()) object.Set("parts", to_array(env, parts));
  object.Set("k", static_cast<double>(evaluation.k));
  object.Set("cut", evaluation.cut);
  object.Set("km1", evaluation.km1);
  object.Set("soed", evaluation.soed);
  set_if("volume", evaluation.volume);
  set_if("steiner", evaluation.steiner);
  set_if("maxNeighbors", evaluation.max_neighbors);
  set_if("pieces", evaluation.pieces);
  object.Set("partWeights", to_array(env, evaluation.part_weights));
  object.Set("imbalance", evaluation.imbalance);
  object.Set("lightest", evaluation.lightest);
  object.Set("feasible", evaluation.feasible());
  if (!evaluation.feasible()) object.Set("reason", evaluation.reason);
  set_if("movedWeight", evaluation.moved_weight);
  return object;
}

}  // namespace kerf
