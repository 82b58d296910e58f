// Sequential bisection of one level: a portfolio of ways to grow a side, and two-way FM (Fiduccia and Mattheyses,
// DAC 1982). Cost of a try or a pass: the size of the structure, times a logarithm.
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "multilevel/context.h"
#include "multilevel/initial/two_way.h"
#include "structure/loads.h"
#include "support/heap.h"

namespace kerf {

/// The order in which vertices join the growing side.
enum class Growth : std::uint8_t { kGreedy, kBreadthFirst, kRandom };

template <class Structure>
class Bisector {
 public:
  Bisector(const Structure& structure, const Limits& limits, const Context& context)
      : structure_(structure),
        limits_(limits),
        context_(context),
        random_(context.seed),
        gains_(structure),
        locked_(structure.count),
        queues_{Heap<Cost>(structure.count), Heap<Cost>(structure.count)} {}

  /// Grows side `side` from a random vertex, and refines the result.
  Score grow(Parts& sides, Growth growth, PartId side) {
    sides.resize(structure_.count);
    for (VertexId v = 0; v < structure_.count; ++v) sides[v] = structure_.is_fixed(v) ? structure_.fixed[v] : 1 - side;
    Bisection bisection = start(sides);
    std::vector<VertexId> order(structure_.count);
    std::iota(order.begin(), order.end(), 0);
    random_.shuffle(order);

    Heap<Cost>& queue = queues_[0];
    Cost clock = 0;
    const auto reach = [&](VertexId u) {
      if (locked_[u] != 0 || growth == Growth::kRandom) return;
      if (growth == Growth::kGreedy) queue.set(u, gains_[u]);
      if (growth == Growth::kBreadthFirst && !queue.contains(u)) queue.set(u, --clock);
    };
    for (VertexId v = 0; v < length(structure_.fixed); ++v) {
      if (gains_.on_boundary(v)) reach(v);
    }
    const Loads& loads = bisection.loads;
    while (loads.free_mass(side) > loads.free_mass(1 - side) && !(queue.empty() && order.empty())) {
      const VertexId v = queue.empty() ? order.back() : queue.pop();
      if (!order.empty() && v == order.back()) order.pop_back();
      if (std::exchange(locked_[v], 1) == 0 && loads.can_take(side, v)) flip(bisection, v, reach);
    }
    queue.clear();
    return improve(bisection);
  }

  Score refine(Parts& sides) {
    Bisection bisection = start(sides);
    return improve(bisection);
  }

 private:
  struct Bisection {
    Parts& sides;
    Loads loads;
    TotalCost cut;

    [[nodiscard]] Score score() const { return {loads.violation(), cut}; }
  };

  Bisection start(Parts& sides) {
    unlock();
    return {sides, Loads(structure_, limits_, sides, context_.pool), gains_.reset(sides)};
  }

  void unlock() {
    for (VertexId v = 0; v < structure_.count; ++v) locked_[v] = structure_.is_fixed(v);
  }

  template <class Changed>
  void flip(Bisection& bisection, VertexId v, const Changed& changed) {
    const PartId to = bisection.sides[v] ^= 1;
    bisection.cut -= gains_[v];
    bisection.loads.move(v, 1 - to, to);
    gains_.flip(v, bisection.sides, changed);
  }

  Score improve(Bisection& bisection) {
    for (int pass = 0; pass < context_.tuning.initial.fm_passes; ++pass) {
      context_.pool.throw_if_stopped();
      const Score before = bisection.score();
      if (!(run_pass(bisection) < before)) break;
    }
    KERF_ASSERT(bisection.cut == TwoWayGains<Structure>(structure_).reset(bisection.sides) || !structure_.is_simple(),
                "the gains of all flips add up to the cut");
    return bisection.score();
  }

  /// From a feasible bisection any move may be made. From another, only those that bring it nearer to the limits.
  Score run_pass(Bisection& bisection) {
    const Parts& sides = bisection.sides;
    const Loads& loads = bisection.loads;
    const auto enqueue = [&](VertexId v) {
      if (locked_[v] == 0) queues_[sides[v]].set(v, gains_[v]);
    };
    unlock();
    Score best = bisection.score();
    for (VertexId v = 0; v < structure_.count; ++v) {
      if (best.violation > 0 || gains_[v] >= 0 || gains_.on_boundary(v)) enqueue(v);
    }

    const int patience = std::clamp(structure_.count / 8, 12, 100);
    for (trail_.clear(); length(trail_) < patience;) {
      const PartId from = next_side(loads);
      if (queues_[from].empty()) break;
      const VertexId v = queues_[from].pop();
      locked_[v] = 1;
      if (loads.violation() > 0 && loads.relief(v, from, 1 - from) <= 0) continue;
      flip(bisection, v, enqueue);
      trail_.push_back(v);
      if (const Score score = bisection.score(); score < best) {
        best = score;
        trail_.clear();
      }
    }
    for (const VertexId v : trail_) flip(bisection, v, [](VertexId) {});
    KERF_ASSERT(bisection.score() == best || !structure_.is_simple(),
                "undoing the last moves restores the best bisection");
    for (Heap<Cost>& queue : queues_) queue.clear();
    return best;
  }

  [[nodiscard]] PartId next_side(const Loads& loads) const {
    if (loads.size(0) == 0 || loads.size(1) == 0) return loads.size(0) == 0 ? 1 : 0;
    if (loads.overloaded(0) != loads.overloaded(1)) return loads.overloaded(0) ? 0 : 1;
    if (queues_[0].empty() || queues_[1].empty()) return queues_[0].empty() ? 1 : 0;
    if (queues_[0].top_key() != queues_[1].top_key()) return queues_[0].top_key() > queues_[1].top_key() ? 0 : 1;
    return loads.free_mass(0) < loads.free_mass(1) ? 0 : 1;
  }

  const Structure& structure_;
  const Limits& limits_;
  const Context& context_;
  Random random_;
  TwoWayGains<Structure> gains_;
  std::vector<std::uint8_t> locked_;
  std::array<Heap<Cost>, 2> queues_;
  std::vector<VertexId> trail_;  ///< The moves since the best bisection of this pass.
};

}  // namespace kerf
