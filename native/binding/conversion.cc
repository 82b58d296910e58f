#include "binding/conversion.h"

#include <algorithm>
#include <optional>
#include <string>
#include <system_error>

#include "request/checks.h"

namespace kerf {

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

bool has_type(const Napi::Value& value, napi_typedarray_type type) {
  return value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type;
}

int read_count(const Napi::Value& value, const char* name) {
  int count = 0;
  convert_number(value, name, count);
  return count;
}

int read_threads(const Napi::Value& value) {
  return std::clamp(read_count(value, "threads"), 1, request::kMostThreads);
}

std::function<void(Tuning&)> read_overrides(const Napi::Value& value) {
  const Napi::Object overrides = as_object(value, "tuning");
  std::vector<std::optional<double>> values;
  Tuning().for_each([&](const char* phase_name, auto& phase) {
    const Napi::Value knobs = overrides.Get(phase_name);
    phase.for_each([&](const char* name, auto& knob, int least) {
      const Napi::Value given = knobs.IsUndefined() ? knobs : as_object(knobs, phase_name).Get(name);
      if (!given.IsUndefined()) convert_number(given, name, knob);
      require(knob >= least && knob <= 1e6, "knobs in range");
      values.push_back(given.IsUndefined() ? std::nullopt : std::optional<double>(knob));
    });
  });
  return [values](Tuning& tuning) {
    auto next = values.begin();
    tuning.for_each([&](const char*, auto& phase) {
      phase.for_each(
          [&]<class Knob>(const char*, Knob& knob, int) { knob = static_cast<Knob>((next++)->value_or(knob)); });
    });
  };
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
  } catch (const request::Conflict& error) {
    return coded("CONFLICTING_CONSTRAINTS", error.what());
  } catch (const request::LimitExceeded& error) {
    return coded("LIMIT_EXCEEDED", error.what());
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
