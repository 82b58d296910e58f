// Mapping onto more nodes than the engine takes at once, by bisecting the target and the input side by side (dual
// recursive bipartitioning; Pellegrini, SHPCC 1994).
//
// Each vertex is in a domain, a set of nodes that lie close together. A domain is halved, and its vertices are split
// between the halves. A net that also has pins elsewhere pulls towards the half that is nearer to those, through a
// weightless vertex that is fixed to that half. Domains are halved level by level, so each knows about where the
// others' vertices will be.
#include "request/multisection.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>

#include "multilevel/initial/blocks.h"
#include "multilevel/models.h"
#include "request/rules.h"
#include "structure/rows.h"
#include "support/heap.h"

namespace kerf::request {
namespace {

using Ids = std::vector<int>;
using Halves = std::array<Ids, 2>;

/// Collects nets of any positive costs, and scales those to whole numbers.
class NetList {
 public:
  void add(const Ids& pins, double cost) {
    if (pins.size() < 2 || !(cost > 0)) return;
    pins_.insert(pins_.end(), pins.begin(), pins.end());
    offsets_.push_back(length(pins_));
    costs_.push_back(cost);
  }

  /// The bisection of these nets, with the effort of `whole`.
  Task finish(VertexId count, const Task& whole) {
    Task task;
    task.is_hypergraph = true;
    task.num_vertices = count;
    task.k = 2;
    task.objective = Objective::kKm1;
    task.seed = whole.seed;
    task.threads = whole.threads;
    task.settings = whole.settings;
    task.settings.time_limit = 0;
    const double factor = 0x1p27 / sum_of(costs_);
    std::vector<Cost> costs(costs_.size());
    std::ranges::transform(costs_, costs.begin(),
                           [&](double cost) { return static_cast<Cost>(std::ceil(cost * factor)); });
    task.offsets = task.keep(std::move(offsets_));
    task.entries = task.keep(std::move(pins_));
    task.costs = task.keep(std::move(costs));
    return task;
  }

 private:
  Ids offsets_ = {0};
  Ids pins_;
  std::vector<double> costs_;
};

/// Sets the limits of a bisection between two halves of the parts.
void limit_halves(Task& task, const Task& whole, const Halves& halves) {
  const int width = whole.weights_per_vertex;
  Limits limits{length(halves[0]) + length(halves[1]), {}, {}};
  for (const Ids& half : halves) {
    for (std::size_t i = 0; i < half.size() * width; ++i) {
      const std::size_t cell = static_cast<std::size_t>(half[i / width]) * width + i % width;
      limits.min.push_back(whole.min_loads.empty() ? 0 : static_cast<Weight>(whole.min_loads[cell]));
      limits.max.push_back(static_cast<Weight>(whole.max_loads[cell]));
    }
  }
  std::vector<Weight> totals(width);
  for (int d = 0; d < width; ++d) totals[d] = static_cast<Weight>(sum_of(task.vertex_weights, d, width));
  const std::array blocks = {Block{0, length(halves[0])}, Block{length(halves[0]), limits.k}};
  limits = limit_blocks(blocks, limits, totals, 1.0 / bisection_depth(limits.k));
  task.min_loads = task.keep(std::vector<double>(limits.min.begin(), limits.min.end()));
  task.max_loads = task.keep(std::vector<double>(limits.max.begin(), limits.max.end()));
  task.min_is_aim = whole.min_is_aim;
}

class Mapper {
 public:
  Mapper(const Task& task, const Engine& engine, Pool& pool)
      : task_(task), engine_(engine), model_(hypergraph_of(task, pool)), domain_of_(task.num_vertices) {}

  std::vector<PartId> run() {
    domains_.push_back({Ids(task_.k), Ids(task_.num_vertices)});
    std::iota(domains_[0].nodes.begin(), domains_[0].nodes.end(), 0);
    std::iota(domains_[0].members.begin(), domains_[0].members.end(), 0);
    for (int domain = 0; domain < length(domains_); ++domain) {
      const Ids members = std::move(domains_[domain].members);
      if (domains_[domain].nodes.size() == 1 || members.empty()) continue;
      const Halves halves = halve(domains_[domain].nodes);
      const std::vector<PartId> sides = engine_(bisection(domain, members, halves));
      const int first = length(domains_);
      for (const Ids& half : halves) domains_.push_back({half, {}});
      for (int i = 0; i < length(members); ++i)
        domains_[domain_of_[members[i]] = first + sides[i]].members.push_back(members[i]);
    }
    for (int& domain : domain_of_) domain = domains_[domain].nodes[0];
    return std::move(domain_of_);
  }

 private:
  struct Domain {
    Ids nodes;
    Ids members;
  };

  [[nodiscard]] double distance(int a, int b) const {
    return task_.distances[static_cast<std::size_t>(a) * task_.k + b];
  }

  [[nodiscard]] double mean_distance(const Ids& first, const Ids& second) const {
    double total = 0;
    for (const int a : first) {
      for (const int b : second) total += distance(a, b);
    }
    return total / static_cast<double>(first.size() * second.size());
  }

  /// Bisects a graph that joins each node to its nearest. The halves may differ a little, to follow the machine's
  /// shape.
  [[nodiscard]] Halves halve(const Ids& nodes) const {
    constexpr int kNearest = 8;
    NetList links;
    Heap<double, false> others(length(nodes));
    for (int a = 0; a < length(nodes); ++a) {
      others.clear();
      for (int b = 0; b < length(nodes); ++b) {
        if (b != a) others.set(b, 1 / (distance(nodes[a], nodes[b]) + 0.1));
      }
      const double closest = others.top_key();
      for (int i = 0; !others.empty() && (i < kNearest || (others.top_key() == closest && i < 64)); ++i) {
        const double ratio = others.top_key() / closest;
        const double cube = ratio * ratio * ratio;
        links.add({a, others.pop()}, cube * cube);
      }
    }
    Task task = links.finish(length(nodes), task_);
    task.max_loads = task.keep(std::vector<double>(2, std::min(std::ceil(0.58 * length(nodes)), length(nodes) - 1.0)));
    const std::vector<PartId> sides = engine_(task);
    Halves halves;
    for (int i = 0; i < length(nodes); ++i) halves[sides[i]].push_back(nodes[i]);
    return halves;
  }

  /// The two vertices after the members stand for the halves.
  [[nodiscard]] Task bisection(int domain, const Ids& members, const Halves& halves) const {
    const std::size_t width = task_.weights_per_vertex;
    std::vector<double> weights;
    std::vector<PartId> fixed;
    for (const VertexId v : members) {
      for (std::size_t d = 0; d < width; ++d) weights.push_back(static_cast<double>(model_.weight(v)[d]));
      const PartId node = task_.fixed.empty() ? kNoPart : task_.fixed[v];
      fixed.push_back(node == kNoPart ? kNoPart : static_cast<PartId>(std::ranges::count(halves[1], node)));
    }
    weights.resize(weights.size() + 2 * width);
    fixed.insert(fixed.end(), {0, 1});
    Task task = nets_within(domain, members, halves).finish(length(members) + 2, task_);
    task.weights_per_vertex = task_.weights_per_vertex;
    task.vertex_weights = task.keep(std::move(weights));
    task.fixed = task.keep(std::move(fixed));
    limit_halves(task, task_, halves);
    return task;
  }

  [[nodiscard]] NetList nets_within(int domain, const Ids& members, const Halves& halves) const {
    std::map<int, std::array<double, 2>> gaps_to;
    const double width = mean_distance(halves[0], halves[1]);
    NetList list;
    for (const VertexId v : members) {
      for (const NetId e : model_.nets(v)) {
        const std::span<const VertexId> pins = model_.pins(e);
        if (*std::find_if(pins.begin(), pins.end(), [&](VertexId u) { return domain_of_[u] == domain; }) != v) continue;
        Ids inner;
        std::array<double, 2> gaps = {INFINITY, INFINITY};
        for (const VertexId u : pins) {
          if (domain_of_[u] == domain) {
            inner.push_back(static_cast<int>(std::ranges::lower_bound(members, u) - members.begin()));
            continue;
          }
          const auto [far, is_new] = gaps_to.try_emplace(domain_of_[u]);
          for (const int side : {0, 1}) {
            if (is_new) far->second[side] = mean_distance(halves[side], domains_[far->first].nodes);
            gaps[side] = std::min(gaps[side], far->second[side]);
          }
        }
        const double cost = model_.cost(e);
        list.add(inner, cost * width);
        inner.push_back(length(members) + static_cast<int>(gaps[1] < gaps[0]));
        list.add(inner, cost * std::abs(gaps[0] - gaps[1]));
      }
    }
    return list;
  }

  const Task& task_;
  const Engine& engine_;
  const Hypergraph model_;
  std::deque<Domain> domains_;
  Ids domain_of_;
};

}  // namespace

std::vector<PartId> multisect(const Task& task, const Engine& engine) {
  Pool pool(1);
  return Mapper(task, engine, pool).run();
}

}  // namespace kerf::request
