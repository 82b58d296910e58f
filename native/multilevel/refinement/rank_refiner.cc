// The serial refiners, on a rank's share of a level. The ghosts follow the moves of their ranks. A step of Jet also
// sees their proposals, so it decides as it would on one machine. The rebalancers and FM need no messages: the loads
// that they see are this rank's quotas of each part's room or excess, so if each rank meets its own, all limits hold.
#include "multilevel/refinement/rank_refiner.h"

#include <cmath>
#include <optional>

#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/ranks/quotas.h"
#include "multilevel/refinement/fm.h"
#include "multilevel/refinement/jet.h"

namespace kerf {
namespace {

template <ObjectiveModel Model>
class GhostRefiner final : public RankRefiner {
 public:
  GhostRefiner(const RankLevel& level, Parts parts, const Limits& limits, const Context& context)
      : level_(level),
        structure_(std::get<typename Model::Structure>(level.structure)),
        context_(context),
        pool_(context.pool),
        owned_(structure_.owned()),
        limits_(limits),
        k_(limits.k),
        cells_(limits.max.size()),
        parts_(std::move(parts)),
        kept_(parts_),
        state_(structure_, parts_, limits, context_),
        others_(cells_ + k_) {
    std::ranges::transform(limits.max, others_.begin(), std::negate());
    for (VertexId ghost = owned_; ghost < structure_.count; ++ghost) ++others_[cells_ + parts_[ghost]];
    if constexpr (kIsGraph) {
      degrees_.resize(owned_);
      pool_.for_each(owned_, [&](VertexId v) {
        degrees_[v] = 0;
        structure_.for_each_edge(v, [&](VertexId, Cost cost) { degrees_[v] += cost; });
      });
    }
  }

  void follow(std::span<const PartId> inbox) override {
    require(length(inbox) == structure_.ghosts && proposers_.empty(), "a part for each ghost");
    Array<Move> moves = std::exchange(confirmed_, {});
    const Array<int> moved = pool_.filter(length(inbox), [&](int i) { return inbox[i] != parts_[owned_ + i]; });
    for (const int i : moved) {
      require(inbox[i] >= 0 && inbox[i] < k_, "parts in range");
      moves.push_back({owned_ + i, parts_[owned_ + i], inbox[i]});
    }
    make(moves);
  }

  std::vector<double> tally() override {
    std::vector<double> sums(Census<double>::size(k_, structure_.dimensions));
    const Census<double> census(sums, k_, structure_.dimensions);
    for (std::size_t i = 0; i < others_.size(); ++i) sums[i] = static_cast<double>(seen(i) - others_[i]);
    // Twice this rank's share of the cost. An edge between two ranks counts half on each.
    TotalCost twice = 2 * pool_.sum(structure_.homes.empty() ? 0 : owned_, [&](VertexId v) {
      return structure_.migration_costs[v] - structure_.home_bonus(v, parts_[v]);
    });
    for (const VertexId v : state_.boundary()) {
      const BestMove& best = state_.best_move(v);
      ++census.supply[parts_[v]];
      ++census.demand[best.target];
      if constexpr (kIsGraph) twice += degrees_[v] - best.internal + structure_.home_bonus(v, parts_[v]);
    }
    if constexpr (!kIsGraph)
      twice += 2 * pool_.sum(structure_.net_count(),
                             [&](NetId e) { return level_.counted[e] * state_.model().net_cost(e); });
    census.twice_cost = static_cast<double>(twice);
    census.work = std::round(state_.model().fanout() * static_cast<double>(state_.work()));
    scanned_ = {sums, {}, {}};
    return sums;
  }

  std::array<double, 4> judge(std::span<const double> before, std::span<const double> total) override {
    const std::vector<double>& own = scanned_.own;
    require(!own.empty() && before.size() == own.size() && total.size() == own.size(), "sums of the last tally");
    for (std::size_t i = 0; i + 2 < own.size(); ++i)
      require(own[i] >= 0 && before[i] >= 0 && before[i] + own[i] <= total[i] && total[i] <= 0x1p53, "sums in range");
    scanned_.before.assign(before.begin(), before.end());
    scanned_.total.assign(total.begin(), total.end());
    const Misfit misfit = misfit_of(total, limits_);
    const Census<const double> sums(total, k_, structure_.dimensions);
    return {misfit.excess, misfit.shortfall, sums.twice_cost / 2, sums.work};
  }

  void confine(bool is_urgent) override {
    require(!scanned_.total.empty(), "a judged tally");
    const Quotas quotas = share_out(scanned_, limits_, is_urgent, mix(context_.seed, ++draws_));
    for (std::size_t i = 0; i < others_.size(); ++i) others_[i] -= seen(i);
    state_.loads().confine(quotas.rooms, quotas.surpluses, quotas.sizes);
    for (std::size_t i = 0; i < others_.size(); ++i) others_[i] += seen(i);
  }

  void propose(double temperature, std::span<int> outbox) override {
    require(outbox.size() == 2 * level_.exports.size(), "room for each proposal");
    Jet<Model>& jet = this->jet();
    proposers_ = jet.propose(temperature);
    pool_.for_each(length(level_.exports), [&](std::size_t i) {
      outbox[2 * i] = jet.proposal(level_.exports[i]).target;
      outbox[2 * i + 1] = jet.proposal(level_.exports[i]).gain;
    });
  }

  /// The moves wait for those of the ghosts, so that all are settled together.
  void move(std::span<const int> inbox, std::span<PartId> outbox) override {
    require(length(inbox) == 2 * std::int64_t{structure_.ghosts}, "a proposal for each ghost");
    const Array<VertexId> proposers = std::exchange(proposers_, {});
    Jet<Model>& jet = this->jet();
    pool_.for_each(structure_.ghosts, [&](std::size_t i) {
      require(inbox[2 * i] >= kNoPart && inbox[2 * i] < k_, "parts in range");
      jet.proposal(owned_ + static_cast<VertexId>(i)) = {inbox[2 * i], inbox[2 * i + 1]};
    });
    jet.confirm(proposers, [&](VertexId v) { return level_.keys[v]; });
    confirmed_ = jet.moves();
    pool_.for_each(length(confirmed_), [&](int i) { parts_[confirmed_[i].vertex] = confirmed_[i].to; });
    publish(outbox);
    pool_.for_each(length(confirmed_), [&](int i) { parts_[confirmed_[i].vertex] = confirmed_[i].from; });
  }

  void rebalance(std::span<PartId> outbox) override {
    check_settled();
    if (owned_ > 0) jet().restore_limits();
    publish(outbox);
  }

  void search(std::span<PartId> outbox) override {
    check_settled();
    if (owned_ > 0) Fm(state_, context_.fork(++draws_)).run();
    publish(outbox);
  }

  void keep() override {
    kept_ = parts_;
    kept_scanned_ = scanned_;
  }
  void revert() override {
    check_settled();
    scanned_ = kept_scanned_;
    make(pool_.collect<Move>(structure_.count, 1 << 16, [&](VertexId v, Array<Move>& list, int) {
      if (kept_[v] != parts_[v]) list.push_back({v, parts_[v], kept_[v]});
    }));
  }

  std::span<const PartId> parts() override { return std::span(kept_).first(owned_); }
  Array<VertexId> boundary() override { return state_.boundary(); }

 private:
  static constexpr bool kIsGraph = std::is_same_v<Model, EdgeCut>;

  /// Its first prices need the quotas.
  Jet<Model>& jet() {
    check_settled();
    return jet_ ? *jet_ : jet_.emplace(state_, rebalancer_, context_);
  }
  void check_settled() const { require(confirmed_.empty() && proposers_.empty(), "the steps of Jet in order"); }

  void make(const Array<Move>& moves) {
    for (const auto [v, from, to] : moves) {
      others_[cells_ + from] -= static_cast<int>(v >= owned_);
      others_[cells_ + to] += static_cast<int>(v >= owned_);
    }
    state_.move_all(moves);
  }

  void publish(std::span<PartId> outbox) {
    require(outbox.size() == level_.exports.size(), "room for each part");
    pool_.for_each(length(outbox), [&](int i) { outbox[i] = parts_[level_.exports[i]]; });
  }

  /// The weights of the parts and then their sizes, as the serial code sees them, up to a constant.
  [[nodiscard]] Weight seen(std::size_t i) const {
    const Loads& loads = state_.loads();
    const auto dimensions = static_cast<std::size_t>(structure_.dimensions);
    return i < cells_ ? -loads.room(static_cast<PartId>(i / dimensions), static_cast<int>(i % dimensions))
                      : loads.size(static_cast<PartId>(i - cells_));
  }

  const RankLevel& level_;
  const typename Model::Structure& structure_;
  const Context context_;
  Pool& pool_;
  const VertexId owned_;
  const Limits limits_;
  const PartId k_;
  const std::size_t cells_;
  Parts parts_;
  Parts kept_;
  State<Model> state_;
  Rebalancer<Model> rebalancer_{state_};
  std::optional<Jet<Model>> jet_;
  std::vector<Weight> others_;  ///< What `seen` has beside the own vertices.
  Array<Cost> degrees_;         ///< The cost of all edges of each own vertex.
  Array<VertexId> proposers_;
  Array<Move> confirmed_;
  Scanned scanned_;
  Scanned kept_scanned_;
  std::uint64_t draws_ = 0;
};

}  // namespace

std::unique_ptr<RankRefiner> RankRefiner::make(const RankLevel& level, Parts parts, const Limits& limits,
                                               const Context& context) {
  require(parts.size() == level.keys.size(), "a part for each vertex");
  require(parts.empty() || (std::ranges::min(parts) >= 0 && std::ranges::max(parts) < limits.k), "parts in range");
  if (std::holds_alternative<Graph>(level.structure))
    return std::make_unique<GhostRefiner<EdgeCut>>(level, std::move(parts), limits, context);
  return std::make_unique<GhostRefiner<NetCut>>(level, std::move(parts), limits, context);
}

}  // namespace kerf
