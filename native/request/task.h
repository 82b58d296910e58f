// Problems for the engine that own some of their arrays.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "multilevel/engine.h"

namespace kerf::request {

/// A Problem, and the arrays that were made for it. A copy shares those, so it is cheap to change a few.
class Task : public Problem {
 public:
  /// A view of `values` that lasts as long as this task or a copy of it.
  template <class T>
  std::span<const T> keep(std::vector<T> values) {
    const auto owner = std::make_shared<const std::vector<T>>(std::move(values));
    owners_.push_back(owner);
    return *owner;
  }

 private:
  std::vector<std::shared_ptr<const void>> owners_;
};

/// Hands a problem to the engine, and returns its parts.
using Engine = std::function<std::vector<PartId>(const Problem&)>;

/// The problem with a net for each edge, or if its objective is the volume, for each vertex and its neighbours. One on
/// a hypergraph comes back as it is. See lib/backend/nets.ts.
Task on_nets(Task task);

}  // namespace kerf::request
