#include "capi/status.h"

#include <array>
#include <cstdio>
#include <new>
#include <system_error>

#include "support/error.h"

namespace kerf::capi {
namespace {

/// Of a fixed size, because the failure may be a lack of memory.
thread_local std::array<char, 512> message;

kerf_status note(kerf_status status, const char* text, const char* more = "") {
  std::snprintf(message.data(), message.size(), "%s%s", text, more);
  return status;
}

}  // namespace

kerf_status fail() noexcept {
  try {
    throw;
  } catch (const request::Conflict& error) {
    return note(KERF_CONFLICTING_CONSTRAINTS, error.what());
  } catch (const request::LimitExceeded& error) {
    return note(KERF_LIMIT_EXCEEDED, error.what());
  } catch (const Cancelled& error) {
    return note(KERF_CANCELLED, error.what());
  } catch (const InvalidInput& error) {
    return note(KERF_INVALID_ARGUMENT, error.what());
  } catch (const SingularMatrix& error) {
    return note(KERF_SINGULAR_MATRIX, error.what());
  } catch (const TooLarge& error) {
    return note(KERF_OUT_OF_RESOURCES, error.what());
  } catch (const std::bad_alloc&) {
    return note(KERF_OUT_OF_RESOURCES, "there is not enough memory");
  } catch (const std::system_error& error) {
    return note(KERF_OUT_OF_RESOURCES, "the system refused a thread: ", error.what());
  } catch (const std::exception& error) {
    return note(KERF_INTERNAL, error.what());
  } catch (...) {
    return note(KERF_INTERNAL, "an unknown exception");
  }
}

const char* last_error() noexcept { return message.data(); }

}  // namespace kerf::capi
