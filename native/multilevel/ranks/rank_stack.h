#pragma once

#include <deque>
#include <memory>

#include "multilevel/ranks/rank_clusterer.h"
#include "multilevel/ranks/regrouping.h"
#include "multilevel/refinement/rank_refiner.h"

namespace kerf {

/// One rank's levels of a multilevel cycle, and the step that is under way on the top one. Starting a step ends the one
/// before. lib/backend/ranks.ts describes them. All that it is handed is checked.
class RankStack {
 public:
  RankStack(const RankInput& input, Seat seat, const Settings& settings, Goal goal, Seed seed, Pool& pool);

  [[nodiscard]] Seat seat() const { return seat_; }
  std::span<const Place> ghosts() { return levels_.back().ghosts; }
  void link(std::span<const VertexId> exports);

  void start_clustering(double most_shrink, double least_shrink, std::span<const double> max_weights,
                        std::span<const PartId> homes);
  RankClusterer& clusterer();
  void place_clusters(std::span<const int> answers, std::span<int> outbox);
  void place(std::span<const int> places, std::span<int> outbox);

  Regrouping::Parcels start_regrouping(std::span<const int> inbox, VertexId count);
  Regrouping& regrouping();
  void push(float threshold, int halvings);
  void pop();

  struct Copy {
    Rows rows;
    Array<Cost> costs;
    std::vector<double> weights;
  };
  Copy copy();

  Parts split(std::span<const PartId> parts, std::span<const PartId> firsts, std::span<const double> limits,
              int rounds);

  void start_refinement(std::span<const PartId> parts, std::span<const PartId> inbox, PartId k,
                        std::span<const double> bounds, std::span<const PartId> homes, double price);
  RankRefiner& refiner();

 private:
  /// Ends the step that is under way, and returns the top level.
  RankLevel& idle_top();
  void write_places(std::span<int> outbox);

  Seat seat_;
  Tuning tuning_;
  Context context_;
  std::deque<RankLevel> levels_;
  bool has_loose_nets_;  ///< Whether the nets are still on the ranks that gave them.
  std::uint64_t steps_ = 0;

  Array<int> groups_;
  ClusterRules rules_;
  std::optional<Context> step_context_;
  std::unique_ptr<RankClusterer> clusterer_;
  Array<Place> places_;  ///< Those of the vertices and the ghosts on the next level.
  std::optional<Regrouping> regrouping_;
  std::unique_ptr<RankRefiner> refiner_;
};

}  // namespace kerf
