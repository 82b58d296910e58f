// The lightest vertex separator in a band around the present one, by a maximum flow (Sanders and Schulz, SEA 2016).
// Each vertex of the band is an arc with its weight as the capacity. This finds the narrow passages of irregular
// meshes, which FM rolls past. Cost: a few searches of the band.
#include "ordering/separator_flow.h"

#include <array>

#include "multilevel/flows/network.h"

namespace kerf {
namespace {

constexpr int kOutside = -1;

struct Band {
  std::vector<VertexId> vertices;
  std::vector<int> places;  ///< Those of the vertices in the list, or kOutside.
  std::array<Weight, 3> loads{};
};

/// Takes no more of a side than it could lose.
Band find_band(const Graph& graph, const Parts& sides, int depth, double imbalance) {
  Band band{{}, std::vector(graph.count, kOutside)};
  const auto add = [&](VertexId v) {
    band.places[v] = length(band.vertices);
    band.vertices.push_back(v);
  };
  for (VertexId v = 0; v < graph.count; ++v) {
    band.loads[sides[v]] += *graph.weight(v);
    if (sides[v] == kSeparator) add(v);
  }
  const auto least = static_cast<Weight>((1 - imbalance) / 2 * static_cast<double>(graph.totals[0]));
  std::array<Weight, 2> spare = {band.loads[0] - least, band.loads[1] - least};
  for (int step = 0, next = 0; step < depth; ++step) {
    for (const int end = length(band.vertices); next < end; ++next) {
      for (const VertexId u : graph.neighbors(band.vertices[next])) {
        if (band.places[u] == kOutside && (spare[sides[u]] -= *graph.weight(u)) > 0) add(u);
      }
    }
  }
  return band;
}

/// The end of a vertex's arc that faces `side`.
int end_of(int place, PartId side) { return 2 + 2 * place + side; }

}  // namespace

bool cut_band(const Graph& graph, Parts& sides, int depth, double imbalance) {
  const Band band = find_band(graph, sides, depth, imbalance);
  const int size = length(band.vertices);
  const auto present = static_cast<Cost>(band.loads[kSeparator]);
  FlowNetwork network;
  network.reset(end_of(size, 0));
  for (int i = 0; i < size; ++i) {
    network.add_arc(end_of(i, 0), end_of(i, 1), static_cast<Cost>(*graph.weight(band.vertices[i])), 0);
    std::array<bool, 2> touches{};
    for (const VertexId u : graph.neighbors(band.vertices[i])) {
      if (band.places[u] == kOutside) {
        touches[sides[u]] = true;
      } else {
        network.add_arc(end_of(i, 1), end_of(band.places[u], 0), present, 0);
      }
    }
    if (touches[0]) network.add_arc(0, end_of(i, 0), present, 0);
    if (touches[1]) network.add_arc(end_of(i, 1), 1, present, 0);
  }
  network.solve(present);
  if (network.flow() >= present) return false;

  // Of the least cuts, that nearest to the heavier side.
  const PartId heavy = band.loads[1] > band.loads[0] ? 1 : 0;
  for (int i = 0; i < size; ++i) {
    const bool is_passed = network.reaches(heavy, end_of(i, 1 - heavy));
    sides[band.vertices[i]] = is_passed ? heavy : network.reaches(heavy, end_of(i, heavy)) ? kSeparator : 1 - heavy;
  }
  return true;
}

}  // namespace kerf
