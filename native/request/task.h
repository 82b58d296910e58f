// Problems for the engine that own some of their arrays.
#pragma once

#include "multilevel/engine.h"
#include "request/keeper.h"

namespace kerf::request {

/// A Problem, and the arrays that were made for it.
struct Task : Problem, Keeper {};

}  // namespace kerf::request
