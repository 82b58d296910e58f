// The two multilevel cycles, for a Graph or a Hypergraph.
#pragma once

#include <functional>
#include <span>

#include "multilevel/context.h"
#include "structure/loads.h"

namespace kerf {

/// Told how much of a cycle is done, from 0 to 1.
using Progress = std::function<void(double)>;

/// Coarsens, partitions and refines. As far as they can, clusters stay within `groups`, which may be empty.
template <class Structure>
Candidate partition_afresh(const Structure& structure, const Limits& limits, Scheme scheme, std::span<const int> groups,
                           const Context& context, const Progress& progress);

/// A V-cycle: coarsens within the parts of `start`, and refines from there. If `rival` is not empty, its cuts are
/// kept too, so that the pieces in which the two differ can move whole. The result may be worse than `start`.
template <class Structure>
Candidate refine_through_levels(const Structure& structure, const Limits& limits, const Parts& start,
                                std::span<const PartId> rival, const Context& context, const Progress& progress);

}  // namespace kerf
