#pragma once

#include <cstdint>

#include "multilevel/context.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "structure/loads.h"

namespace kerf {

class Guard;

enum class Effort : std::uint8_t {
  kMeasure,       ///< Leave the partition as it is.
  kBrief,         ///< Restore the limits, and take the few steps that a boundary needs after small changes.
  kWithoutFlows,  ///< For a partition that may be thrown away. Flows cost too much for that.
  kFull,          ///< Restore the limits, and run the refiners that the tuning asks for.
  kWithFlows,     ///< The same, with at least one round of flows.
};

/// Improves a partition on one level, and returns its score. A feasible one stays so and does not get worse.
Score refine(const Graph& graph, Parts& parts, const Limits& limits, const Context& context, Effort effort,
             Guard* guard = nullptr);
Score refine(const Hypergraph& hypergraph, Parts& parts, const Limits& limits, const Context& context, Effort effort,
             Guard* guard = nullptr);

}  // namespace kerf
