// Spends a budget of cycles. Independent runs make a population. Its best is recombined with each of the others, by a
// V-cycle that keeps the cuts of both, and then improved by plain V-cycles. With a time limit the population goes on
// evolving (Andre, Schlag and Schulz, GECCO 2018).
//
// Runs differ in what they make of the coarse levels, and nearly all their cost is on the fine ones. So on a large
// input they share those: the population lives on a coarse level, and only its best is refined to the end.
#include "multilevel/search.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <thread>
#include <vector>

#include "multilevel/coarsening/communities.h"
#include "multilevel/constraints/finisher.h"
#include "multilevel/constraints/spreading.h"
#include "multilevel/cycle.h"
#include "multilevel/initial/core_first.h"
#include "multilevel/models.h"
#include "multilevel/refinement/refine.h"

namespace kerf {
namespace {

template <class Structure>
class Search {
 public:
  /// Without a `finisher`, the search is that of a shared level.
  Search(const Structure& structure, const Limits& limits, const Finisher<Structure>* finisher, const Problem& problem,
         const Context& context, const Progress& progress)
      : structure_(structure),
        problem_(problem),
        settings_(problem.settings),
        context_(context),
        progress_(progress),
        limits_(limits),
        finisher_(finisher) {}

  Parts run() {
    if (problem_.initial.empty()) {
      populate(settings_.v_cycles);
    } else {
      planned_ = std::max(settings_.v_cycles, 1);
      adopt_initial();
    }
    for (int i = 0; i < settings_.v_cycles && has_time(); ++i) improve_best(0);
    retry_while_infeasible();
    if (settings_.time_limit > 0) evolve();
    return std::move(population_[0].parts);
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct Member : Finished {
    /// A shortfall of a thousandth of the total weight is worth 2% of the cost.
    [[nodiscard]] auto rank() const {
      return std::pair(score.violation,
                       cost_with_neighbors(static_cast<double>(score.cost) * (1 + 20 * shortfall), most_neighbors));
    }
  };

  Member finish(Candidate candidate, const Context& context) const {
    return {finisher_ == nullptr || candidate.parts.empty() ? Finished{std::move(candidate)}
                                                            : finisher_->finish(std::move(candidate), context.fork(3))};
  }

  /// A new partition is not worth finishing if the core-first one is far better.
  [[nodiscard]] Cycle<Structure> cycle(const Context& context, Effort effort = Effort::kFull) const {
    return {structure_, limits_, context, cycle_progress_, effort, core_first_ ? core_first_->cost : kNoBar};
  }

  /// Refining gains little on it, so it joins the population only if it is about as good already.
  void add_core_first() {
    std::optional<CoreFirst> core_first = std::exchange(core_first_, std::nullopt);
    if (!core_first || (!population_.empty() && core_first->cost > population_[0].score.cost)) return;
    breed(1, [&](int, const Context& context) {
      Candidate candidate{std::move(core_first->parts), {}};
      candidate.score = refine(structure_, candidate.parts, limits_, context, Effort::kFull);
      return finish(std::move(candidate), context);
    });
  }

  /// Makes the runs and their recombinations. `later` cycles will follow.
  void populate(int later) {
    if (finisher_ != nullptr) core_first_ = fill_core_first(structure_, limits_, context_);
    if (const VertexId shared = shared_level_size(); shared > 0) {
      planned_ = 1 + later;
      populate_through(shared);
      return add_core_first();
    }
    const int runs = settings_.runs;
    const int recombinations = std::min(runs - 1, context_.tuning.search.recombinations);
    planned_ = runs + recombinations + later;
    // Under a time limit the runs come a few at a time, so that it can cut them short.
    const int step = settings_.time_limit > 0 ? context_.pool.size() : runs;
    for (int done = 0; done < runs && (done == 0 || has_time()); done += step) {
      add_runs(std::min(step, runs - done));
    }
    add_core_first();
    for (int i = 1; i <= recombinations && has_time(); ++i) improve_best(std::min(i, length(population_) - 1));
  }

  /// The vertices of the level from which the runs go their own ways, or 0 if they share no level.
  [[nodiscard]] VertexId shared_level_size() const {
    const Tuning& tuning = context_.tuning;
    if (finisher_ == nullptr || settings_.runs == 1 || settings_.time_limit > 0) return 0;
    const int shrink =
        is_regular(structure_, context_.pool) ? tuning.search.regular_shrink : tuning.search.shared_shrink;
    const auto size = std::max<std::int64_t>({structure_.count / shrink, tuning.search.shared_vertices,
                                              std::int64_t{4} * tuning.coarsening.vertices_per_part * limits_.k});
    return 2 * size <= structure_.count ? static_cast<VertexId>(size) : 0;
  }

  void populate_through(VertexId shared) {
    const auto solve = [&](const Structure& level, const Limits& limits, const Progress& progress) {
      const Context context = context_.fork(5);
      Search search(level, limits, nullptr, problem_, context, progress);
      search.populate(0);
      return std::move(search.population_[0].parts);
    };
    // Sharing saves enough for flows, unless it stops early.
    const bool has_flows =
        context_.tuning.search.shared_flows != 0 && shared == structure_.count / context_.tuning.search.shared_shrink;
    breed(1, [&](int, const Context& context) {
      return finish(cycle(context, has_flows ? Effort::kWithFlows : Effort::kFull).delegate(shared, solve), context);
    });
  }

  /// Communities help on most irregular inputs and harm on some, so every other run does without.
  void add_runs(int count) {
    const bool wants_communities = count > 1 || born_ % 2 == 1;
    const Array<int> communities =
        wants_communities ? find_communities(structure_, context_.fork(born_).fork(4)) : Array<int>();
    // Distances and homes speak of final parts, so they cannot be refined while there are fewer.
    const bool needs_all_parts = context_.goal.target != nullptr || !structure_.homes.empty();
    const Scheme scheme = needs_all_parts && settings_.scheme == Scheme::kDeep ? Scheme::kDirect : settings_.scheme;
    const bool others_follow = planned_ > settings_.runs && settings_.time_limit == 0;
    const Effort effort = others_follow ? Effort::kWithoutFlows : Effort::kFull;
    breed(count, [&](int i, const Context& context) {
      const std::span<const int> groups = (born_ + i) % 2 == 1 ? communities : std::span<const int>();
      return finish(cycle(context, effort).partition(scheme, groups), context);
    });
  }

  /// A plain V-cycle if the two are the same.
  Member recombine(int better, int other, const Context& context) {
    const std::span<const PartId> rival = better == other ? std::span<const PartId>() : population_[other].parts;
    return finish(cycle(context).improve(population_[better].parts, rival), context);
  }

  void adopt_initial() {
    Candidate start{Parts(problem_.initial.begin(), problem_.initial.end()), {}};
    const bool is_by_cut = problem_.objective == Objective::kVolume && context_.tuning.search.volume_by_cut != 0;
    start.score = refine(structure_, start.parts, limits_, context_,
                         is_by_cut || context_.goal.target != nullptr ? Effort::kFull : Effort::kMeasure);
    // One that breaks the limits is first repaired on coarse levels, where weight moves in compact pieces.
    if (start.score.violation > 0) start = cycle(context_).improve(start.parts, {});
    population_.push_back(finish(std::move(start), context_));
  }

  void improve_best(int other) {
    breed(1, [&](int, const Context& context) { return recombine(0, other, context); });
  }

  /// Tight limits and contiguity can leave one run stuck where another gets through. Contiguity earns a few
  /// retries beyond the budget, for as long as each comes closer.
  void retry_while_infeasible() {
    if (population_[0].score.violation == 0) return;
    // Beside a vertex that fits no part, every run fails.
    const std::vector<Weight> loads = greatest_loads(limits_);
    if (context_.pool.sum(structure_.count, [&](VertexId v) { return structure_.exceeds(v, loads) ? 1 : 0; }) > 0)
      return;
    constexpr int kWork = 1 << 21;
    const int size = structure_.count + structure_.entry_count() + 1;
    const int paid = std::min(kWork / size, 16);
    const int most = std::max(paid, problem_.contiguous ? std::min(4 * kWork / size, 4) : 0);
    for (int i = 0; i < most && population_[0].score.violation > 0 && has_time(); ++i) {
      const double before = population_[0].score.violation;
      add_runs(1);
      if (i + 1 >= paid && population_[0].score.violation >= before) break;
    }
  }

  /// Three steps in four are new runs in the first half of the time, and three in sixteen after that.
  void evolve() {
    Random random(mix(context_.seed, born_));
    while (has_time() && population_[0].rank() > std::pair(0.0, 0.0)) {
      const int size = length(population_);
      const bool explore =
          structure_.homes.empty() && (size < 2 || random.below(seconds() < settings_.time_limit / 2 ? 4 : 16) < 3);
      if (explore) {
        add_runs(context_.pool.size());
        continue;
      }
      std::vector<std::pair<int, int>> parents(context_.pool.size());
      for (auto& pair : parents)
        pair = std::minmax({std::min(random.below(size), random.below(size)), random.below(size)});
      breed(length(parents),
            [&](int i, const Context& context) { return recombine(parents[i].first, parents[i].second, context); });
    }
  }

  /// Makes `count` members with `make(i, context)`, and keeps the best of old and new, the best first.
  template <class Make>
  void breed(int count, const Make& make) {
    const double start = seconds();
    breeding_ = count;
    std::vector<Member> children(count);
    context_.pool.for_nested_tasks(count,
                                   [&](int i, Pool& pool) { children[i] = make(i, context_.fork(born_ + i, pool)); });
    born_ += count;
    for (Member& child : children) {
      if (child.parts.empty()) continue;
      // Equal ranks nearly always mean the same cuts, and a population of twins cannot improve.
      const auto place = std::ranges::lower_bound(population_, child.rank(), {}, &Member::rank);
      if (place != population_.end() && place->rank() == child.rank()) continue;
      population_.insert(place, std::move(child));
    }
    constexpr int kLargestPopulation = 24;
    population_.resize(std::min(length(population_), kLargestPopulation));
    longest_step_ = std::max(longest_step_, seconds() - start);
  }

  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  [[nodiscard]] bool has_time() const {
    return settings_.time_limit == 0 || seconds() + longest_step_ < settings_.time_limit;
  }

  void report(double of_cycle) {
    if (std::this_thread::get_id() != caller_) return;
    const double share = std::min(breeding_, context_.pool.size());
    const double done =
        settings_.time_limit > 0 ? seconds() / settings_.time_limit : (born_ + share * of_cycle) / planned_;
    if (std::min(done, 1.0) > reported_) progress_(reported_ = std::min(done, 1.0));
  }

  const Structure& structure_;
  const Problem& problem_;
  const Settings& settings_;
  const Context& context_;
  const Progress& progress_;
  const Limits& limits_;
  const Finisher<Structure>* finisher_;
  std::optional<CoreFirst> core_first_;  ///< Until it has had its chance to join the population.
  std::vector<Member> population_;
  int born_ = 0;

  const Clock::time_point start_ = Clock::now();
  double longest_step_ = 0;
  const std::thread::id caller_ = std::this_thread::get_id();
  const Progress cycle_progress_ = [this](double done) { report(done); };
  int planned_ = 1;
  int breeding_ = 1;
  double reported_ = 0;
};

}  // namespace

template <class Structure>
Parts search(const Structure& structure, const Problem& problem, const Context& context, const Progress& progress) {
  const Limits limits = limits_of(problem, structure, context.pool);
  const Finisher finisher(structure, limits, problem, context.pool);
  Parts parts = Search<Structure>(structure, limits, &finisher, problem, context, progress).run();
  const auto is_weightless = [&](VertexId v) { return static_cast<int>(structure.is_weightless(v)); };
  if (problem.initial.empty() && !problem.vertex_weights.empty() &&
      context.pool.sum(structure.count, is_weightless) > 0) {
    const bool singly = !problem.contiguous && !problem.fewest_neighbors && context.goal.target == nullptr;
    spread_weightless(structure, Links(problem, context.pool), limits, parts, singly, context);
  }
  return parts;
}

template Parts search(const Graph&, const Problem&, const Context&, const Progress&);
template Parts search(const Hypergraph&, const Problem&, const Context&, const Progress&);

}  // namespace kerf
