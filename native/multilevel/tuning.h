// The engine's knobs at their standard values. Made from lib/backend/tuning.ts by `npm run generate`. Do not edit.
// `for_each` calls `visit(name, phase)` for each phase, and `visit(name, knob, least)` for each knob of one.
// clang-format off
#pragma once

namespace kerf {

struct CoarseningTuning {
  int vertices_per_part = 100;  ///< The coarsest level keeps this many vertices for each part.
  int coarsest_shrink = 40;  ///< It also keeps one vertex in this many, up to a cap. Bisections coarsen further.
  double cluster_weight = 3;  ///< The most that a cluster may weigh, in mean vertices of the coarsest level.
  double least_shrink = 1.5;  ///< A level that shrinks by less also merges vertices that are two hops apart.
  double most_shrink = 3.5;  ///< No level shrinks by more.
  int random_ratings = 0;  ///< If 1, a vertex joins a neighbour at random.

  void for_each(const auto& visit) {
    visit("verticesPerPart", vertices_per_part, 1); visit("coarsestShrink", coarsest_shrink, 1);
    visit("clusterWeight", cluster_weight, 0); visit("leastShrink", least_shrink, 1);
    visit("mostShrink", most_shrink, 1); visit("randomRatings", random_ratings, 0);
  }
};

struct SparsificationTuning {
  double entry_share = 0.8;  ///< Each level's limit on its entries is this share of the limit of the level before.
  int least_entries = 500000;  ///< The limit does not fall below this, if the level has the vertices for so many.

  void for_each(const auto& visit) {
    visit("entryShare", entry_share, 0); visit("leastEntries", least_entries, 0);
  }
};

struct InitialTuning {
  int most_attempts = 6;  ///< Multilevel bisections in a round of splitting, shared between the blocks.
  int least_attempts = 2;  ///< Each block gets at least this many of them.
  double most_shrink = 2;  ///< No level of a bisection shrinks by more. They are small, so many cost little.
  int coarsest_size = 48;  ///< A bisection coarsens to this many vertices.
  double cluster_weight = 2;  ///< Its clusters weigh up to this many mean vertices of that level, or half as many.
  int portfolio_tries = 4;  ///< Flat bisections of that level.
  int random_starts = 0;  ///< If 1, they all start at random.
  int fm_passes = 3;  ///< Two-way FM passes on each level.

  void for_each(const auto& visit) {
    visit("mostAttempts", most_attempts, 1); visit("leastAttempts", least_attempts, 1);
    visit("mostShrink", most_shrink, 1); visit("coarsestSize", coarsest_size, 1);
    visit("clusterWeight", cluster_weight, 0); visit("portfolioTries", portfolio_tries, 1);
    visit("randomStarts", random_starts, 0); visit("fmPasses", fm_passes, 0);
  }
};

struct RefinementTuning {
  double level_growth = 1.25;  ///< A level needs this many times the entries of the last one refined, or is skipped.
  double gain_per_pass = 0.0002;  ///< The share of the cost that a refiner must gain for each pass over a level.
  double cheap_boundary = 0.06;  ///< A boundary with less than this share of the input's entries is refined for longer.
  double flow_boundary = 0.06;  ///< If it has less than this share too, it gets flows in any case.

  void for_each(const auto& visit) {
    visit("levelGrowth", level_growth, 0); visit("gainPerPass", gain_per_pass, 0);
    visit("cheapBoundary", cheap_boundary, 0); visit("flowBoundary", flow_boundary, 0);
  }
};

struct JetTuning {
  int rounds = 1;  ///< Rounds on each level, at falling temperatures.
  double temperature = 0.45;  ///< The temperature of the first round.
  double coarse_temperature = 0;  ///< Its least on a coarse level, where a hot round can leave a poor basin cheaply.
  int patience = 4;  ///< Steps without a real gain that end a round.
  double tolerance = 0.002;  ///< The share of the cost that counts as a real gain.
  double work = 16;  ///< Passes over the level without a real gain that end a round too.

  void for_each(const auto& visit) {
    visit("rounds", rounds, 0); visit("temperature", temperature, 0); visit("coarseTemperature", coarse_temperature, 0);
    visit("patience", patience, 0); visit("tolerance", tolerance, 0); visit("work", work, 0);
  }
};

struct FmTuning {
  int rounds = 4;  ///< The most rounds on each level.
  double tolerance = 0.001;  ///< A round that gains, or is set to gain, less than this share of the cost is the last.
  int seeds = 8;  ///< The vertices from which one search starts.
  double seed_loss = 1;  ///< A seed's best move loses at most this share of its affinity to its own part.
  int most_steps = 100;  ///< Moves without a gain that a search never exceeds.
  double work = 16;  ///< The most passes over the level that a round may cost.

  void for_each(const auto& visit) {
    visit("rounds", rounds, 0); visit("tolerance", tolerance, 0); visit("seeds", seeds, 1);
    visit("seedLoss", seed_loss, 0); visit("mostSteps", most_steps, 0); visit("work", work, 0);
  }
};

struct FlowsTuning {
  int rounds = 0;  ///< The most rounds over the pairs of parts on each level.
  double region = 0.1;  ///< The share of a part's vertices that may change sides.
  int depth = 2;  ///< How many steps behind the boundary that region reaches.
  double piercing = 0.25;  ///< The share of its missing weight that a side takes in one piercing step.
  double work = 8;  ///< Passes over the level without a real gain that end a round.

  void for_each(const auto& visit) {
    visit("rounds", rounds, 0); visit("region", region, 0); visit("depth", depth, 0);
    visit("piercing", piercing, 0); visit("work", work, 0);
  }
};

struct SearchTuning {
  int recombinations = 1;  ///< How many of the other runs the best one is recombined with.
  double spare_work = 0;  ///< A small bisection gets as many runs as read this many entries, and more parts get fewer.
  int shared_shrink = 5;  ///< Runs share the levels down to one vertex in this many.
  int regular_shrink = 12;  ///< The same for a graph whose degrees are alike, where no level loses much.
  int shared_vertices = 40000;  ///< They share no level with fewer vertices than this.
  int shared_flows = 0;  ///< If 1, the shared levels get flows, provided that they shrink as far as they may.
  int volume_by_cut = 0;  ///< If 1, the communication volume is minimised by refining a partition with a small cut.

  void for_each(const auto& visit) {
    visit("recombinations", recombinations, 0); visit("spareWork", spare_work, 0);
    visit("sharedShrink", shared_shrink, 1); visit("regularShrink", regular_shrink, 1);
    visit("sharedVertices", shared_vertices, 1); visit("sharedFlows", shared_flows, 0);
    visit("volumeByCut", volume_by_cut, 0);
  }
};

struct Tuning {
  CoarseningTuning coarsening = {};
  SparsificationTuning sparsification = {};
  InitialTuning initial = {};
  RefinementTuning refinement = {};
  JetTuning jet = {};
  FmTuning fm = {};
  FlowsTuning flows = {};
  SearchTuning search = {};

  void for_each(const auto& visit) {
    visit("coarsening", coarsening); visit("sparsification", sparsification);
    visit("initial", initial); visit("refinement", refinement); visit("jet", jet);
    visit("fm", fm); visit("flows", flows); visit("search", search);
  }
};

}  // namespace kerf
