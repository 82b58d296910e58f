// METIS's options mean here what they mean to `kerf gpmetis` and `kerf ndmetis`. Those that pick among its algorithms
// are ignored. A relinked program has no way to name a preset or threads, so the environment can.
#include "capi/metis.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "capi/status.h"
#include "request/calls.h"
#include "request/presets.h"

namespace kerf::capi {
namespace {

using namespace request;

constexpr int kNumOptions = 40;
enum Option : std::uint8_t {
  kObjtype = 1,
  kNcuts = 7,
  kSeed = 8,
  kMinconn = 10,
  kContig = 11,
  kCompress = 12,
  kNseps = 15,
  kUfactor = 16,
  kNumbering = 17
};

int option(const int32_t* options, Option which, int usual, int least, int most = kMaxCount) {
  return options == nullptr || options[which] == -1 ? usual : check_integer("an option", options[which], least, most);
}

int to_metis(kerf_status status) {
  if (status == KERF_OK) return 1;
  return status == KERF_OUT_OF_RESOURCES ? -3 : status == KERF_INTERNAL ? -4 : -2;
}

std::vector<double> widen(const int32_t* values, std::size_t count) {
  return values == nullptr ? std::vector<double>() : std::vector<double>(values, values + count);
}

const double* data_or_null(const std::vector<double>& values) { return values.empty() ? nullptr : values.data(); }

void add_metis_edges(Input& graph, const int32_t* xadj, const int32_t* adjncy, const int32_t* adjwgt, int base,
                     int threads) {
  const auto from_zero = [base](std::span<const int32_t> ids) {
    std::vector<int32_t> copy(ids.size());
    std::ranges::transform(ids, copy.begin(), [base](int32_t id) { return std::max(id, 0) - base - (id < 0 ? 1 : 0); });
    return copy;
  };
  const auto offsets = from_zero(check_array("xadj", xadj, static_cast<std::size_t>(graph.count) + 1));
  const auto neighbors = from_zero(check_array("adjncy", adjncy, check_offsets(offsets.data(), graph.count).back()));
  add_edges(graph, offsets.data(), neighbors.data(), data_or_null(widen(adjwgt, neighbors.size())), threads);
}

Options common_options(const int32_t* given) {
  Options options;
  options.seed = given == nullptr || given[kSeed] == -1 ? 0 : given[kSeed];
  if (const char* preset = std::getenv("KERF_PRESET"); preset != nullptr && *preset != 0)
    options.preset = check_choice("KERF_PRESET", preset, kPresetNames);
  if (const char* threads = std::getenv("KERF_THREADS"); threads != nullptr && *threads != 0)
    options.threads =
        check_integer("KERF_THREADS", static_cast<int>(std::clamp(std::strtol(threads, nullptr, 10), 0L, 1L << 20)), 1);
  return options;
}

/// Sets the limits of each part as lib/cli/metis-partition.ts does.
void set_limits(Options& options, const Input& graph, const float* tpwgts, const float* ubvec, const int32_t* given) {
  const PartId k = options.k.value_or(1);
  const bool bisects = options.scheme.has_value();
  const int dimensions = graph.dimensions;
  const double step = 1 + option(given, kUfactor, !bisects ? 30 : dimensions > 1 ? 10 : 1, 0) / 1000.0;
  const int depth = static_cast<int>(std::bit_width(static_cast<unsigned>(k))) - 1;
  options.capacities.resize(static_cast<std::size_t>(k) * dimensions);
  (bisects ? options.min_weights : options.floor).resize(options.capacities.size());
  for (int d = 0; d < dimensions; ++d) {
    const double load = ubvec != nullptr ? ubvec[d] : bisects ? std::pow(step, depth) : step;
    if (!(load >= 1 && std::isfinite(load))) refuse("ubvec", "at least 1", show(load));
    double sum = 0;
    for (std::size_t i = d; i < options.capacities.size(); i += dimensions)
      sum += options.capacities[i] = tpwgts == nullptr ? 1.0 / k : check_amount("tpwgts", tpwgts[i]);
    if (std::abs(sum - 1) > 0.01) refuse("the sum of tpwgts", "1", show(sum));
    const double least = std::pow(std::max(2 - std::pow(load, 1.0 / std::max(depth, 1)), 0.0), std::ceil(std::log2(k)));
    for (std::size_t i = d; i < options.capacities.size(); i += dimensions) {
      const double fair = options.capacities[i] / (tpwgts == nullptr ? 1 : sum) * graph.totals[d];
      options.capacities[i] = std::max(fair * load, std::ceil(fair));
      if (bisects) {
        options.min_weights[i] = std::floor(fair * least);
      } else {
        options.floor[i] = floor_of(fair, std::max(3 - 2 * load, 0.9), graph.whole[d]);
      }
    }
  }
}

int part_graph(std::optional<Scheme> scheme, const int32_t* nvtxs, const int32_t* ncon, const int32_t* xadj,
               const int32_t* adjncy, const int32_t* vwgt, const int32_t* vsize, const int32_t* adjwgt,
               const int32_t* nparts, const float* tpwgts, const float* ubvec, const int32_t* given, int32_t* objval,
               int32_t* part) {
  return to_metis(guarded([&] {
    const int base = option(given, kNumbering, 0, 0, 1);
    const std::size_t count = check_integer("nvtxs", check_pointer("nvtxs", nvtxs), 0);
    const int dimensions = check_integer("ncon", check_pointer("ncon", ncon), 1, kMostDimensions);
    const auto parts = check_array("part", part, count);
    const auto weights = vwgt != nullptr || dimensions == 1 ? widen(vwgt, count * dimensions)
                                                            : std::vector<double>(count * dimensions, 1);
    Input graph = items_of("vwgt", *nvtxs, dimensions, data_or_null(weights));
    Options options = common_options(given);
    add_metis_edges(graph, xadj, adjncy, adjwgt, base, options.threads);
    graph.sizes = widen(vsize, count);
    check_amounts("vsize", data_or_null(graph.sizes), count);
    check_pointer("objval", objval);

    // METIS takes more parts than vertices, and leaves some empty.
    options.k = std::min(check_integer("nparts", check_pointer("nparts", nparts), 1), graph.count);
    options.scheme = scheme;
    options.stands_in = !options.preset;
    options.refuses_conflicts = false;
    options.objective = option(given, kObjtype, 0, 0, 1) == 1 ? Objective::kVolume : Objective::kCut;
    options.fewest_neighbors = option(given, kMinconn, 0, 0, 1) == 1;
    options.contiguous = option(given, kContig, 0, 0, 1) == 1;
    if (const int runs = option(given, kNcuts, 0, 1, 10000); runs > 0) options.runs = runs;
    if (count > 0) set_limits(options, graph, options.k == *nparts ? tpwgts : nullptr, ubvec, given);

    const Result result = count > 0 ? partition(graph, options) : Result();
    std::ranges::transform(result.parts, parts.begin(), [base](PartId id) { return id + base; });
    *objval = static_cast<int32_t>(
        std::min(options.objective == Objective::kCut ? result.cut : result.cost(Objective::kVolume), 0x1p31 - 1));
  }));
}

Dissection dissection_of(const int32_t* given) {
  Dissection dissection = kDissection;
  dissection.separators = option(given, kNseps, 1, 1, 10000);
  dissection.compress = option(given, kCompress, 1, 0, 1) == 1;
  if (const int ufactor = option(given, kUfactor, -1, 0); ufactor >= 0)
    dissection.imbalance = std::min(ufactor / 1000.0, 0.9);
  return dissection;
}

}  // namespace
}  // namespace kerf::capi

using namespace kerf::capi;
using namespace kerf::request;

int METIS_SetDefaultOptions(int32_t* options) {
  return to_metis(guarded([&] { std::ranges::fill(check_array("options", options, kNumOptions), -1); }));
}

int METIS_PartGraphKway(const int32_t* nvtxs, const int32_t* ncon, const int32_t* xadj, const int32_t* adjncy,
                        const int32_t* vwgt, const int32_t* vsize, const int32_t* adjwgt, const int32_t* nparts,
                        const float* tpwgts, const float* ubvec, const int32_t* options, int32_t* objval,
                        int32_t* part) {
  return part_graph({}, nvtxs, ncon, xadj, adjncy, vwgt, vsize, adjwgt, nparts, tpwgts, ubvec, options, objval, part);
}

int METIS_PartGraphRecursive(const int32_t* nvtxs, const int32_t* ncon, const int32_t* xadj, const int32_t* adjncy,
                             const int32_t* vwgt, const int32_t* vsize, const int32_t* adjwgt, const int32_t* nparts,
                             const float* tpwgts, const float* ubvec, const int32_t* options, int32_t* objval,
                             int32_t* part) {
  return part_graph(kerf::Scheme::kRecursive, nvtxs, ncon, xadj, adjncy, vwgt, vsize, adjwgt, nparts, tpwgts, ubvec,
                    options, objval, part);
}

int METIS_NodeND(const int32_t* nvtxs, const int32_t* xadj, const int32_t* adjncy, const int32_t* /*vwgt*/,
                 const int32_t* options, int32_t* perm, int32_t* iperm) {
  return to_metis(guarded([&] {
    const int base = option(options, kNumbering, 0, 0, 1);
    Input graph = items_of("vwgt", check_integer("nvtxs", check_pointer("nvtxs", nvtxs), 0), 1, nullptr);
    const auto vertices = check_array("perm", perm, graph.count);
    const auto places = check_array("iperm", iperm, graph.count);
    const Options common = common_options(options);
    add_metis_edges(graph, xadj, adjncy, nullptr, base, common.threads);
    const std::vector<kerf::VertexId> order = dissect(graph, common, dissection_of(options));
    for (int place = 0; place < graph.count; ++place) {
      vertices[place] = order[place] + base;
      places[order[place]] = place + base;
    }
  }));
}
