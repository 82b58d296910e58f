// Problems for the engine that own some of their arrays.
#pragma once

#include <functional>
#include <vector>

#include "multilevel/engine.h"
#include "request/keeper.h"

namespace kerf::request {

/// A Problem, and the arrays that were made for it.
struct Task : Problem, Keeper {};

/// Hands a problem to the engine, and returns its parts.
using Engine = std::function<std::vector<PartId>(const Problem&)>;

/// The problem with a net for each edge, or if its objective is the volume, for each vertex and its neighbours. One on
/// a hypergraph comes back as it is.
Task on_nets(Task task);

}  // namespace kerf::request
