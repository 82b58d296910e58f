// Jet refinement (Gilbert et al., SISC 2024; for hypergraphs, Krause et al., arXiv 2504.12013).
//
// Each step proposes the best move of every boundary vertex that would not lose much. A proposal stands if it does not
// lose once all the better proposals are taken as made. Those that stand are made together with no regard for the
// limits, which the rebalancers then restore. The best partition seen is kept. Cost of a step: the size of the
// boundary, plus the neighbourhoods of the proposals.
// Gains are taken net of the Prices of room.
#pragma once

#include <cstdint>
#include <vector>

#include "multilevel/refinement/bulk_balancer.h"
#include "multilevel/refinement/rebalancer.h"

namespace kerf {

template <ObjectiveModel Model>
class Jet {
 public:
  Jet(State<Model>& state, Rebalancer<Model>& rebalancer, const Context& context)
      : state_(state),
        rebalancer_(rebalancer),
        context_(context),
        pool_(context.pool),
        proposals_(pool_.filled(state.structure().count, kIdle)),
        prices_(state) {}

  /// A vertex may propose to lose up to `temperature` times its affinity to its own part.
  void run(double temperature) {
    const auto phase = pool_.enter(Phase::kJet);
    const Tuning& tuning = context_.tuning;
    std::int64_t paid_work = state_.work();
    const auto unpaid = [&] { return state_.passes(state_.work() - paid_work); };
    state_.keep();
    for (int fruitless = 0; fruitless < tuning.jet.patience && unpaid() < tuning.jet.work; ++fruitless) {
      pool_.throw_if_stopped();
      const bool rested = moves_.empty();
      confirm(propose(temperature), [](VertexId v) { return static_cast<std::uint32_t>(v); });
      if (moves_.empty() && rested) break;
      state_.move_all(moves_);
      restore_limits();
      const Score before = state_.kept();
      if (!state_.keep_if_better()) continue;
      const auto gain = static_cast<double>(before.cost - state_.kept().cost);
      if (gain <= std::max(tuning.jet.tolerance, tuning.refinement.gain_per_pass * unpaid()) *
                      state_.reference_cost(before.cost))
        continue;
      fruitless = -1;
      paid_work = state_.work();
    }
    state_.revert();
    wake();
  }

  // The phases of a step. Across ranks, messages go between them.

  struct Proposal {
    PartId target;
    Cost gain;
  };
  [[nodiscard]] Proposal& proposal(VertexId v) { return proposals_[v]; }

  /// Returns the vertices that have a proposal.
  Array<VertexId> propose(double temperature) {
    auto proposers = state_.template collect_boundary<VertexId>([&](VertexId v, Array<VertexId>& list, int worker) {
      if (proposals_[v].gain == kResting.gain) return;
      const Proposal proposal = proposal_of(v, temperature, worker);
      if (proposal.target == kNoPart) return;
      proposals_[v] = proposal;
      list.push_back(v);
    });
    state_.charge(2 * pool_.sum(length(proposers), [&](int i) { return 4 + state_.structure().degree(proposers[i]); }));
    wake();
    return proposers;
  }

  /// Finds the proposals that stand. Those of equal gain are ordered at random, by `key_of(v)`.
  template <class KeyOf>
  void confirm(const Array<VertexId>& proposers, const KeyOf& key_of) {
    // An odd factor keeps different keys apart.
    const auto scramble = static_cast<std::uint32_t>(mix(context_.seed, ++step_)) | 1;
    const auto rank_of = [&](VertexId v) {
      return proposals_[v].gain * (std::int64_t{1} << 32) + static_cast<std::uint32_t>(key_of(v) * scramble);
    };
    moves_ = pool_.collect<Move>(length(proposers), state_.grain() / 4 + 1, [&](int i, Array<Move>& list, int) {
      state_.structure().look_ahead(std::span(proposers).subspan(i), [&](VertexId u) {
        prefetch(&proposals_[u]);
        prefetch(&state_.parts()[u]);
      });
      const Move move{proposers[i], state_.part(proposers[i]), proposals_[proposers[i]].target};
      if (stands(move, rank_of)) list.push_back(move);
    });
    pool_.for_each(length(proposers), [&](int i) { proposals_[proposers[i]] = kIdle; });
    pool_.for_each(length(moves_), [&](int i) { proposals_[moves_[i].vertex] = kResting; });
    prices_.decay();
  }

  [[nodiscard]] const Array<Move>& moves() const { return moves_; }

  void restore_limits() {
    BulkBalancer(state_, prices_).run();
    rebalancer_.run(&prices_);
  }

 private:
  static constexpr Proposal kIdle = {kNoPart, 0};
  /// A vertex rests for one step after it has moved, so that it cannot swing back and forth.
  static constexpr Proposal kResting = {kNoPart, 1};

  void wake() {
    pool_.for_each(length(moves_), [&](int i) { proposals_[moves_[i].vertex] = kIdle; });
    moves_.clear();
  }

  Proposal proposal_of(VertexId v, double temperature, int worker) {
    const auto penalty = [&](PartId to) { return prices_.penalty({v, state_.part(v), to}); };
    const BestMove& best = state_.best_move(v);
    const auto hopeful = [&](Cost gain) { return gain >= 0 || 1 - gain <= temperature * best.internal; };
    if (best.target == kNoPart || !hopeful(best.gain)) return kIdle;
    Proposal proposal{best.target, best.gain - penalty(best.target)};
    if (proposal.gain < best.gain) {
      Affinities& affinities = state_.scratch(worker);
      state_.rate(v, affinities);
      for (const PartId p : affinities.keys()) {
        const Cost gain = affinities[p] - best.internal;
        if (gain > proposal.gain && p != state_.part(v) && gain - penalty(p) > proposal.gain)
          proposal = {p, gain - penalty(p)};
      }
      affinities.clear();
    }
    return hopeful(proposal.gain) ? proposal : kIdle;
  }

  /// `rank_of(v)` orders the proposals, without ties.
  template <class RankOf>
  [[nodiscard]] bool stands(const Move& move, const RankOf& rank_of) const {
    const std::int64_t own_rank = rank_of(move.vertex);
    // Without a branch, which would often be missed: kNoPart has all bits set.
    const auto earlier = [&](VertexId u) { return proposals_[u].target | -static_cast<int>(rank_of(u) <= own_rank); };
    return state_.gain_after(move, earlier) >= prices_.penalty(move);
  }

  State<Model>& state_;
  Rebalancer<Model>& rebalancer_;
  const Context& context_;
  Pool& pool_;
  Array<Proposal> proposals_;
  Prices prices_;
  Array<Move> moves_;
  std::uint64_t step_ = 0;
};

}  // namespace kerf
