// Runs the PairCutter on neighbouring parts. Pairs that share no part are solved in parallel, and their changes are
// made in order and kept if the true objective agrees. A pair comes up again while one of its parts keeps changing.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "multilevel/flows/pair_cutter.h"
#include "multilevel/refinement/state.h"
#include "structure/graph.h"

namespace kerf {

template <ObjectiveModel Model>
class Flows {
 public:
  Flows(State<Model>& state, const Context& context)
      : state_(state), context_(context), active_(state.loads().k(), true) {}

  /// Returns whether the partition changed.
  bool run() {
    const auto phase = context_.pool.enter(Phase::kFlows);
    state_.keep();
    const Score start = state_.score();
    for (int round = 0; round < context_.tuning.flows.rounds; ++round) {
      const TotalCost before = state_.score().cost;
      std::vector<PairCut> cuts = find_cuts();
      active_.assign(active_.size(), false);
      // The heaviest cuts come first, so once they have long gained too little, the rest will too.
      TotalCost paid_cost = before;
      for (double unpaid = 0; !cuts.empty() && unpaid < context_.tuning.flows.work;) {
        unpaid += state_.passes(solve(take_disjoint(cuts)));
        if (static_cast<double>(paid_cost - state_.score().cost) <=
            context_.tuning.refinement.gain_per_pass * unpaid * state_.reference_cost(before))
          continue;
        paid_cost = state_.score().cost;
        unpaid = 0;
      }
      const auto gain = static_cast<double>(before - state_.score().cost);
      if (gain <= context_.tuning.fm.tolerance * state_.reference_cost(before)) break;
    }
    return state_.score() < start;
  }

 private:
  /// The vertices along the cut between two parts.
  struct PairCut {
    std::array<PartId, 2> pair;
    std::vector<VertexId> vertices;
    TotalCost weight = 0;
    TotalCost gain = 0;  ///< Once it is solved.
  };

  /// The heaviest first. Where each part borders each other, most cuts are too slight to be worth a flow.
  std::vector<PairCut> find_cuts() {
    constexpr std::size_t kCutsPerPart = 6;
    std::vector<PairCut> cuts;
    std::unordered_map<std::int64_t, int> places;
    Affinities& affinities = state_.scratch(0);
    for (const VertexId v : state_.boundary()) {
      const PartId own = state_.part(v);
      state_.rate(v, affinities);
      for (const PartId other : affinities.keys()) {
        if (other == own || affinities[other] <= 0 || !(active_[own] || active_[other])) continue;
        const auto [low, high] = std::minmax(own, other);
        const auto [place, is_new] = places.try_emplace(std::int64_t{low} << 32 | high, length(cuts));
        if (is_new) cuts.push_back({{low, high}, {}});
        cuts[place->second].vertices.push_back(v);
        cuts[place->second].weight += affinities[other];
      }
      affinities.clear();
    }
    std::ranges::stable_sort(cuts, std::greater(), &PairCut::weight);
    cuts.resize(std::min(cuts.size(), kCutsPerPart * active_.size()));
    return cuts;
  }

  std::vector<PairCut> take_disjoint(std::vector<PairCut>& cuts) const {
    std::vector<bool> busy(active_.size());
    std::vector<PairCut> taken;
    std::vector<PairCut> left;
    for (PairCut& cut : cuts) {
      const auto [a, b] = cut.pair;
      const bool is_free = !busy[a] && !busy[b];
      if (is_free) busy[a] = busy[b] = true;
      (is_free ? taken : left).push_back(std::move(cut));
    }
    cuts = std::move(left);
    return taken;
  }

  /// Returns the work.
  std::int64_t solve(std::vector<PairCut> cuts) {
    constexpr std::int64_t kWorkPerEntry = 16;
    std::atomic<std::int64_t> entries = 0;
    context_.pool.for_tasks(length(cuts), [&](int i, int worker) {
      auto& cutter = cutters_.get(worker, state_.structure(), state_.parts(), state_.loads(), context_);
      cuts[i].vertices = cutter.run(cuts[i].pair, cuts[i].vertices);
      cuts[i].gain = cutter.gain();
      entries += cutter.entries();
    });
    for (const PairCut& cut : cuts) {
      const auto [a, b] = cut.pair;
      for (const VertexId v : cut.vertices) state_.move({v, state_.part(v), state_.part(v) == a ? b : a});
      state_.settle();
      // The network leaves out large nets, and a net may join several pairs.
      if constexpr (Model::kExactChanges && std::is_same_v<typename Model::Structure, Graph>)
        KERF_ASSERT(cut.vertices.empty() || state_.kept().cost - state_.score().cost == cut.gain,
                    "a flow gains what it claims");
      if (state_.keep_if_better()) active_[a] = active_[b] = true;
      state_.revert();
    }
    return kWorkPerEntry * entries;
  }

  State<Model>& state_;
  const Context& context_;
  std::vector<bool> active_;
  PerWorker<PairCutter<typename Model::Structure>> cutters_{context_.pool};
};

}  // namespace kerf
