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
  GhostClusterer(const Structure& structure, std::span<const VertexId> exports, const ClusterRules& rules,
                 const Context& context)
      : Base(structure, rules, context),
        exports_(exports),
        shares_(structure.owned()),
        asked_(structure.owned() * width()) {}

  void answer(std::span<const int> requests, std::span<int> answers) override {
    check_size(requests.size(), length(exports_));
    check_size(answers.size(), length(exports_));
    // Several ranks may ask for one vertex, so their requests are added up in order.
    const Array<int> asking = pool_.filter(length(exports_), [&](int i) { return requests[i * width()] != 0; });
    for (const VertexId v : exports_) shares_[v] = 0;
    for (const int i : asking) std::fill_n(&asked_[exports_[i] * width()], width(), 0);
    for (const int i : asking) {
      for (std::size_t j = 0; j < width(); ++j)
        asked_[exports_[i] * width() + j] += std::bit_cast<float>(requests[i * width() + j]);
    }
    for (const int i : asking) {
      if (std::exchange(asked_[exports_[i] * width()], 0) != 0) admit(exports_[i]);
    }
    pool_.for_each(length(exports_), [&](int i) {
      const VertexId v = exports_[i];
      answers[i * width()] = std::bit_cast<int>(shares_[v]);
      for (int d = 0; d < structure_.dimensions; ++d)
        answers[i * width() + 1 + d] =
            std::bit_cast<int>(clusters_.nodes[v].leader == v ? clusters_.weight(v, d) : INFINITY);
    });
  }

  void join(int phase, int phases, std::span<const int> answers, std::span<int> requests) override {
    require(phase == phase_++ && phase < phases && phases <= Base::kRounds, "the phases in order");
    check_size(requests.size(), structure_.ghosts);
    hear(answers);
    this->play_rounds(phase * Base::kRounds / phases, (phase + 1) * Base::kRounds / phases);
    asking_ = pool_.filter(structure_.owned(), [&](VertexId v) {
      return (clusters_.nodes[v].leader >= structure_.owned()) & (this->has_members_[v] == 0);
    });
    std::ranges::fill(requests, 0);
    for (const VertexId v : asking_) {
      int* const asked = &requests[record_of(clusters_.nodes[v].leader)];
      for (int d = -1; d < structure_.dimensions; ++d)
        asked[1 + d] = std::bit_cast<int>(std::bit_cast<float>(asked[1 + d]) + (d < 0 ? 1 : clusters_.weight(v, d)));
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
  [[nodiscard]] std::size_t record_of(VertexId ghost) const { return (ghost - structure_.owned()) * width(); }
  void check_size(std::size_t size, int records) const { require(size == records * width(), "whole messages"); }

  /// Finds the share of what was asked of `v` that fits into its cluster.
  void admit(VertexId v) {
    if (clusters_.nodes[v].leader != v) return;
    const float* const asked = &asked_[v * width() + 1];
    float& share = shares_[v] = 1;
    for (int d = 0; d < structure_.dimensions; ++d) {
      const float room = std::max(this->scales_[d].limit - clusters_.weight(v, d), 0.0F);
      if (asked[d] > room) share = std::min(share, room / asked[d]);
    }
    if (share > 0) this->has_members_[v] = 1;
    for (int d = 0; d < structure_.dimensions; ++d) clusters_.weight(v, d) += share * asked[d];
  }

  void hear(std::span<const int> answers) {
    check_size(answers.size(), structure_.ghosts);
    for (const VertexId v : std::exchange(asking_, {})) {
      const auto share = std::bit_cast<float>(answers[record_of(clusters_.nodes[v].leader)]);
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
        clusters_.weight(ghost, d) = std::bit_cast<float>(answers[record_of(ghost) + 1 + d]);
    });
  }

  std::span<const VertexId> exports_;
  Array<float> shares_;
  Array<float> asked_;
  int phase_ = 0;
  Array<VertexId> asking_;  ///< Those that have joined a ghost, and await its answer.
};

}  // namespace

std::unique_ptr<RankClusterer> RankClusterer::make(const RankLevel& level, const ClusterRules& rules,
                                                   const Context& context) {
  return std::visit(
      [&]<class Structure>(const Structure& structure) -> std::unique_ptr<RankClusterer> {
        return std::make_unique<GhostClusterer<Structure>>(structure, level.exports, rules, context);
      },
      level.structure);
}

}  // namespace kerf
