// The presets that the sparse kernels use when they call on the engine.
#pragma once

#include "direct/elimination.h"
#include "request/presets.h"

namespace kerf::request {

/// The fast preset, for the cut of a large graph.
inline constexpr const Settings& kCachePartitioning = kPresets[0][0][0][0];
inline constexpr direct::Dissecting kFactorOrdering = {kSeparating, kDissection};

}  // namespace kerf::request
