#include "request/options.h"

#include "request/checks.h"
#include "request/presets.h"

namespace kerf::request {
namespace {

constexpr int kMostRuns = 10000;

/// A value, and the checks that name its option.
struct Given {
  template <class T>
  T& as() {
    require(std::holds_alternative<T>(value), "each option in its own type");
    return *std::get_if<T>(&value);
  }

  [[nodiscard]] bool unsets() const { return std::holds_alternative<std::monostate>(value); }
  int whole(int least, int most = kMaxCount) { return static_cast<int>(check_whole(name, as<double>(), least, most)); }
  double amount() { return check_amount(name, as<double>()); }

  template <class Choice>
  Choice among(std::span<const char* const> choices) {
    return static_cast<Choice>(check_choice(name, as<std::string>(), choices));
  }

  template <class T>
  std::vector<T> array() {
    if (unsets()) return {};
    if (as<std::vector<T>>().empty()) refuse(std::string("the length of ") + name, "at least 1", "0");
    return std::move(as<std::vector<T>>());
  }

  std::vector<double> amounts() {
    std::vector<double> all = array<double>();
    check_amounts(name, all.data(), all.size());
    return all;
  }

  std::vector<double> one_or_more_amounts() {
    if (const auto* const all = std::get_if<std::vector<double>>(&value); all != nullptr && all->size() == 1)
      return {check_amount(name, all->front())};
    return std::holds_alternative<double>(value) ? std::vector{amount()} : amounts();
  }

  std::vector<int> integers(int least, int most) {
    std::vector<int> all = array<int>();
    check_ids(name, all.data(), all.size(), least, most);
    return all;
  }

  const char* name;
  Value value;
};

struct Option {
  const char* name;
  void (*set)(Options&, Given&);
};

constexpr Option kOptions[] = {
    {"k", [](Options& to, Given& given) { to.k = given.whole(1); }},
    {"epsilon", [](Options& to, Given& given) { to.epsilon = given.one_or_more_amounts(); }},
    {"capacities", [](Options& to, Given& given) { to.capacities = given.amounts(); }},
    {"shares", [](Options& to, Given& given) { to.shares = given.amounts(); }},
    {"minWeights", [](Options& to, Given& given) { to.min_weights = given.one_or_more_amounts(); }},
    {"maxPartWeight", [](Options& to, Given& given) { to.max_part_weight = given.one_or_more_amounts(); }},
    {"fixed", [](Options& to, Given& given) { to.fixed = given.integers(-1, to.k.value_or(kMaxCount + 1) - 1); }},
    {"together", [](Options& to, Given& given) { to.together = given.integers(-1, kMaxCount); }},
    {"contiguous", [](Options& to, Given& given) { to.contiguous = given.as<bool>(); }},
    {"target",
     [](Options& to, Given& given) {
       to.target = given.unsets() ? nullptr : checked_target(std::move(given.as<Input>()));
     }},
    {"hierarchy", [](Options& to, Given& given) { to.hierarchy = given.integers(1, kMaxCount); }},
    {"distances", [](Options& to, Given& given) { to.distances = given.amounts(); }},
    {"objective", [](Options& to, Given& given) { to.objective = given.among<Objective>(kObjectiveNames); }},
    {"fewestNeighbors", [](Options& to, Given& given) { to.fewest_neighbors = given.as<bool>(); }},
    {"preset", [](Options& to, Given& given) { to.preset = given.among<int>(kPresetNames); }},
    {"scheme", [](Options& to, Given& given) { to.scheme = given.among<Scheme>(kSchemeNames); }},
    {"runs", [](Options& to, Given& given) { to.runs = given.whole(1, kMostRuns); }},
    {"vCycles", [](Options& to, Given& given) { to.v_cycles = given.whole(0, kMostRuns); }},
    {"timeLimit", [](Options& to, Given& given) { to.time_limit = given.amount(); }},
    {"migrationCost", [](Options& to, Given& given) { to.migration_cost = given.amount(); }},
    {"seed",
     [](Options& to, Given& given) {
       to.seed = static_cast<std::uint32_t>(check_whole(given.name, given.as<double>(), 0, UINT32_MAX));
     }},
    {"threads", [](Options& to, Given& given) { to.threads = std::min(given.whole(1), kMostThreads); }},
    {"method", [](Options& to, Given& given) { to.method = given.among<geometric::Method>(geometric::kMethodNames); }},
    {"sphere", [](Options& to, Given& given) { to.sphere = given.as<bool>(); }},
    {"previous", [](Options& to, Given& given) { to.previous = given.integers(-1, kMaxCount - 1); }},
    {"ufactor", [](Options& to, Given& given) { to.ufactor = given.whole(0); }},
    {"ubvec", [](Options& to, Given& given) { to.ubvec = given.amounts(); }},
    {"floor", [](Options& to, Given& given) { to.floor = given.amounts(); }},
    {"refusesConflicts", [](Options& to, Given& given) { to.refuses_conflicts = given.as<bool>(); }},
};

}  // namespace

void set_option(Options& options, const std::string& name, Value value) {
  const Option* const option = std::ranges::find(kOptions, name, &Option::name);
  require(option != std::end(kOptions), "a known option");
  Given given{option->name, std::move(value)};
  option->set(options, given);
}

}  // namespace kerf::request
