// The one place where exceptions become statuses.
#pragma once

#include "capi/include/kerf.h"
#include "request/checks.h"

namespace kerf::capi {

/// Notes the message of the exception that is being handled, and returns its status.
kerf_status fail() noexcept;
const char* last_error() noexcept;

template <class Call>
kerf_status guarded(const Call& call) noexcept {
  try {
    call();
    return KERF_OK;
  } catch (...) {
    return fail();
  }
}

/// Sets `*handle` to a new T that holds `make()`, or else to NULL.
template <class T, class Make>
kerf_status create(const char* name, T** handle, const Make& make) noexcept {
  return guarded([&] {
    request::check_pointer(name, handle) = nullptr;
    *handle = new T{make()};  // NOLINT(bugprone-unhandled-exception-at-new): `guarded` does.
  });
}

}  // namespace kerf::capi
