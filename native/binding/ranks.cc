// The addon's half of lib/backend/ranks.ts. The steps take only numbers and typed arrays, and make their results last,
// so no JavaScript runs while they hold an array's memory.
#include <array>
#include <memory>

#include "binding/conversion.h"
#include "binding/features.h"
#include "multilevel/ranks/rank_stack.h"

namespace kerf {
namespace {

/// A stack of levels, with the memory and the threads that it keeps between steps.
struct RankResources {
  explicit RankResources(int threads) : pool(threads) {}
  RankResources(const RankResources&) = delete;
  RankResources& operator=(const RankResources&) = delete;
  ~RankResources() {
    const Arena::Scope scope(&arena);
    stack.reset();
  }

  Arena arena;
  Pool pool;
  std::unique_ptr<RankStack> stack;
};

class Step {
 public:
  explicit Step(const Napi::CallbackInfo& info) : info_(info) {}

  [[nodiscard]] std::span<int> ids(int i) const { return span_of<int>(info_[i], "an argument"); }
  [[nodiscard]] std::span<double> numbers(int i) const { return span_of<double>(info_[i], "an argument"); }
  [[nodiscard]] double number(int i) const {
    const double found = info_[i].IsNumber() ? info_[i].As<Napi::Number>().DoubleValue() : NAN;
    if (!(found >= 0 && std::isfinite(found))) refuse("an argument", "a number from 0 on");
    return found;
  }
  [[nodiscard]] int count(int i) const {
    if (number(i) > INT32_MAX) refuse("an argument", "a count");
    return static_cast<int>(number(i));
  }

  /// Adds to the list of results. After that, the step must not use its arguments.
  void give(double number) { results_.Set(results_.Length(), number); }
  void give(std::span<const int> ids) { give_array(ids); }
  void give(std::span<const double> numbers) { give_array(numbers); }
  void give(const RankClusterer::Questions& questions) {
    give(questions.words);
    give(questions.counts);
  }
  [[nodiscard]] Napi::Value results() const { return results_; }

 private:
  template <class T>
  void give_array(std::span<const T> values) {
    results_.Set(results_.Length(), to_array(info_.Env(), values));
  }

  const Napi::CallbackInfo& info_;
  Napi::Array results_ = Napi::Array::New(info_.Env());
};

/// The ghosts of the top level: how many each rank has, and their indices there.
void give_ghosts(RankStack& stack, Step& step) {
  std::vector<double> counts(stack.seat().ranks);
  Array<VertexId> indices;
  indices.reserve(stack.ghosts().size());
  for (const Place ghost : stack.ghosts()) {
    ++counts[ghost.rank];
    indices.push_back(ghost.index);
  }
  step.give(counts);
  step.give(indices);
}

struct NamedStep {
  const char* name;
  void (*run)(RankStack&, Step&);
};

constexpr NamedStep kSteps[] = {
    {"ghosts", give_ghosts},
    {"link", [](RankStack& stack, Step& s) { stack.link(s.ids(0)); }},
    {"startClustering",
     [](RankStack& stack, Step& s) { stack.start_clustering(s.number(0), s.number(1), s.numbers(2), s.ids(3)); }},
    {"announce", [](RankStack& stack, Step& s) { stack.clusterer().announce(s.ids(0)); }},
    {"join", [](RankStack& stack, Step& s) { s.give(stack.clusterer().join(s.count(0), s.count(1), s.ids(2))); }},
    {"grant", [](RankStack& stack, Step& s) { stack.clusterer().grant(s.ids(0)); }},
    {"hear", [](RankStack& stack, Step& s) { stack.clusterer().hear(s.ids(0)); }},
    {"number",
     [](RankStack& stack, Step& s) {
       VertexId clusters = 0;
       s.give(stack.clusterer().number(clusters));
       s.give(clusters);
     }},
    {"lookUp", [](RankStack& stack, Step& s) { stack.clusterer().look_up(s.ids(0)); }},
    {"placeClusters", [](RankStack& stack, Step& s) { stack.place_clusters(s.ids(0), s.ids(1)); }},
    {"place", [](RankStack& stack, Step& s) { stack.place(s.ids(0), s.ids(1)); }},
    {"pack",
     [](RankStack& stack, Step& s) {
       const Regrouping::Parcels parcels = stack.start_regrouping(s.ids(0), s.count(1));
       s.give(parcels.words.between(0, parcels.words.size()));
       s.give(parcels.word_counts);
       s.give(parcels.vertex_counts);
       s.give(parcels.sources);
     }},
    {"unpack",
     [](RankStack& stack, Step& s) {
       const Regrouping::Arrivals arrivals = stack.regrouping().unpack(s.ids(0), s.numbers(1));
       s.give(arrivals.indices);
       s.give(arrivals.vertex_counts);
       s.give(static_cast<double>(arrivals.entries));
       s.give(static_cast<double>(arrivals.cost));
     }},
    {"thresholdFor", [](RankStack& stack, Step& s) { s.give(stack.regrouping().threshold_for(s.number(0))); }},
    {"push",
     [](RankStack& stack, Step& s) { stack.push(static_cast<float>(std::min(s.number(0), 1e30)), s.count(1)); }},
    {"pop", [](RankStack& stack, Step&) { stack.pop(); }},
    {"copy",
     [](RankStack& stack, Step& s) {
       const RankStack::Copy copy = stack.copy();
       s.give(copy.rows.offsets());
       s.give(copy.rows.between(0, copy.rows.size()));
       s.give(copy.costs);
       s.give(copy.weights);
     }},
    {"split", [](RankStack& stack, Step& s) { s.give(stack.split(s.ids(0), s.ids(1), s.numbers(2), s.count(3))); }},
    {"startRefinement",
     [](RankStack& stack, Step& s) {
       stack.start_refinement(s.ids(0), s.ids(1), s.count(2), s.numbers(3), s.ids(4), s.number(5));
     }},
    {"follow", [](RankStack& stack, Step& s) { stack.refiner().follow(s.ids(0)); }},
    {"tally", [](RankStack& stack, Step& s) { s.give(stack.refiner().tally()); }},
    {"keep", [](RankStack& stack, Step&) { stack.refiner().keep(); }},
    {"revert", [](RankStack& stack, Step&) { stack.refiner().revert(); }},
    {"parts", [](RankStack& stack, Step& s) { s.give(stack.refiner().parts()); }},
    {"confine", [](RankStack& stack, Step& s) { stack.refiner().confine(s.count(0) != 0); }},
    {"judge", [](RankStack& stack, Step& s) { s.give(stack.refiner().judge(s.numbers(0), s.numbers(1))); }},
    {"propose", [](RankStack& stack, Step& s) { stack.refiner().propose(s.number(0), s.ids(1)); }},
    {"move", [](RankStack& stack, Step& s) { stack.refiner().move(s.ids(0), s.ids(1)); }},
    {"rebalance", [](RankStack& stack, Step& s) { stack.refiner().rebalance(s.ids(0)); }},
    {"boundary", [](RankStack& stack, Step& s) { s.give(stack.refiner().boundary()); }},
    {"search", [](RankStack& stack, Step& s) { stack.refiner().search(s.ids(0)); }},
};

std::unique_ptr<RankResources> read_rank_input(const Napi::Object& object) {
  RankInput input;
  Seat seat;
  std::uint32_t seed = 0;
  std::uint8_t per_part = 0;
  std::uint8_t per_cut = 0;
  input.is_hypergraph = object.Get("isHypergraph").ToBoolean();
  read_number(object, "count", input.owned);
  read_number(object, "dimensions", input.dimensions);
  read_number(object, "largestNet", input.largest_net);
  read_number(object, "rank", seat.rank);
  read_number(object, "ranks", seat.ranks);
  read_number(object, "seed", seed);
  read_number(object, "perPart", per_part);
  read_number(object, "perCut", per_cut);
  if (per_part > 1 || per_cut > 1) refuse("perPart and perCut", "0 or 1");
  Settings settings;
  read_overrides(object.Get("tuning"))(settings.tuning);
  auto resources = std::make_unique<RankResources>(read_threads(object.Get("threads")));
  const std::array arrays = {object.Get("offsets"), object.Get("entries"), object.Get("costs"),
                             object.Get("weights"), object.Get("starts"),  object.Get("ghosts")};
  input.offsets = span_of<int>(arrays[0], "offsets");
  input.entries = span_of<int>(arrays[1], "entries");
  input.costs = span_of<int>(arrays[2], "costs");
  input.weights = span_of<double>(arrays[3], "weights");
  input.starts = span_of<double>(arrays[4], "starts");
  input.ghosts = span_of<double>(arrays[5], "ghosts");
  const Arena::Scope scope(&resources->arena);
  resources->stack = std::make_unique<RankStack>(input, seat, settings, Goal{per_part, per_cut}, seed, resources->pool);
  return resources;
}

/// A step that fails may have left anything behind, so it closes the stack.
void run_step(std::unique_ptr<RankResources>& resources, const NamedStep& named, Step& step) {
  if (!resources) refuse("the levels", "open");
  std::unique_ptr<RankResources> held = std::move(resources);
  const Arena::Scope scope(&held->arena);
  named.run(*held->stack, step);
  resources = std::move(held);
}

Napi::Value open_levels(const Napi::CallbackInfo& info) {
  const auto resources =
      std::make_shared<std::unique_ptr<RankResources>>(read_rank_input(as_object(info[0], "the input")));
  auto steps = Napi::Object::New(info.Env());
  for (const NamedStep& named : kSteps) {
    steps.Set(named.name, Napi::Function::New(info.Env(), [resources, &named](const Napi::CallbackInfo& call) {
                return translating_errors(call.Env(), [&] {
                  Step step(call);
                  run_step(*resources, named, step);
                  return step.results();
                });
              }));
  }
  steps.Set("close", Napi::Function::New(info.Env(), [resources](const Napi::CallbackInfo&) { resources->reset(); }));
  return steps;
}

}  // namespace

Napi::Object rank_exports(Napi::Env env) {
  auto exports = Napi::Object::New(env);
  exports.Set("openLevels", guarded<open_levels>(env));
  add_scaling(exports);
  return exports;
}

}  // namespace kerf
