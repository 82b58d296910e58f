#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "structure/types.h"
#include "support/array.h"

namespace kerf {

/// A flow network whose two sets of terminals can grow. Side 0 holds the sources and side 1 the sinks, and each starts
/// as the node with its number.
class FlowNetwork {
 public:
  void reset(int nodes);
  int add_node() { return nodes_++; }
  void add_arc(int tail, int head, Cost forward, Cost backward) { links_.push_back({tail, head, forward, backward}); }

  /// Ends building, and finds a maximum flow. This and `pierce` give up once the flow has reached `bound`.
  void solve(TotalCost bound);
  /// Makes terminals of all that `side` reaches and of `nodes`, which are no terminals yet, and restores a maximum
  /// flow.
  void pierce(int side, std::span<const int> nodes, TotalCost bound);
  /// Makes a terminal of a node that neither side reaches. The flow stays as it is.
  void annex(int side, int node);

  [[nodiscard]] TotalCost flow() const { return flow_; }
  [[nodiscard]] bool is_terminal(int node) const { return terminal_[node] != kInner; }
  /// Whether a path with capacity left joins the node to the terminals of `side`.
  [[nodiscard]] bool reaches(int side, int node) const { return reached_[side][node] != 0; }
  /// Those nodes. The list only grows, except that `pierce` makes that of the other side anew.
  [[nodiscard]] std::span<const int> reach(int side) const { return reach_[side]; }

 private:
  static constexpr std::int8_t kInner = -1;

  struct Link {
    int tail;
    int head;
    Cost forward;
    Cost backward;
  };
  struct Arc {
    int head;
    int twin;
    std::array<std::uint32_t, 2> left;  ///< The capacity that is left along the arc, and against it.
  };

  void augment(int side, std::span<const int> starts, TotalCost bound);
  bool label(int side, std::span<const int> starts);
  void push_from(int side, int start);
  void spread(int side, std::span<const int> starts);
  void check_maximum_flow() const;

  int nodes_ = 0;
  TotalCost flow_ = 0;
  Array<Link> links_;
  Array<int> first_arc_;
  Array<Arc> arcs_;
  std::vector<std::int8_t> terminal_;
  std::array<std::vector<std::uint8_t>, 2> reached_;
  std::array<std::vector<int>, 2> reach_;
  Array<int> levels_;
  Array<int> next_arc_;
  Array<int> queue_;
  std::vector<int> path_;
};

}  // namespace kerf
