// Fails if the engine's work for each edge or pin grows by more than a half when the input grows tenfold.
//
//   kerf_work [PATTERN]    runs the cases whose names, such as "rmat fast", match the regular expression
//
// Each case has a process of its own, so that it can end in the middle of a call, and so that cases run side by side.

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <regex>
#include <string>
#include <string_view>
#include <thread>

#include "counter.h"
#include "inputs.h"
#include "multilevel/engine.h"
#include "ordering/dissection.h"
#include "request/presets.h"

namespace kerf::work {
namespace {

constexpr double kMostGrowth = 1.5;
constexpr double kEpsilon = 0.03;

enum class Goal : std::uint8_t { kPlain, kVolume, kWeights, kContiguous, kDissection };

struct Call {
  const char* name;
  std::string_view preset;
  Goal goal;
  int size;  ///< Edges or pins of the smaller input. Slower calls get fewer.
};

constexpr Call kCalls[] = {
    {"quality", "quality", Goal::kPlain, 20'000},          {"volume", "default", Goal::kVolume, 20'000},
    {"weights", "default", Goal::kWeights, 50'000},        {"contiguous", "default", Goal::kContiguous, 50'000},
    {"default", "default", Goal::kPlain, 50'000},          {"fast", "fast", Goal::kPlain, 100'000},
    {"dissection", "default", Goal::kDissection, 100'000},
};

struct Kind {
  const char* name;
  Input (*make)(int size);
  PartId k;
};

/// With many parts, the work that depends on k alone hides the growth of the rest. But only with many do searches
/// among the hubs of R-MAT become long.
constexpr Kind kKinds[] = {{"mesh", mesh, 8},
                           {"rmat", rmat, 32},
                           {"attachment", preferential_attachment, 8},
                           {"bipartite", bipartite, 8},
                           {"hubs", hubs_and_large_nets, 8}};

Settings settings_of(const Call& call, const Input& input, PartId k) {
  if (call.goal == Goal::kDissection) return request::kSeparating;
  const auto preset = std::ranges::find(request::kPresetNames, call.preset) - std::begin(request::kPresetNames);
  const bool on_nets = input.is_hypergraph || call.goal == Goal::kVolume;
  return request::kPresets[preset][on_nets][k >= request::kLargeK][std::ssize(input.entries) < request::kTiny];
}

/// Three for each vertex: 1, its degree, and a load that one vertex in four has.
std::vector<double> several_weights(const Input& graph) {
  std::vector<double> weights;
  for (VertexId v = 0; v < graph.num_vertices; ++v) {
    const double degree = graph.offsets[v + 1] - graph.offsets[v];
    weights.insert(weights.end(), {1, degree, v % 4 == 0 ? 1.0 + v % 5 : 0});
  }
  return weights;
}

std::vector<double> max_loads_of(const Problem& problem) {
  std::vector<double> totals(problem.weights_per_vertex, problem.vertex_weights.empty() ? problem.num_vertices : 0);
  for (std::size_t i = 0; i < problem.vertex_weights.size(); ++i)
    totals[i % totals.size()] += problem.vertex_weights[i];
  std::vector<double> loads;
  for (PartId part = 0; part < problem.k; ++part) {
    for (const double total : totals) loads.push_back(std::floor((1 + kEpsilon) * std::ceil(total / problem.k)));
  }
  return loads;
}

/// The blocks that a call runs for each entry of its input. Past `bound` of them, the process ends with `complaint`.
double blocks_per_entry(const Call& call, const Input& input, PartId k, double bound, const char* complaint) {
  Problem problem;
  problem.is_hypergraph = input.is_hypergraph;
  problem.num_vertices = input.num_vertices;
  problem.offsets = input.offsets;
  problem.entries = input.entries;
  problem.k = call.goal == Goal::kDissection ? 1 : k;
  if (input.is_hypergraph) problem.objective = Objective::kKm1;
  if (call.goal == Goal::kVolume) problem.objective = Objective::kVolume;
  const std::vector<double> weights = call.goal == Goal::kWeights ? several_weights(input) : std::vector<double>();
  problem.weights_per_vertex = weights.empty() ? 1 : static_cast<int>(weights.size() / input.num_vertices);
  problem.vertex_weights = weights;
  const std::vector<double> max_loads = max_loads_of(problem);
  problem.max_loads = max_loads;
  problem.contiguous = call.goal == Goal::kContiguous;
  problem.threads = 1;
  problem.settings = settings_of(call, input, k);

  const auto entries = static_cast<double>(input.entries.size());
  start_count(std::isinf(bound) ? UINT64_MAX : static_cast<std::uint64_t>(bound * entries), complaint);
  if (call.goal == Goal::kDissection) {
    nested_dissection(problem, request::kDissection);
  } else {
    partition(problem);
  }
  return static_cast<double>(stop_count()) / entries;
}

/// Returns only if the case passes.
void check(const std::string& name, const Kind& kind, const Call& call) {
  const double small = blocks_per_entry(call, kind.make(call.size), kind.k, INFINITY, "");
  char complaint[128];
  std::snprintf(complaint, sizeof complaint, "FAILED %-22s %7.0f to more than %.0f blocks an entry", name.c_str(),
                small, kMostGrowth * small);
  const double large = blocks_per_entry(call, kind.make(10 * call.size), kind.k, kMostGrowth * small, complaint);
  std::printf("ok     %-22s %7.0f to %7.0f blocks an entry: %.2f\n", name.c_str(), small, large, large / small);
}

/// Runs functions in processes of their own, one for each core.
class Processes {
 public:
  template <class Body>
  void start(const std::string& name, const Body& body) {
    if (running_.size() >= std::max(std::thread::hardware_concurrency(), 1U)) wait_for_one();
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
      body();
      std::exit(EXIT_SUCCESS);
    }
    if (child < 0) {
      std::perror("fork");
      ++failures_;
    } else {
      running_[child] = name;
    }
  }

  /// Waits for all, and returns how many failed.
  int finish() {
    while (!running_.empty()) wait_for_one();
    return failures_;
  }

 private:
  void wait_for_one() {
    int status = 0;
    const pid_t child = wait(&status);
    if (WIFSIGNALED(status)) std::printf("FAILED %-22s by signal %d\n", running_[child].c_str(), WTERMSIG(status));
    failures_ += static_cast<int>(status != 0);
    running_.erase(child);
  }

  std::map<pid_t, std::string> running_;
  int failures_ = 0;
};

bool check_all(const std::regex& pattern) {
  Processes processes;
  int cases = 0;
  for (const Call& call : kCalls) {
    for (const Kind& kind : kKinds) {
      const std::string name = std::string(kind.name) + " " + call.name;
      if ((kind.make == hubs_and_large_nets && call.goal != Goal::kPlain) || !std::regex_search(name, pattern))
        continue;
      processes.start(name, [&] { check(name, kind, call); });
      ++cases;
    }
  }
  const int failures = processes.finish();
  std::printf("%d cases, %d failed\n", cases, failures);
  return cases > 0 && failures == 0;
}

}  // namespace
}  // namespace kerf::work

int main(int count, char** words) try {
  return kerf::work::check_all(std::regex(count > 1 ? words[1] : "")) ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& error) {
  std::printf("FAILED %s\n", error.what());
  return EXIT_FAILURE;
}
