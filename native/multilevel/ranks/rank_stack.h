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
  struct Seat {
    int rank = 0;
    int ranks = 1;
  };
  RankStack(const RankInput& input, Seat seat, const Settings& settings, Goal goal, Seed seed, Pool& pool);

  void start_clustering(double most_shrink, double least_shrink, std::span<const double> max_weights,
                        std::span<const PartId> homes);
  RankClusterer& clusterer();
  VertexId place_leaders(std::span<const int> answers, std::span<int> places);
  void place_members(std::span<int> places);

  Regrouping::Parcels start_regrouping(std::span<const int> places, VertexId count);
  Regrouping& regrouping();
  Array<Place> push(float bar, int halvings);
  void pop();

  struct Copy {
    Rows rows;
    Array<Cost> costs;
    std::vector<double> weights;
  };
  Copy copy();

  Parts split(std::span<const PartId> parts, std::span<const PartId> firsts, std::span<const double> limits,
              int rounds);

  void start_refinement(std::span<const PartId> parts, PartId k, std::span<const PartId> homes, double price);
  RankRefiner& refiner();

 private:
  /// Ends the step that is under way, and returns the top level.
  RankLevel& idle_top();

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
  Array<VertexId> leaders_;
  std::optional<Regrouping> regrouping_;
  std::unique_ptr<RankRefiner> refiner_;
};

}  // namespace kerf
