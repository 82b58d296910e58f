// What an objective must offer to the refiners. See docs/objectives.md.
//
// An objective speaks in affinities. The affinity of a vertex to a part says how much it would like to be there, given
// where all the others are, and the gain of a move is the affinity to the new part less that to the old.
#pragma once

#include <concepts>
#include <span>

#include "multilevel/context.h"
#include "structure/vertices.h"
#include "support/tally.h"

namespace kerf {

using Affinities = Tally<Cost>;

template <class T>
concept ObjectiveModel = requires(T objective, const T& frozen, typename T::Draft draft, VertexId v, PartId p,
                                  Affinities& affinities, std::span<const VertexId> vertices,
                                  std::span<const Move> moves, void (*announce)(const Move&, VertexId, Cost, Cost),
                                  void (*notify)(VertexId, Cost, Cost), PartId (*earlier)(VertexId)) {
  // Follows a partition that the caller keeps up to date.
  requires std::constructible_from<T, const typename T::Structure&, const Parts&, PartId, const Context&>;
  // The value for the whole partition. `vertices` holds every vertex with a neighbour in another part.
  { frozen.cost(vertices) } -> std::same_as<TotalCost>;
  // Adds the affinities of v to its own part and to those of its neighbours.
  frozen.rate(v, affinities);
  // How many times the work of an edge it takes to read an entry, for the refiners' budgets.
  { frozen.fanout() } -> std::same_as<double>;
  // Prefetch for a loop that rates `vertices`, or all vertices from v on. They may do nothing.
  frozen.look_ahead(vertices);
  frozen.look_ahead_from(v);
  // Follows moves that the partition already shows, `v` of them to a task, and returns their gain. Calls announce(move,
  // u, lost, won), from any thread, when the affinity of u to the old part falls by `lost` and that to the new part
  // rises by `won`.
  { objective.apply(moves, v, announce) } -> std::same_as<TotalCost>;
  // The gain of a move if each other vertex u first went to earlier(u), where that is not kNoPart. May be an estimate.
  { frozen.gain_after(v, p, p, earlier) } -> std::same_as<Cost>;
  // Whether `announce` tells of every change. If not, it only names the vertices, and a Draft must also have `rate`.
  { T::kExactChanges } -> std::convertible_to<bool>;
  // Whether it does, and the parts of positive affinity are also those worth moving to.
  { frozen.cacheable() } -> std::same_as<bool>;
  // One thread's moves on top of the frozen objective, which stays as it is. `notify` is `announce` without the move.
  requires std::constructible_from<typename T::Draft, const T&>;
  draft.move(v, p, p, notify);
  draft.clear();
};

}  // namespace kerf
