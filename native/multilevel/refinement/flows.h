// Runs the PairCutter on neighbouring parts. Pairs that share no part are solved in parallel, and their changes are
// made in order and kept if the true objective agrees. A pair comes up again while one of its parts keeps changing.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "multilevel/flows/pair_cutter.h"
#include "multilevel/refinement/state.h"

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
      std::vector<Seam> seams = find_seams();
      active_.assign(active_.size(), false);
      // The strongest seams come first, so once they have long gained too little, the rest will too.
      TotalCost paid_cost = before;
      for (double unpaid = 0; !seams.empty() && unpaid < context_.tuning.flows.work;) {
        unpaid += state_.passes(solve(take_disjoint(seams)));
        if (static_cast<double>(paid_cost - state_.score().cost) <=
            context_.tuning.refinement.gain_per_pass * unpaid * state_.stake(before))
          continue;
        paid_cost = state_.score().cost;
        unpaid = 0;
      }
      const auto gain = static_cast<double>(before - state_.score().cost);
      if (gain <= context_.tuning.fm.tolerance * state_.stake(before)) break;
    }
    return state_.score() < start;
  }

 private:
  /// The vertices along the cut between two parts.
  struct Seam {
    std::array<PartId, 2> pair;
    std::vector<VertexId> vertices;
    TotalCost strength = 0;
  };

  /// The strongest first. Where each part borders each other, most seams are too slight to be worth a flow.
  std::vector<Seam> find_seams() {
    constexpr std::size_t kSeamsPerPart = 6;
    std::vector<Seam> seams;
    std::unordered_map<std::int64_t, int> places;
    Affinities& affinities = state_.scratch(0);
    for (const VertexId v : state_.boundary()) {
      const PartId own = state_.part(v);
      state_.rate(v, affinities);
      for (const PartId other : affinities.keys()) {
        if (other == own || affinities[other] <= 0 || !(active_[own] || active_[other])) continue;
        const auto [low, high] = std::minmax(own, other);
        const auto [place, is_new] = places.try_emplace(std::int64_t{low} << 32 | high, length(seams));
        if (is_new) seams.push_back({{low, high}, {}});
        seams[place->second].vertices.push_back(v);
        seams[place->second].strength += affinities[other];
      }
      affinities.clear();
    }
    std::ranges::stable_sort(seams, std::greater(), &Seam::strength);
    seams.resize(std::min(seams.size(), kSeamsPerPart * active_.size()));
    return seams;
  }

  std::vector<Seam> take_disjoint(std::vector<Seam>& seams) const {
    std::vector<bool> busy(active_.size());
    std::vector<Seam> taken;
    std::vector<Seam> left;
    for (Seam& seam : seams) {
      const auto [a, b] = seam.pair;
      const bool is_free = !busy[a] && !busy[b];
      if (is_free) busy[a] = busy[b] = true;
      (is_free ? taken : left).push_back(std::move(seam));
    }
    seams = std::move(left);
    return taken;
  }

  /// Returns the work.
  std::int64_t solve(std::vector<Seam> seams) {
    constexpr std::int64_t kWorkPerEntry = 16;
    std::atomic<std::int64_t> entries = 0;
    context_.pool.for_tasks(length(seams), [&](int i, int worker) {
      auto& cutter = cutters_.get(worker, state_.structure(), state_.parts(), state_.loads(), context_);
      seams[i].vertices = cutter.run(seams[i].pair, seams[i].vertices);
      entries += cutter.entries();
    });
    for (const Seam& seam : seams) {
      const auto [a, b] = seam.pair;
      for (const VertexId v : seam.vertices) state_.move({v, state_.part(v), state_.part(v) == a ? b : a});
      state_.settle();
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
