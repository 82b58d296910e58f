// Jet refinement (Gilbert et al., SISC 2024; for hypergraphs, Krause et al., arXiv 2504.12013).
//
// Each step proposes the best move of every border vertex that would not lose much. A proposal stands if it does not
// lose once all the better proposals are taken as made. Those that stand are made together with no regard for the
// limits, which the rebalancer then restores. The best partition seen is kept. Cost of a step: the size of the border,
// plus the neighbourhoods of the proposals.
#pragma once

#include <cstdint>
#include <vector>

#include "multilevel/refinement/rebalancer.h"

namespace kerf {

template <ObjectiveModel Model>
class Jet {
 public:
  Jet(State<Model>& state, Rebalancer<Model>& rebalancer, const Context& context)
      : state_(state), rebalancer_(rebalancer), context_(context), roles_(state.structure().count, Role::kIdle) {}

  /// A vertex may propose to lose up to `temperature` times its affinity to its own part.
  void run(double temperature) {
    state_.keep();
    for (int fruitless = 0; fruitless < context_.tuning.jet_patience; ++fruitless) {
      context_.pool.throw_if_stopped();
      const bool rested = moves_.empty();
      propose(temperature);
      if (moves_.empty() && rested) break;
      for (const Move& move : moves_) {
        if (state_.allows(move)) state_.move(move.vertex, move.to);
      }
      rebalancer_.run();
      const Score before = state_.kept();
      if (!state_.keep_if_better()) continue;
      const auto gain = static_cast<double>(before.cost - state_.kept().cost);
      if (gain > context_.tuning.jet_tolerance * static_cast<double>(before.cost)) fruitless = -1;
    }
    state_.revert();
    wake();
  }

 private:
  /// A vertex rests for one step after it has moved, so that it cannot swing back and forth.
  enum class Role : std::uint8_t { kIdle, kProposing, kResting };

  void wake() {
    for (const Move& move : moves_) roles_[move.vertex] = Role::kIdle;
    moves_.clear();
  }

  /// Leaves the proposals that stand in `moves_`.
  void propose(double temperature) {
    proposals_.clear();
    for (const VertexId v : state_.border()) {
      const Prospect& prospect = state_.prospect(v);
      if (roles_[v] != Role::kIdle || prospect.target == kNoPart) continue;
      if (prospect.gain < 0 && 1 - prospect.gain > temperature * prospect.hold) continue;
      roles_[v] = Role::kProposing;
      proposals_.push_back({v, state_.part(v), prospect.target});
    }
    wake();
    const Seed seed = mix(context_.seed, ++step_);
    context_.pool.for_ranges(length(proposals_), state_.grain() / 2 + 1, [&](int begin, int end, int) {
      for (int i = begin; i < end; ++i) {
        if (!stands(proposals_[i], static_cast<std::uint32_t>(seed) | 1)) proposals_[i].to = kNoPart;
      }
    });
    for (const Move& move : proposals_) {
      roles_[move.vertex] = move.to == kNoPart ? Role::kIdle : Role::kResting;
      if (move.to != kNoPart) moves_.push_back(move);
    }
  }

  /// `scramble` is odd, so it orders proposals of equal gain without ties.
  [[nodiscard]] bool stands(const Move& move, std::uint32_t scramble) const {
    const auto rank = [&](VertexId v) {
      return state_.prospect(v).gain * (std::int64_t{1} << 32) + static_cast<std::uint32_t>(v * scramble);
    };
    const auto [v, from, to] = move;
    const std::int64_t own_rank = rank(v);
    const Cost gain = state_.model().gain_after(v, from, to, [&](VertexId u) {
      return roles_[u] == Role::kProposing && rank(u) > own_rank ? state_.prospect(u).target : kNoPart;
    });
    return gain + state_.structure().home_bonus(v, to) - state_.structure().home_bonus(v, from) >= 0;
  }

  State<Model>& state_;
  Rebalancer<Model>& rebalancer_;
  const Context& context_;
  Array<Role> roles_;
  Array<Move> proposals_;
  Array<Move> moves_;
  std::uint64_t step_ = 0;
};

}  // namespace kerf
