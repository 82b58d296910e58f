#pragma once

#include <array>
#include <span>
#include <vector>

#include "multilevel/context.h"
#include "multilevel/flows/network.h"
#include "structure/loads.h"

namespace kerf {

/// Looks for a smaller cut between two parts of a Graph or a Hypergraph, within the limits.
template <class Structure>
class PairCutter {
 public:
  PairCutter(const Structure& structure, const Parts& parts, const Loads& loads, const Context& context);

  /// Returns the vertices that should change from one part of `pair` to the other. `seeds` lie along their cut.
  std::vector<VertexId> run(std::array<PartId, 2> pair, std::span<const VertexId> seeds);
  /// Those of the last run's region.
  [[nodiscard]] Index entries() const { return entries_; }
  /// By how much the last run's changes, if there were any, lower the cut of its network.
  [[nodiscard]] TotalCost gain() const { return old_cut_ - network_.flow(); }

 private:
  static constexpr int kOutside = -1;
  static constexpr int kFirstNode = 2;

  void grow_region(int side, std::span<const VertexId> seeds);
  void build_network();
  void add_edges(VertexId v);
  void add_net(NetId e);
  [[nodiscard]] int node_or_terminal(VertexId v) const;
  void connect(int a, int b, Cost cost);
  [[nodiscard]] int side_of(int node) const {
    return node < kFirstNode ? node : static_cast<int>(node >= second_side_);
  }

  int find_cut();
  void weigh(int side);
  [[nodiscard]] std::pair<double, double> shortfall_and_excess(int side) const;
  [[nodiscard]] int nth_to_claim(int side, int n) const;
  bool advance(int side, double shortfall);

  const Structure& structure_;
  const Parts& parts_;
  const Loads& loads_;
  const Context& context_;
  std::array<PartId, 2> pair_{};

  std::vector<VertexId> region_;  ///< Each side in turn, from the cut outwards. Vertex i is node kFirstNode + i.
  int second_side_ = 0;           ///< The first node of side 1.
  Index entries_ = 0;
  Array<int> node_of_;
  std::vector<bool> net_seen_;
  std::vector<NetId> nets_;
  std::vector<int> ends_;
  FlowNetwork network_;
  TotalCost old_cut_ = 0;

  /// What a side would gain in each dimension, if it took what it reaches and gave up the rest of the region.
  std::array<std::vector<Weight>, 2> gains_;
  std::array<std::vector<Weight>, 2> region_weights_;
  std::array<std::size_t, 2> weighed_{};
  std::array<int, 2> next_to_annex_{};
};

}  // namespace kerf
