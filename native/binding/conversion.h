// From JavaScript values to the engine's types, and from its exceptions to JavaScript errors.
#pragma once

#include <napi.h>

#include <cmath>
#include <exception>
#include <functional>
#include <limits>
#include <ranges>
#include <type_traits>
#include <vector>

#include "multilevel/settings.h"

namespace kerf {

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

int read_count(const Napi::Value& value, const char* name);
/// A number of threads, within what a call may use.
int read_threads(const Napi::Value& value);

bool has_type(const Napi::Value& value, napi_typedarray_type type);

/// The memory of an Int32Array or a Float64Array, which is valid until JavaScript runs again. Empty for `undefined`.
template <class T>
std::span<T> span_of(const Napi::Value& value, const char* name) {
  constexpr napi_typedarray_type kType = std::is_same_v<T, double> ? napi_float64_array : napi_int32_array;
  if (value.IsUndefined()) return {};
  if (!has_type(value, kType)) refuse(name, "a typed array");
  auto array = value.As<Napi::TypedArrayOf<T>>();
  if (array.ElementLength() > std::numeric_limits<int>::max()) refuse(name, "shorter than 2^31");
  return {array.Data(), array.ElementLength()};
}

template <class T>
std::vector<T> copy_of(const Napi::Value& value, const char* name) {
  const std::span<const T> values = span_of<T>(value, name);
  return {values.begin(), values.end()};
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

/// A typed array with the ints or the doubles of a container, whose memory must not be JavaScript's.
template <class Values>
Napi::Value to_array(Napi::Env env, const Values& values) {
  using T = std::ranges::range_value_t<Values>;
  const Napi::Value made = new_array<T>(env, values.size());
  std::ranges::copy(values, span_of<T>(made, "a new array").begin());
  return made;
}

/// Reads a `TuningOverrides` of lib/backend/tuning.ts. The result applies it, and leaves the other knobs as they are.
std::function<void(Tuning&)> read_overrides(const Napi::Value& value);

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
