// Reads the types of lib/backend/request.ts as those of native/request, and writes the results. It gives them no
// meaning of its own.
#pragma once

#include <napi.h>

#include <functional>

#include "request/assessment.h"

namespace kerf {

/// An `Input`, whose arrays are still to be checked by `check_lent`. Without `copy` it is valid only until JavaScript
/// runs again, so it must be the last thing that a call reads.
request::Input read_input(const Napi::Value& value, bool copy = false);

/// `Totals`, as items that have no weights of their own.
request::Input read_totals(const Napi::Value& value);

/// Copies `Options`. Calling the result checks them, on any thread, and once.
std::function<request::Options()> read_options(const Napi::Value& value);

/// A call that needs JavaScript no more.
using Work = std::function<request::Result(const Monitor&)>;

/// Reads a `Request`. Its checks are part of the work. See `read_input` for `copy`.
Work read_request(const Napi::Value& value, bool copy);

Napi::Object to_object(Napi::Env env, const request::Evaluation& evaluation, std::span<const PartId> parts = {});

}  // namespace kerf
