// What all of METIS's functions take. A relinked program has no way to name a preset or threads, so the environment
// can.
#include <algorithm>
#include <cstdlib>
#include <thread>

#include "capi/metis/calls.h"
#include "request/checks.h"
#include "request/presets.h"

namespace kerf::metis {
namespace {

/// The number that a variable begins with, if it is set.
std::optional<int> number_in(const char* variable) {
  const char* const text = std::getenv(variable);
  if (text == nullptr || *text == 0) return {};
  return static_cast<int>(std::clamp(std::strtol(text, nullptr, 10), 0L, 1L << 20));
}

/// The ranks of a job share the cores of their host, whether or not the launcher has bound each to some.
int threads_of_rank() {
  for (const char* variable : {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE",
                               "PALS_LOCAL_SIZE", "SLURM_STEP_TASKS_PER_NODE"}) {
    if (const int ranks = number_in(variable).value_or(0); ranks > 0)
      return std::clamp(static_cast<int>(std::thread::hardware_concurrency()) / ranks, 1, usable_cores());
  }
  return usable_cores();
}

}  // namespace

request::Options common_options(const Dialect& dialect, In options) {
  request::Options common;
  const std::int64_t seed = options == nullptr ? -1 : dialect.id(options, dialect.place_of(Option::kSeed));
  common.seed = seed == -1 ? 0 : static_cast<std::uint32_t>(seed);
  if (const char* preset = std::getenv("KERF_PRESET"); preset != nullptr && *preset != 0)
    common.preset = request::check_choice("KERF_PRESET", preset, request::kPresetNames);
  common.threads = request::check_integer("KERF_THREADS", number_in("KERF_THREADS").value_or(threads_of_rank()), 1);
  return common;
}

void add_edges(const Dialect& dialect, request::Input& graph, RowArguments rows, In costs, int base, int threads) {
  const std::vector<int> offsets = dialect.ids("xadj", rows.offsets, graph.count + std::size_t{1}, base);
  const Index count = request::check_offsets(offsets.data(), graph.count).back();
  // Ids that are 32-bit and from 0 need no conversion.
  const bool are_plain = !dialect.wide_ids && base == 0 && rows.entries != nullptr;
  const std::vector<int> converted = dialect.ids("adjncy", rows.entries, are_plain ? 0 : count, base);
  const std::vector<double> weights = dialect.weights(costs, count);
  request::add_edges(graph, offsets.data(), are_plain ? static_cast<const int*>(rows.entries) : converted.data(),
                     weights.empty() ? nullptr : weights.data(), threads);
}

void check_output(const char* name, Out array, std::size_t count) {
  request::check_array(name, static_cast<char*>(array), count);
}

}  // namespace kerf::metis
