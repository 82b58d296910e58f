// Calls the engine for threads.ts: once with a Profile, then on one thread and on two. Prints the outcome as JSON.
//
// engine_profile FILE PRESET K SEED
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <exception>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "multilevel/engine.h"
#include "request/presets.h"

namespace kerf {
namespace {

/// Each array of the file follows its length.
template <class T>
std::vector<T> read_array(std::istream& file) {
  std::uint32_t count = 0;
  file.read(reinterpret_cast<char*>(&count), sizeof count);
  std::vector<T> values(count);
  file.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(count * sizeof(T)));
  if (!file) throw std::runtime_error("cannot read the input");
  return values;
}

Settings settings_of(std::string_view preset, const Problem& problem) {
  const auto* const name = std::ranges::find(request::kPresetNames, preset);
  if (name == std::end(request::kPresetNames)) throw std::runtime_error("unknown preset");
  return request::kPresets[name - request::kPresetNames][problem.is_hypergraph][problem.k >= request::kLargeK]
                          [problem.entries.size() < request::kTiny];
}

/// The default imbalance of 3%, for each part and each weight.
std::vector<double> max_loads_of(const Problem& problem) {
  const std::size_t dimensions = problem.weights_per_vertex;
  std::vector<double> totals(dimensions, problem.vertex_weights.empty() ? problem.num_vertices : 0);
  for (std::size_t i = 0; i < problem.vertex_weights.size(); ++i) totals[i % dimensions] += problem.vertex_weights[i];
  std::vector<double> loads(problem.k * dimensions);
  for (std::size_t i = 0; i < loads.size(); ++i)
    loads[i] = std::floor(1.03 * std::ceil(totals[i % dimensions] / problem.k));
  return loads;
}

Profile profile_of(const Problem& problem) {
  Profile profile;
  Monitor monitor;
  monitor.profile = &profile;
  partition(problem, monitor);
  {
    // A stretch of time is booked when the next one begins.
    const Profile::Scope end(&profile, Phase::kOther);
  }
  return profile;
}

double seconds_on(int threads, Problem problem) {
  problem.threads = threads;
  const auto start = std::chrono::steady_clock::now();
  partition(problem);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void report(const Problem& problem) {
  const Profile profile = profile_of(problem);
  const double alone = seconds_on(1, problem);
  std::printf(R"({"speedUp": %g, "phases": [)", alone / seconds_on(2, problem));
  for (std::size_t i = 0; i < kPhaseNames.size(); ++i) {
    const auto [work, narrow, forecast] = profile[static_cast<Phase>(i)];
    std::printf(R"(%s{"name": "%s", "work": %g, "narrow": %g, "forecast": %g})", i == 0 ? "" : ", ", kPhaseNames[i],
                work, narrow, forecast);
  }
  std::puts("]}");
}

void measure(const char* path, std::string_view preset, PartId k, std::uint32_t seed) {
  std::ifstream file(path, std::ios::binary);
  const auto header = read_array<std::int32_t>(file);
  const auto offsets = read_array<Index>(file);
  const auto entries = read_array<VertexId>(file);
  const auto costs = read_array<Cost>(file);
  const auto weights = read_array<double>(file);

  Problem problem;
  problem.is_hypergraph = header.at(0) != 0;
  problem.num_vertices = header.at(1);
  problem.weights_per_vertex = header.at(2);
  problem.offsets = offsets;
  problem.entries = entries;
  problem.costs = costs;
  problem.vertex_weights = weights;
  problem.objective = problem.is_hypergraph ? Objective::kKm1 : Objective::kCut;
  problem.k = k;
  problem.seed = seed;
  problem.settings = settings_of(preset, problem);
  const std::vector<double> max_loads = max_loads_of(problem);
  problem.max_loads = max_loads;
  report(problem);
}

}  // namespace
}  // namespace kerf

int main(int count, char** words) {
  try {
    if (count != 5) throw std::runtime_error("usage: engine_profile FILE PRESET K SEED");
    kerf::measure(words[1], words[2], std::stoi(words[3]), std::stoi(words[4]));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
