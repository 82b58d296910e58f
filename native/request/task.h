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

}  // namespace kerf::request
