// The serial refiners, on a rank's share of a level. The ghosts follow the moves of their ranks. A step of Jet also
// sees their proposals, so it decides as it would on one machine. The rebalancers and FM need no messages: the loads
// that they see are this rank's quotas of each part's room or excess, so if each rank meets its own, all limits hold.
#include "multilevel/refinement/rank_refiner.h"

#include <cmath>
#include <optional>

#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/refinement/fm.h"
#include "multilevel/refinement/jet.h"

namespace kerf {
namespace {

template <ObjectiveModel Model>
class GhostRefiner final : public RankRefiner {
 public:
  GhostRefiner(const RankLevel& level, std::span<const PartId> parts, PartId k, const Context& context)
      : level_(level),
        structure_(std::get<typename Model::Structure>(level.structure)),
        context_(context),
        pool_(context.pool),
        k_(k),
        cells_(static_cast<std::size_t>(k) * structure_.dimensions),
        parts_(parts.begin(), parts.end()),
        booked_(parts.begin(), parts.begin() + structure_.owned()),
        state_(structure_, parts_, {k, std::vector<Weight>(cells_), std::vector<Weight>(cells_)}, context_),
        own_(cells_ + k) {
    for (VertexId v = 0; v < structure_.owned(); ++v) book(v, 1);
  }

  std::vector<double> tally(std::span<const PartId> parts) override {
    require(parts.size() == parts_.size(), "a part for each vertex");
    state_.move_all(pool_.collect<Move>(structure_.count, 1 << 16, [&](VertexId v, Array<Move>& list, int) {
      if (parts[v] == parts_[v]) return;
      require(parts[v] >= 0 && parts[v] < k_, "parts in range");
      list.push_back({v, parts_[v], parts[v]});
    }));
    for (const VertexId v : pool_.filter(structure_.owned(), [&](VertexId v) { return booked_[v] != parts_[v]; })) {
      book(v, -1);
      booked_[v] = parts_[v];
      book(v, 1);
    }

    std::vector<double> sums(own_.begin(), own_.end());
    sums.resize(sums.size() + 2 * static_cast<std::size_t>(k_));
    double* const supply = &sums[own_.size()];
    double* const demand = supply + k_;
    for (const VertexId v : state_.boundary()) {
      ++supply[parts_[v]];
      ++demand[state_.best_move(v).target];
    }
    sums.push_back(static_cast<double>(twice_cost()));
    sums.push_back(std::round(state_.model().fanout() * static_cast<double>(state_.work())));
    return sums;
  }

  void confine(std::span<const double> quotas) override {
    require(quotas.size() == 2 * cells_ + k_, "quotas for each part");
    for (std::size_t i = 0; i < quotas.size(); ++i)
      require(i < 2 * cells_ ? std::abs(quotas[i]) <= 0x1p53 : quotas[i] >= 0 && quotas[i] <= 0x1p30,
              "quotas in range");
    state_.loads().confine(quotas.first(cells_), quotas.subspan(cells_, cells_), quotas.subspan(2 * cells_));
  }

  void propose(double temperature, std::span<int> proposals) override {
    require(proposals.size() == 2 * parts_.size() && !is_proposing_, "a proposal for each vertex");
    pool_.for_each(length(proposers_), [&](int i) { proposals[2 * static_cast<std::size_t>(proposers_[i])] = 0; });
    proposers_ = jet().propose(temperature);
    pool_.for_each(length(proposers_), [&](int i) {
      const std::size_t v = proposers_[i];
      proposals[2 * v] = jet().proposal(proposers_[i]).target + 1;
      proposals[2 * v + 1] = jet().proposal(proposers_[i]).gain;
    });
    is_proposing_ = true;
  }

  /// The moves are left to the next tally, which settles them together with those of the ghosts.
  void move(std::span<const int> proposals, std::span<PartId> parts) override {
    require(proposals.size() == 2 * parts_.size() && parts.size() == parts_.size() && is_proposing_, "proposals");
    Jet<Model>& jet = this->jet();
    pool_.for_each(structure_.ghosts, [&](int i) {
      const std::size_t v = structure_.owned() + i;
      require(proposals[2 * v] >= 0 && proposals[2 * v] <= k_, "parts in range");
      jet.proposal(structure_.owned() + i) = {proposals[2 * v] - 1, proposals[2 * v + 1]};
    });
    jet.confirm(proposers_, [&](VertexId v) { return level_.keys[v]; });
    pool_.for_each(length(jet.moves()), [&](int i) { parts[jet.moves()[i].vertex] = jet.moves()[i].to; });
    is_proposing_ = false;
  }

  void rebalance(std::span<PartId> parts) override {
    publish(parts, [&] { jet().restore_limits(); });
  }

  void search(std::span<PartId> parts) override {
    publish(parts, [&] { Fm(state_, context_.fork(++searches_)).run(); });
  }

  Array<VertexId> boundary() override { return state_.boundary(); }

 private:
  /// Its first prices need the quotas.
  Jet<Model>& jet() { return jet_ ? *jet_ : jet_.emplace(state_, rebalancer_, context_); }

  template <class Work>
  void publish(std::span<PartId> parts, const Work& work) {
    require(parts.size() == parts_.size(), "a part for each vertex");
    if (structure_.owned() > 0) work();
    std::copy_n(parts_.begin(), structure_.owned(), parts.begin());
  }

  void book(VertexId v, int times) {
    for (int d = 0; d < structure_.dimensions; ++d)
      own_[static_cast<std::size_t>(booked_[v]) * structure_.dimensions + d] += times * structure_.weight(v)[d];
    own_[cells_ + booked_[v]] += times;
  }

  /// This rank's share. An edge between two ranks counts half on each.
  TotalCost twice_cost() {
    const TotalCost away = pool_.sum(structure_.homes.empty() ? 0 : structure_.owned(), [&](VertexId v) {
      return structure_.migration_costs[v] - structure_.home_bonus(v, parts_[v]);
    });
    if constexpr (std::is_same_v<Model, NetCut>) {
      return 2 * away + 2 * pool_.sum(structure_.net_count(),
                                      [&](NetId e) { return level_.counted[e] * state_.model().net_cost(e); });
    } else {
      return 2 * away + level_.total_cost - pool_.sum(structure_.owned(), [&](VertexId v) {
        return state_.best_move(v).internal - structure_.home_bonus(v, parts_[v]);
      });
    }
  }

  const RankLevel& level_;
  const typename Model::Structure& structure_;
  const Context context_;
  Pool& pool_;
  const PartId k_;
  const std::size_t cells_;
  Parts parts_;
  Parts booked_;  ///< The parts that `own_` counts.
  State<Model> state_;
  Rebalancer<Model> rebalancer_{state_};
  std::optional<Jet<Model>> jet_;
  std::vector<Weight> own_;  ///< The weights of the own vertices in each part, and then their numbers.
  Array<VertexId> proposers_;
  bool is_proposing_ = false;
  std::uint64_t searches_ = 0;
};

}  // namespace

std::unique_ptr<RankRefiner> RankRefiner::make(const RankLevel& level, std::span<const PartId> parts, PartId k,
                                               const Context& context) {
  require(k >= 1 && parts.size() == level.keys.size(), "a part for each vertex");
  require(std::ranges::all_of(parts, [&](PartId p) { return p >= 0 && p < k; }), "parts in range");
  if (std::holds_alternative<Graph>(level.structure))
    return std::make_unique<GhostRefiner<EdgeCut>>(level, parts, k, context);
  return std::make_unique<GhostRefiner<NetCut>>(level, parts, k, context);
}

}  // namespace kerf
