// From JavaScript values to the engine's types, and from its exceptions to JavaScript errors.
#pragma once

#include <napi.h>

#include <cmath>
#include <exception>
#include <limits>
#include <memory>
#include <type_traits>
#include <vector>

#include "multilevel/engine.h"

namespace kerf {

inline constexpr int kMostThreads = 1024;

[[noreturn]] void refuse(const char* name, const char* expected);

Napi::Object as_object(const Napi::Value& value, const char* name);

/// The memory of any typed array, which is valid until JavaScript runs again.
std::span<std::byte> bytes_of(const Napi::Value& value);

/// Takes a number that is at least 0 and fits into T.
template <class T>
void convert_number(const Napi::Value& value, const char* name, T& number) {
  const double found = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN;
  if (!(found >= 0 && found <= static_cast<double>(std::numeric_limits<T>::max()))) refuse(name, "a number in range");
  number = static_cast<T>(found);
}

template <class T>
void read_number(const Napi::Object& object, const char* name, T& number) {
  convert_number(object.Get(name), name, number);
}

/// The property `threads`, within what a call may use.
int read_threads(const Napi::Object& object);

/// The memory of an Int32Array or a Float64Array, which is valid until JavaScript runs again. Empty for `undefined`.
template <class T>
std::span<T> span_of(const Napi::Value& value, const char* name) {
  constexpr napi_typedarray_type kType = std::is_same_v<T, double> ? napi_float64_array : napi_int32_array;
  if (value.IsUndefined()) return {};
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != kType) refuse(name, "a typed array");
  auto array = value.As<Napi::TypedArrayOf<T>>();
  if (array.ElementLength() > std::numeric_limits<int>::max()) refuse(name, "shorter than 2^31");
  return {array.Data(), array.ElementLength()};
}

/// An Int32Array or a Float64Array of zeros. Making it runs JavaScript.
template <class T>
Napi::Value new_array(Napi::Env env, std::size_t count) {
  // V8 owns the memory, as Electron requires. Its constructor throws when there is none, where Node-API would abort.
  const char* const name = std::is_same_v<T, double> ? "Float64Array" : "Int32Array";
  const Napi::Value constructor = env.Global().Get(name);
  if (!constructor.IsFunction()) refuse(name, "a constructor");
  const Napi::Value made = constructor.As<Napi::Function>().New({Napi::Number::New(env, static_cast<double>(count))});
  if (span_of<T>(made, name).size() != count) refuse(name, "the built-in one");
  return made;
}

/// Applies a `TuningOverrides` of lib/backend/tuning.ts. The knobs that it leaves out keep their values.
void override_tuning(const Napi::Object& overrides, Tuning& tuning);

Settings read_settings(const Napi::Object& object);

/// A Problem, and whatever copies its spans view.
struct HeldProblem {
  Problem problem;
  std::vector<std::shared_ptr<void>> copies;
};

/// Reads a `Problem` of lib/backend/problem.ts. Without `copy`, the result is valid only until JavaScript runs again.
HeldProblem read_problem(const Napi::Value& value, bool copy);

Napi::Value to_parts(Napi::Env env, const std::vector<PartId>& parts);

/// An Error whose `code` is a KerfErrorCode.
Napi::Error to_error(Napi::Env env, const std::exception_ptr& exception);

/// Returns `call()`, and throws what `to_error` makes of its exceptions.
template <class Call>
Napi::Value translating_errors(Napi::Env env, const Call& call) {
  try {
    return call();
  } catch (...) {
    throw to_error(env, std::current_exception());
  }
}

/// A JavaScript function that calls `kFunction`, and translates its errors.
template <Napi::Value (*kFunction)(const Napi::CallbackInfo&)>
Napi::Function guarded(Napi::Env env) {
  return Napi::Function::New(env, [](const Napi::CallbackInfo& info) {
    return translating_errors(info.Env(), [&] { return kFunction(info); });
  });
}

}  // namespace kerf
