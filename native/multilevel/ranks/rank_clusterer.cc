// The serial clustering, in a few phases with messages between them.
//
// Before a phase, each ghost announces its leader. If this rank does not have that vertex, the first ghost of the
// cluster stands in for it. Within the phase, a vertex may join a ghost as it would join any leader. The leader's rank
// then learns the sum of what all ranks would add, and answers with the share of that which fits. Each request is
// granted with that chance, so the limit on a cluster holds on average. Cost: one hash lookup or two for each ghost.
#include "multilevel/ranks/rank_clusterer.h"

#include <cmath>

#include "multilevel/coarsening/clusterer.h"
#include "multilevel/ranks/parcels.h"

namespace kerf {
namespace {

template <class Structure>
class GhostClusterer final : public RankClusterer, Clusterer<Structure> {
  using Base = Clusterer<Structure>;
  using Base::clusters_, Base::has_members_, Base::pool_, Base::structure_;

 public:
  GhostClusterer(const RankLevel& level, Seat seat, const ClusterRules& rules, const Context& context)
      : Base(std::get<Structure>(level.structure), rules, context),
        exports_(level.exports),
        seat_(seat),
        owned_(structure_.owned()),
        dimensions_(structure_.dimensions),
        labels_(seat.rank, seat.ranks, owned_, structure_.ghosts),
        announced_(level.ghosts.begin(), level.ghosts.end()),
        records_(pool_.filled(structure_.count, kNoRecord)) {
    for (const Place ghost : level.ghosts) labels_(ghost);
    require(labels_.count() == structure_.count, "distinct ghosts");
  }

  void announce(std::span<int> outbox) override {
    const std::size_t width = 2 + dimensions_;
    require(outbox.size() == exports_.size() * width && asked_.empty(), "room for each announcement");
    pool_.for_each(length(exports_), [&](std::size_t i) {
      const VertexId leader = clusters_.nodes[exports_[i]].leader;
      outbox[i * width] = place_of(leader).rank;
      outbox[i * width + 1] = place_of(leader).index;
      for (std::size_t d = 0; d < dimensions_; ++d) outbox[i * width + 2 + d] = std::bit_cast<int>(weight(leader, d));
    });
  }

  Questions join(int phase, int phases, std::span<const int> inbox) override {
    require(phase == phase_++ && phase < phases && phases <= Base::kRounds && asked_.empty(), "the phases in order");
    follow_ghosts(inbox);
    this->play_rounds(phase * Base::kRounds / phases, (phase + 1) * Base::kRounds / phases);
    asking_ = pool_.filter(owned_,
                           [&](VertexId v) { return (clusters_.nodes[v].leader >= owned_) & (has_members_[v] == 0); });
    Questions requests = ask_leaders(1 + dimensions_);
    for (const VertexId v : asking_) {
      int* const sums = &requests.words[records_[clusters_.nodes[v].leader] * (1 + dimensions_) + 1];
      for (std::size_t d = 0; d < dimensions_; ++d)
        sums[d] = std::bit_cast<int>(std::bit_cast<float>(sums[d]) + weight(v, d));
    }
    return requests;
  }

  void grant(std::span<int> requests) override {
    const std::size_t width = 1 + dimensions_;
    require(requests.size() % width == 0, "whole requests");
    // Several ranks may ask for one vertex. The sums are laid out like the requests, with the share in first place.
    Array<float> sums;
    Array<VertexId> leaders;
    for (std::size_t at = 0; at < requests.size(); at += width) {
      const VertexId v = labels_({seat_.rank, requests[at]});
      if (records_[v] == kNoRecord) {
        records_[v] = length(leaders);
        leaders.push_back(v);
        sums.resize(sums.size() + width, 0);
      }
      for (std::size_t j = 1; j < width; ++j) sums[records_[v] * width + j] += std::bit_cast<float>(requests[at + j]);
    }
    pool_.for_each(length(leaders), [&](std::size_t i) { sums[i * width] = admit(leaders[i], &sums[i * width + 1]); });
    pool_.for_each(static_cast<int>(requests.size() / width), [&](std::size_t i) {
      const VertexId v = requests[i * width];
      requests[i * width] = std::bit_cast<int>(sums[records_[v] * width]);
      for (std::size_t d = 0; d < dimensions_; ++d) requests[i * width + 1 + d] = std::bit_cast<int>(weight(v, d));
    });
    pool_.for_each(length(leaders), [&](int i) { records_[leaders[i]] = kNoRecord; });
  }

  void hear(std::span<const int> answers) override {
    const std::size_t width = 1 + dimensions_;
    require(answers.size() == asked_.size() * width && numbers_.empty(), "an answer to each request");
    this->count_ += static_cast<int>(pool_.sum(length(asking_), [&](int i) {
      const VertexId v = asking_[i];
      const auto share = std::bit_cast<float>(answers[records_[clusters_.nodes[v].leader] * width]);
      const bool is_granted = static_cast<float>(mix(this->context_.seed, v) >> 40) * 0x1p-24F < share;
      has_members_[v] = static_cast<std::uint8_t>(is_granted);  // It then asks no more.
      if (!is_granted) clusters_.nodes[v].leader = v;
      return static_cast<int>(!is_granted);
    }));
    pool_.for_each(length(asked_), [&](std::size_t i) {
      records_[asked_[i]] = kNoRecord;
      for (std::size_t d = 0; d < dimensions_; ++d)
        weight(asked_[i], d) = std::bit_cast<float>(answers[i * width + 1 + d]);
    });
    asked_.clear();
    asking_.clear();
  }

  Questions number(VertexId& clusters) override {
    require(std::exchange(phase_, -1) >= 0 && asked_.empty(), "the phases in order");
    this->merge_strangers();
    numbers_ = this->labels();
    const Array<VertexId> leaders = pool_.filter(owned_, [&](VertexId v) { return clusters_.nodes[v].leader == v; });
    clusters = length(leaders);
    pool_.for_each(clusters, [&](VertexId cluster) { numbers_[leaders[cluster]] = cluster; });
    asking_ = pool_.filter(owned_, [&](VertexId v) { return clusters_.nodes[v].leader >= owned_; });
    return ask_leaders(1);
  }

  void look_up(std::span<int> leaders) override {
    require(phase_ == -1, "the phases in order");
    pool_.for_each(length(leaders), [&](int i) { leaders[i] = numbers_[labels_({seat_.rank, leaders[i]})]; });
  }

  Array<Place> places(std::span<const int> answers) override {
    require(phase_ == -1 && answers.size() == asked_.size(), "an answer for each leader");
    Array<Place> places(structure_.count);
    pool_.for_each(owned_, [&](VertexId v) {
      const VertexId leader = clusters_.nodes[v].leader;
      places[v] = {place_of(leader).rank, leader < owned_ ? numbers_[leader] : answers[records_[leader]]};
    });
    return places;
  }

 private:
  static constexpr int kNoRecord = -1;

  float& weight(VertexId v, std::size_t d) { return clusters_.weight(v, static_cast<int>(d)); }
  /// That of the vertex that `leader` is, or stands in for.
  [[nodiscard]] Place place_of(VertexId leader) const {
    return leader < owned_ ? Place{seat_.rank, leader} : announced_[leader - owned_];
  }

  void follow_ghosts(std::span<const int> inbox) {
    const std::size_t width = 2 + dimensions_;
    require(inbox.size() == structure_.ghosts * width, "an announcement of each ghost");
    const auto leader_in = [&](std::size_t i) { return Place{inbox[i * width], inbox[i * width + 1]}; };
    const auto has_moved = [&](int i) { return leader_in(i).packed() != announced_[i].packed(); };
    for (const int i : pool_.filter(structure_.ghosts, has_moved)) {
      const VertexId label = labels_(announced_[i] = leader_in(i));
      if (label == structure_.count + length(stand_ins_)) stand_ins_.push_back(owned_ + i);
      clusters_.nodes[owned_ + i].leader = label < structure_.count ? label : stand_ins_[label - structure_.count];
    }
    // Clusters only grow, and this rank may have later news than a member has.
    pool_.for_each(structure_.ghosts, [&](int i) {
      for (std::size_t d = 0; d < dimensions_; ++d)
        weight(owned_ + i, d) = std::max(weight(owned_ + i, d), std::bit_cast<float>(inbox[i * width + 2 + d]));
    });
  }

  /// A record for each leader of those in `asking_`, which begins with the leader's index.
  Questions ask_leaders(std::size_t width) {
    Array<VertexId> leaders;
    for (const VertexId v : asking_) {
      if (std::exchange(records_[clusters_.nodes[v].leader], 0) == kNoRecord)
        leaders.push_back(clusters_.nodes[v].leader);
    }
    const Rows by_rank = sort_into_rows(seat_.ranks, length(leaders), length(leaders), pool_,
                                        [&](int i, const auto& put) { put(place_of(leaders[i]).rank, leaders[i]); });
    asked_.assign(by_rank.entries(), by_rank.entries() + by_rank.total());
    Questions questions{Array<int>(asked_.size() * width, 0), {}};
    for (int rank = 0; rank < seat_.ranks; ++rank) questions.counts.push_back(by_rank.width(rank));
    pool_.for_each(length(asked_), [&](int i) {
      records_[asked_[i]] = i;
      questions.words[i * width] = place_of(asked_[i]).index;
    });
    return questions;
  }

  /// Adds to the cluster of `v` the share of `asked` that fits, and returns that share.
  float admit(VertexId v, const float* asked) {
    if (clusters_.nodes[v].leader != v) return 0;
    float share = 1;
    for (std::size_t d = 0; d < dimensions_; ++d) {
      const float room = std::max(this->scales_[d].limit - weight(v, d), 0.0F);
      if (asked[d] > room) share = std::min(share, room / asked[d]);
    }
    if (share > 0) has_members_[v] = 1;
    for (std::size_t d = 0; d < dimensions_; ++d) weight(v, d) += share * asked[d];
    return share;
  }

  std::span<const VertexId> exports_;
  Seat seat_;
  VertexId owned_;
  std::size_t dimensions_;
  int phase_ = 0;
  Labels labels_;
  Array<Place> announced_;     ///< The leader of each ghost.
  Array<VertexId> stand_ins_;  ///< For each label after those of the ghosts.
  Array<VertexId> asking_;     ///< The vertices that await an answer,
  Array<VertexId> asked_;      ///< and the leaders that it will come from.
  Array<int> records_;         ///< Where each leader is in the messages at hand.
  Array<VertexId> numbers_;    ///< The cluster of each own leader.
};

}  // namespace

std::unique_ptr<RankClusterer> RankClusterer::make(const RankLevel& level, Seat seat, const ClusterRules& rules,
                                                   const Context& context) {
  if (std::holds_alternative<Graph>(level.structure))
    return std::make_unique<GhostClusterer<Graph>>(level, seat, rules, context);
  return std::make_unique<GhostClusterer<Hypergraph>>(level, seat, rules, context);
}

}  // namespace kerf
