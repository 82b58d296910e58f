// The serial clustering, in a few phases with messages between them. Within a phase, a vertex may join a ghost as it
// would join any leader. The ghost's rank then learns the sum of what all ranks would add to it, and answers with the
// share of that which fits. Each request is granted with that chance, so the limit on a cluster holds on average. A
// vertex that has joined a cluster takes no members from other ranks, so each leader is known where its members are.
#include "multilevel/ranks/rank_clusterer.h"

#include <cmath>

#include "multilevel/coarsening/clusterer.h"

namespace kerf {
namespace {

template <class Structure>
class GhostClusterer final : public RankClusterer, Clusterer<Structure> {
  using Base = Clusterer<Structure>;
  using Base::clusters_, Base::pool_, Base::structure_;

 public:
  using Base::Base;

  void answer(std::span<double> requests, std::span<int> answers) override {
    check_size(requests.size());
    check_size(answers.size());
    pool_.for_each(structure_.owned(), [&](VertexId v) {
      const std::span<double> asked = requests.subspan(v * width(), width());
      const bool leads = clusters_.nodes[v].leader == v;
      float share = leads && asked[0] > 0 ? 1 : 0;
      for (int d = 0; d < structure_.dimensions && share > 0; ++d) {
        const float room = std::max(this->scales_[d].limit - clusters_.weight(v, d), 0.0F);
        if (asked[1 + d] > room) share = std::min(share, room / static_cast<float>(asked[1 + d]));
      }
      if (share > 0) this->has_members_[v] = 1;
      answers[v * width()] = std::bit_cast<int>(share);
      for (int d = 0; d < structure_.dimensions; ++d) {
        if (share > 0) clusters_.weight(v, d) += share * static_cast<float>(asked[1 + d]);
        answers[v * width() + 1 + d] = std::bit_cast<int>(leads ? clusters_.weight(v, d) : INFINITY);
      }
      if (asked[0] != 0) std::ranges::fill(asked, 0);
    });
  }

  void join(int phase, int phases, std::span<const int> answers, std::span<double> requests) override {
    require(phase == phase_++ && phase < phases && phases <= Base::kRounds, "the phases in order");
    check_size(requests.size());
    hear(answers);
    this->play_rounds(phase * Base::kRounds / phases, (phase + 1) * Base::kRounds / phases);
    asking_ = pool_.filter(structure_.owned(), [&](VertexId v) {
      return clusters_.nodes[v].leader >= structure_.owned() && this->has_members_[v] == 0;
    });
    std::ranges::fill(requests.subspan(structure_.owned() * width()), 0);
    for (const VertexId v : asking_) {
      double* const asked = &requests[clusters_.nodes[v].leader * width()];
      ++asked[0];
      for (int d = 0; d < structure_.dimensions; ++d) asked[1 + d] += clusters_.weight(v, d);
    }
  }

  Array<VertexId> leaders(std::span<const int> answers) override {
    hear(answers);
    Array<VertexId> leaders = this->finish();
    leaders.resize(structure_.owned());
    return leaders;
  }

 private:
  [[nodiscard]] std::size_t width() const { return structure_.dimensions + std::size_t{1}; }
  void check_size(std::size_t size) const { require(size == structure_.count * width(), "a record for each vertex"); }

  void hear(std::span<const int> answers) {
    check_size(answers.size());
    for (const VertexId v : std::exchange(asking_, {})) {
      const auto share = std::bit_cast<float>(answers[clusters_.nodes[v].leader * width()]);
      if (static_cast<float>(mix(this->context_.seed, v) >> 40) * 0x1p-24F < share) {
        this->has_members_[v] = 1;  // It asks no more.
      } else {
        clusters_.nodes[v].leader = v;
        ++this->count_;
      }
    }
    pool_.for_each(structure_.ghosts, [&](int i) {
      const VertexId ghost = structure_.owned() + i;
      for (int d = 0; d < structure_.dimensions; ++d)
        clusters_.weight(ghost, d) = std::bit_cast<float>(answers[ghost * width() + 1 + d]);
    });
  }

  int phase_ = 0;
  Array<VertexId> asking_;  ///< Those that have joined a ghost, and await its answer.
};

}  // namespace

std::unique_ptr<RankClusterer> RankClusterer::make(const RankLevel& level, const ClusterRules& rules,
                                                   const Context& context) {
  return std::visit(
      [&]<class Structure>(const Structure& structure) -> std::unique_ptr<RankClusterer> {
        return std::make_unique<GhostClusterer<Structure>>(structure, rules, context);
      },
      level.structure);
}

}  // namespace kerf
