// Contracts what edges of huge weight hold together. See lib/partition/binding.ts.
#pragma once

#include <optional>

#include "request/assessment.h"

namespace kerf::request {

struct Binding {
  Groups groups;
  std::vector<double> costs;  ///< 0 within a group.
};

/// Groups that join more of the heavy edges or nets than `found` does, if there are any.
std::optional<Binding> bind_heavy(const Input& input, const Rules& rules, const Result& found, Pool& pool);

}  // namespace kerf::request
