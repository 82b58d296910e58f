#include "binding/conversion.h"

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>

#include "support/array.h"
#include "support/error.h"

namespace kerf {
namespace {

/// The place of the property's text among `choices`.
int read_choice(const Napi::Object& object, const char* name, std::initializer_list<std::string_view> choices) {
  const Napi::Value value = object.Get(name);
  const auto* const found = std::ranges::find(choices, value.IsString() ? value.As<Napi::String>().Utf8Value() : "");
  if (found == choices.end()) refuse(name, "a known name");
  return static_cast<int>(found - choices.begin());
}

/// Finds all arrays first and takes their memory last, because a getter could free one that was already taken.
class ArrayReader {
 public:
  template <class T>
  void find(const Napi::Object& object, const char* name, std::span<const T>& span) {
    constexpr napi_typedarray_type kType = std::is_same_v<T, double> ? napi_float64_array : napi_int32_array;
    const Napi::Value value = object.Get(name);
    if (value.IsUndefined()) return;
    if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != kType) refuse(name, "a typed array");
    takers_.emplace_back([value, &span](HeldProblem& held, bool copy) {
      const auto array = value.As<Napi::TypedArrayOf<T>>();
      span = {array.Data(), array.ElementLength()};
      if (!copy) return;
      const auto own = std::make_shared<std::vector<T>>(span.begin(), span.end());
      held.copies.push_back(own);
      span = *own;
    });
  }

  void take(HeldProblem& held, bool copy) const {
    for (const auto& taker : takers_) taker(held, copy);
  }

 private:
  std::vector<std::function<void(HeldProblem&, bool)>> takers_;
};

}  // namespace

void override_tuning(const Napi::Object& overrides, Tuning& tuning) {
  tuning.for_each([&](const char* phase_name, auto& phase) {
    const Napi::Value given = overrides.Get(phase_name);
    if (given.IsUndefined()) return;
    const Napi::Object knobs = as_object(given, phase_name);
    phase.for_each([&](const char* name, auto& knob, int) {
      if (const Napi::Value value = knobs.Get(name); !value.IsUndefined()) convert_number(value, name, knob);
    });
  });
}

Settings read_settings(const Napi::Object& object) {
  Settings settings;
  settings.scheme = static_cast<Scheme>(read_choice(object, "scheme", {"direct", "recursive", "deep"}));
  read_number(object, "runs", settings.runs);
  read_number(object, "vCycles", settings.v_cycles);
  read_number(object, "timeLimit", settings.time_limit);
  override_tuning(as_object(object.Get("tuning"), "tuning"), settings.tuning);
  return settings;
}

void refuse(const char* name, const char* expected) {
  throw InvalidInput(std::string("the addon expected ") + name + " to be " + expected);
}

Napi::Object as_object(const Napi::Value& value, const char* name) {
  if (!value.IsObject()) refuse(name, "an object");
  return value.As<Napi::Object>();
}

std::span<std::byte> bytes_of(const Napi::Value& value) {
  void* data = nullptr;
  if (napi_get_typedarray_info(value.Env(), value, nullptr, nullptr, &data, nullptr, nullptr) != napi_ok)
    refuse("an array", "a typed array");
  return {static_cast<std::byte*>(data), value.As<Napi::TypedArray>().ByteLength()};
}

int read_threads(const Napi::Object& object) {
  int threads = 0;
  read_number(object, "threads", threads);
  return std::clamp(threads, 1, kMostThreads);
}

HeldProblem read_problem(const Napi::Value& value, bool copy) {
  const Napi::Object object = as_object(value, "the problem");
  const Napi::Object structure = as_object(object.Get("structure"), "structure");
  HeldProblem held;
  Problem& problem = held.problem;
  problem.is_hypergraph = read_choice(structure, "kind", {"graph", "hypergraph"}) == 1;
  problem.objective =
      static_cast<Objective>(read_choice(object, "objective", {"cut", "km1", "soed", "volume", "steiner"}));
  problem.contiguous = object.Get("contiguous").ToBoolean();
  problem.fewest_neighbors = object.Get("fewestNeighbors").ToBoolean();
  problem.settings = read_settings(as_object(object.Get("settings"), "settings"));
  read_number(structure, "numVertices", problem.num_vertices);
  read_number(object, "k", problem.k);
  problem.min_is_aim = object.Get("minIsAim").ToBoolean();
  read_number(object, "weightsPerVertex", problem.weights_per_vertex);
  read_number(object, "seed", problem.seed);
  read_number(object, "threads", problem.threads);

  ArrayReader arrays;
  arrays.find(structure, "offsets", problem.offsets);
  arrays.find(structure, problem.is_hypergraph ? "pins" : "neighbors", problem.entries);
  arrays.find(structure, problem.is_hypergraph ? "netWeights" : "edgeWeights", problem.costs);
  arrays.find(object, "vertexWeights", problem.vertex_weights);
  arrays.find(object, "maxLoads", problem.max_loads);
  arrays.find(object, "minLoads", problem.min_loads);
  arrays.find(object, "fixed", problem.fixed);
  arrays.find(object, "vertexSizes", problem.vertex_sizes);
  arrays.find(object, "distances", problem.distances);
  arrays.find(object, "initial", problem.initial);
  arrays.find(object, "migrationCosts", problem.migration_costs);
  arrays.take(held, copy);
  return held;
}

Napi::Value to_parts(Napi::Env env, const std::vector<PartId>& parts) {
  const Napi::Value made = new_array<PartId>(env, parts.size());
  std::ranges::copy(parts, made.As<Napi::Int32Array>().Data());
  return made;
}

Napi::Error to_error(Napi::Env env, const std::exception_ptr& exception) {
  const auto coded = [&](const char* code, const std::string& message) {
    Napi::Error error = Napi::Error::New(env, message);
    error.Set("code", code);
    return error;
  };
  try {
    std::rethrow_exception(exception);
  } catch (const Napi::Error& error) {
    return error;
  } catch (const InvalidInput& error) {
    return coded("INVALID_ARGUMENT", error.what());
  } catch (const SingularMatrix& error) {
    return coded("SINGULAR_MATRIX", error.what());
  } catch (const TooLarge& error) {
    return coded("OUT_OF_RESOURCES", error.what());
  } catch (const std::bad_alloc&) {
    return coded("OUT_OF_RESOURCES", "there is not enough memory");
  } catch (const std::length_error&) {
    return coded("OUT_OF_RESOURCES", "an array is too large for the address space");
  } catch (const std::system_error& error) {
    return coded("OUT_OF_RESOURCES", std::string("the system refused a thread: ") + error.what());
  } catch (const std::exception& error) {
    return coded("INTERNAL", error.what());
  }
}

}  // namespace kerf
