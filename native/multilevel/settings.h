#pragma once

#include <cstdint>

namespace kerf {

enum class Scheme : std::uint8_t { kDirect, kRecursive, kDeep };

/// The engine's knobs. Their values come from the presets in lib/partition/presets.ts.
struct Tuning {
  // Coarsening
  int vertices_per_part = 0;        ///< The coarsest level keeps this many vertices for each part,
  int shared_shrink = 0;            ///< and one in this many, up to a cap. Each bisection coarsens further for itself.
  double cluster_weight = 0;        ///< The most that a cluster may weigh, in mean vertices of the coarsest level.
  double least_shrink = 0;          ///< A level that shrinks by less also merges vertices that are two hops apart.
  double most_shrink = 0;           ///< No level shrinks by more.
  double weight_penalty = 0;        ///< How much a vertex prefers a light cluster.
  int random_ratings = 0;           ///< If 1, a vertex joins a neighbour at random.
  double thinned_share = 0;         ///< Each level may have this share of the entries that the one before might,
  int thinned_volume = 0;           ///< or this many if it has the vertices for them. Beyond that it is thinned.
  double community_resolution = 0;  ///< If not 0, every other run clusters within communities. More makes them smaller.

  // Initial partitioning
  int most_attempts = 0;         ///< Multilevel bisections in a round of splitting, shared between the blocks,
  int least_attempts = 0;        ///< but at least this many for each.
  double split_slack = 0;        ///< The slack that a bisection may use, in even shares of what is left.
  int bisection_size = 0;        ///< A bisection coarsens to this many vertices.
  double bisection_cluster = 0;  ///< Its clusters weigh up to this many mean vertices of that level.
  int portfolio_tries = 0;       ///< Flat bisections of that level.
  int random_starts = 0;         ///< If 1, they all start at random.
  int bisection_passes = 0;      ///< Two-way FM passes on each level.
  int bisection_patience = 0;    ///< Moves without a gain that end one.

  // Refinement
  double refined_growth = 0;  ///< A level needs this many times the entries of the last one refined, or is skipped.
  double pass_price = 0;      ///< The share of the cost that a refiner must gain for the work of one pass over a level.
  double cheap_boundary = 0;  ///< A boundary with less than this share of the input's entries is refined for longer,
  double flow_boundary = 0;   ///< and one with less than this gets flows in any case.

  // Jet
  int jet_rounds = 0;          ///< Runs on each level, at falling temperatures.
  double jet_temperature = 0;  ///< That of the first.
  int jet_patience = 0;        ///< Steps without a real gain that end a run.
  double jet_tolerance = 0;    ///< The share of the cost that counts as a real gain.
  double jet_work = 0;         ///< Passes over the level without a real gain that end a run too.

  // FM
  int fm_rounds = 0;        ///< The most rounds on each level.
  double fm_tolerance = 0;  ///< A round that gains, or is set to gain, less than this share of the cost is the last.
  int fm_seeds = 0;         ///< Seeds of one search.
  double fm_seed_loss = 0;  ///< A seed's best move loses at most this share of its affinity to its own part.
  int fm_least_steps = 0;   ///< Moves without a gain that a search always tries,
  int fm_most_steps = 0;    ///< and that it never exceeds.
  double fm_alpha = 0;      ///< Between them, how far it may fall, in variances.
  double fm_work = 0;       ///< The most passes over the level that a round may cost.
  int fm_batches = 0;       ///< The batches of searches that a round is cut into.

  // Flows
  int flow_rounds = 0;     ///< The most rounds over the pairs of parts on each level.
  double flow_region = 0;  ///< The share of a part that may change sides,
  int flow_depth = 0;      ///< up to this many steps behind the boundary.
  double flow_stride = 0;  ///< The share of the missing weight that a side claims at once.
  double flow_work = 0;    ///< Passes over the level without a real gain that end a round.

  // Search
  int recombinations = 0;   ///< How many of the other runs the best one is recombined with.
  int run_shrink = 0;       ///< Runs share the levels down to one in this many vertices,
  int run_vertices = 0;     ///< but none with fewer than these.
  int run_flow_rounds = 0;  ///< Rounds of flows on the shared levels, if those go all the way to `run_shrink`.
  int volume_by_cut = 0;    ///< If 1, the volume is minimised by refining a partition with a small cut.

  /// Calls `visit(name, knob, least)` for each knob, which is an `int&` or a `double&`.
  template <class Visit>
  void for_each(const Visit& visit) {
    visit("verticesPerPart", vertices_per_part, 1);
    visit("sharedShrink", shared_shrink, 1);
    visit("clusterWeight", cluster_weight, 0);
    visit("leastShrink", least_shrink, 1);
    visit("mostShrink", most_shrink, 1);
    visit("weightPenalty", weight_penalty, 0);
    visit("randomRatings", random_ratings, 0);
    visit("thinnedShare", thinned_share, 0);
    visit("thinnedVolume", thinned_volume, 0);
    visit("communityResolution", community_resolution, 0);
    visit("mostAttempts", most_attempts, 1);
    visit("leastAttempts", least_attempts, 1);
    visit("splitSlack", split_slack, 0);
    visit("bisectionSize", bisection_size, 1);
    visit("bisectionCluster", bisection_cluster, 0);
    visit("portfolioTries", portfolio_tries, 1);
    visit("randomStarts", random_starts, 0);
    visit("bisectionPasses", bisection_passes, 0);
    visit("bisectionPatience", bisection_patience, 0);
    visit("jetRounds", jet_rounds, 0);
    visit("jetTemperature", jet_temperature, 0);
    visit("jetPatience", jet_patience, 0);
    visit("jetTolerance", jet_tolerance, 0);
    visit("jetWork", jet_work, 0);
    visit("passPrice", pass_price, 0);
    visit("cheapBoundary", cheap_boundary, 0);
    visit("flowBoundary", flow_boundary, 0);
    visit("refinedGrowth", refined_growth, 0);
    visit("fmRounds", fm_rounds, 0);
    visit("fmTolerance", fm_tolerance, 0);
    visit("fmSeeds", fm_seeds, 1);
    visit("fmSeedLoss", fm_seed_loss, 0);
    visit("fmLeastSteps", fm_least_steps, 0);
    visit("fmMostSteps", fm_most_steps, 0);
    visit("fmAlpha", fm_alpha, 0);
    visit("fmWork", fm_work, 0);
    visit("fmBatches", fm_batches, 1);
    visit("flowRounds", flow_rounds, 0);
    visit("flowRegion", flow_region, 0);
    visit("flowDepth", flow_depth, 0);
    visit("flowStride", flow_stride, 0);
    visit("runShrink", run_shrink, 1);
    visit("runFlowRounds", run_flow_rounds, 0);
    visit("runVertices", run_vertices, 1);
    visit("flowWork", flow_work, 0);
    visit("volumeByCut", volume_by_cut, 0);
    visit("recombinations", recombinations, 0);
  }
};

/// How hard to search. Mirrors `Settings` in lib/backend/problem.ts.
struct Settings {
  Scheme scheme = Scheme::kDirect;
  int runs = 1;
  int v_cycles = 0;
  double time_limit = 0;
  Tuning tuning;
};

}  // namespace kerf
