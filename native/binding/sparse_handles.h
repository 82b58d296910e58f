// The handles through which JavaScript owns sparse objects, and what else the calls on them share.
#pragma once

#include <memory>
#include <optional>

#include "binding/sparse_arguments.h"
#include "direct/factor.h"
#include "direct/incomplete.h"
#include "sparse/matrix.h"
#include "sparse/triangle.h"

namespace kerf::sparse {

/// What a handle in JavaScript owns. It is empty once it has been released.
struct Held {
  std::optional<Context> context;
  std::optional<Matrix> matrix;
  std::optional<Triangle> triangle;
  std::optional<direct::Factor> factor;
  std::optional<direct::IncompleteFactors> incomplete;
  std::int64_t reported = 0;

  /// Tells the garbage collector what it would gain.
  void report(napi_env env) {
    const auto size = [](const auto& content) { return content ? static_cast<std::int64_t>(content->footprint()) : 0; };
    const std::int64_t bytes = size(matrix) + size(triangle) + size(factor) + size(incomplete);
    std::int64_t total = 0;
    napi_adjust_external_memory(env, bytes - reported, &total);
    reported = bytes;
  }

  void release(napi_env env) {
    matrix.reset();
    triangle.reset();
    factor.reset();
    incomplete.reset();
    report(env);
  }
};

inline constexpr napi_type_tag kTag = {0x6b657266'73706172, 0x9d1c52e7'40b3a8f6};

inline Napi::Value to_handle(Napi::Env env, std::unique_ptr<Held> held) {
  auto handle = Napi::External<Held>::New(env, held.get(), [](Napi::Env ending, Held* finished) {
    const std::unique_ptr<Held> doomed(finished);
    doomed->release(ending);
  });
  held.release()->report(env);
  handle.TypeTag(&kTag);
  return handle;
}

inline Held& held_of(Arguments& in) {
  const Napi::Value value = in.value();
  Arguments::expect(value.IsExternal() && value.As<Napi::External<Held>>().CheckTypeTag(&kTag), "a handle");
  return *value.As<Napi::External<Held>>().Data();
}

template <class T>
T& present(std::optional<T>& content) {
  if (!content) throw InvalidInput("the addon expected a handle of another kind, or one that is not released");
  return *content;
}

inline Context& context_of(Arguments& in) { return present(held_of(in).context); }

inline Pattern pattern_of(Arguments& in) { return {in.count(), in.ids(), in.ids(), in.flag()}; }

inline Napi::Value to_numbers(Napi::Env env, std::initializer_list<double> numbers) {
  auto array = Napi::Float64Array::New(env, numbers.size());
  std::copy(numbers.begin(), numbers.end(), array.Data());
  return array;
}

struct Export {
  const char* name;
  Napi::Value (*call)(Arguments&);
};

/// Those of sparse_factors.cc.
std::span<const Export> factor_exports();

}  // namespace kerf::sparse
