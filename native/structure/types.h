#pragma once

#include <cstdint>

namespace kerf {

using VertexId = std::int32_t;
using NetId = std::int32_t;
using PartId = std::int32_t;
/// A position in an array of neighbours or pins.
using Index = std::int32_t;

/// The weight of a vertex or of a part.
using Weight = std::int64_t;
/// The weight of an edge or a net, or the gain of one move. All costs of a problem sum to at most kMaxTotalCost.
using Cost = std::int32_t;
/// A value of the objective, or the gain of many moves.
using TotalCost = std::int64_t;

inline constexpr TotalCost kMaxTotalCost = TotalCost{1} << 29;
inline constexpr VertexId kNoVertex = -1;
inline constexpr PartId kNoPart = -1;

struct Move {
  VertexId vertex;
  PartId from;
  PartId to;

  [[nodiscard]] Move reversed() const { return {vertex, to, from}; }
};

}  // namespace kerf
