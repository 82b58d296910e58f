// METIS's partitions of graphs and meshes. Its options mean here what they mean to `kerf gpmetis` and `kerf mpmetis`.
// Those that pick among its algorithms are ignored.
#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

#include "capi/metis/calls.h"
#include "request/checks.h"
#include "request/meshes.h"
#include "request/metis.h"

namespace kerf::metis {
namespace {

using request::Input;
using request::kMaxCount;

/// Partitions a graph, and writes its cut or volume.
std::vector<PartId> split(const Dialect& dialect, bool bisects, Input& graph, const Goals& goals, Out objective) {
  check_output("objval", objective, 1);
  graph.sizes = graph.keep(dialect.weights(goals.sizes, graph.count));
  request::check_amounts("vsize", graph.sizes.data(), graph.sizes.size());
  const auto is_on = [&](Option option) { return dialect.option(goals.options, option, 0, 0, 1) == 1; };
  const int asked = dialect.count("nparts", goals.parts, 1, kMaxCount);
  request::Options options = common_options(dialect, goals.options);
  // METIS takes more parts than vertices, and leaves some empty.
  const PartId k = options.k.emplace(std::min(asked, graph.count));
  if (bisects) options.scheme = Scheme::kRecursive;
  options.refuses_conflicts = false;
  const Objective goal = options.objective.emplace(is_on(Option::kObjtype) ? Objective::kVolume : Objective::kCut);
  options.fewest_neighbors = is_on(Option::kMinconn);
  options.contiguous = is_on(Option::kContig);
  if (const int runs = dialect.option(goals.options, Option::kNcuts, 0, 1, 10000); runs > 0) options.runs = runs;
  request::Result result;
  if (k > 0) {
    options.shares = dialect.reals(k == asked ? goals.shares : nullptr, static_cast<std::size_t>(k) * graph.dimensions);
    request::check_amounts("tpwgts", options.shares.data(), options.shares.size());
    options.ubvec = dialect.reals(goals.loads, graph.dimensions);
    if (const int ufactor = dialect.option(goals.options, Option::kUfactor, -1, 0, kMaxCount); ufactor >= 0)
      options.ufactor = ufactor;
    result = request::partition_as_metis(graph, std::move(options));
  }
  dialect.write_total(objective, result.cost(goal));
  return std::move(result.parts);
}

/// A mesh that owns its cells.
struct OwnMesh {
  OwnMesh(const Dialect& dialect, const MeshArguments& given, int base, int threads)
      : offsets(dialect.ids("eptr", given.cells.offsets,
                            dialect.count("ne", given.num_cells, 0, kMaxCount) + std::size_t{1}, base)),
        nodes(dialect.ids("eind", given.cells.entries,
                          request::check_offsets(offsets.data(), length(offsets) - 1).back(), base)),
        mesh(length(offsets) - 1, dialect.count("nn", given.num_nodes, 0, kMaxCount), offsets.data(), nodes.data(),
             threads) {}

  [[nodiscard]] Input graph(const Dialect& dialect, const MeshArguments& given, In weights) const {
    const auto loads = dialect.weights(weights, (given.is_dual ? mesh.cells() : mesh.cells_of_nodes()).size());
    if (!given.is_dual) return mesh.nodal_graph(loads.data());
    return mesh.dual_graph(std::max(dialect.count("ncommon", given.common_nodes, INT32_MIN, kMaxCount), 1),
                           loads.data());
  }

  std::vector<int> offsets;
  std::vector<int> nodes;
  request::Mesh mesh;
};

using Allocation = std::unique_ptr<void, decltype(&std::free)>;

Allocation allocate(const Dialect& dialect, std::span<const int> values, int base) {
  Allocation array(std::calloc(values.size() + 1, dialect.wide_ids ? 8 : 4), std::free);
  if (!array) throw std::bad_alloc();
  dialect.write(array.get(), values, base);
  return array;
}

}  // namespace

void part_graph(const Dialect& dialect, bool bisects, In count, In dimensions, RowArguments rows, In costs,
                const Goals& goals, Out objective, Out parts) {
  const int base = dialect.option(goals.options, Option::kNumbering, 0, 0, 1);
  const int size = dialect.count("nvtxs", count, 0, kMaxCount);
  const int width = dialect.count("ncon", dimensions, 1, request::kMostDimensions);
  check_output("part", parts, size);
  std::vector<double> weights = dialect.weights(goals.weights, static_cast<std::size_t>(size) * width);
  if (width > 1) weights.resize(static_cast<std::size_t>(size) * width, 1);
  Input graph = request::items_of("vwgt", size, width, weights.data());
  add_edges(dialect, graph, rows, costs, base, common_options(dialect, goals.options).threads);
  dialect.write(parts, split(dialect, bisects, graph, goals, objective), base);
}

void part_mesh(const Dialect& dialect, const MeshArguments& mesh, const Goals& goals, Out objective, Out cell_parts,
               Out node_parts) {
  const int base = dialect.option(goals.options, Option::kNumbering, 0, 0, 1);
  const OwnMesh own(dialect, mesh, base, common_options(dialect, goals.options).threads);
  const Rows& cells = own.mesh.cells();
  const Rows& nodes = own.mesh.cells_of_nodes();
  check_output("epart", cell_parts, cells.size());
  check_output("npart", node_parts, nodes.size());
  Input graph = own.graph(dialect, mesh, goals.weights);
  const bool bisects = dialect.option(goals.options, Option::kPtype, 1, 0, 1) == 0;
  const std::vector<PartId> parts = split(dialect, bisects, graph, goals, objective);
  const PartId k = parts.empty() ? 1 : std::ranges::max(parts) + 1;
  const std::vector<PartId> others =
      request::share_entries(mesh.is_dual ? cells : nodes, parts, k, (mesh.is_dual ? nodes : cells).size());
  dialect.write(cell_parts, mesh.is_dual ? parts : others, base);
  dialect.write(node_parts, mesh.is_dual ? others : parts, base);
}

std::pair<Out, Out> mesh_to_graph(const Dialect& dialect, const MeshArguments& mesh, In base) {
  const int first = dialect.count("numflag", base, 0, 1);
  const Input graph =
      OwnMesh(dialect, mesh, first, common_options(dialect, nullptr).threads).graph(dialect, mesh, nullptr);
  Allocation offsets = allocate(dialect, graph.offsets, first);
  Allocation neighbors = allocate(dialect, graph.entries, first);
  return {offsets.release(), neighbors.release()};
}

}  // namespace kerf::metis
