// Mapping from the top of a machine down: hierarchical multisection, which becomes dual recursive bipartitioning
// (Pellegrini, SHPCC 1994) where there is no hierarchy.
//
// Each vertex is in a domain, a set of nodes that lie close together. A domain is divided, and the engine splits its
// vertices between the children. In a hierarchy that is all, so the domains of a level are split side by side.
// Elsewhere an edge or a net that leaves the domain pulls towards the nearer half, through a weightless vertex that is
// fixed to that half. Such domains are split in turn, so that each knows where the vertices of those before it have
// gone. Cost: about one partition of the input for each level.
#include "request/multisection.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string_view>

#include "multilevel/initial/blocks.h"
#include "multilevel/models.h"
#include "request/checks.h"
#include "request/domains.h"
#include "request/presets.h"
#include "request/scaling.h"
#include "request/subproblem.h"

namespace kerf::request {
namespace {

/// A larger net does not pull. It reaches most domains anyway, and each would have to read it whole.
constexpr int kLargestPullingNet = 256;

/// A split gets this many times its share of the cost as its share of the slack, since those below it also gain what it
/// leaves unused. With more, the levels below lose what it wins.
constexpr double kSlackPerCost = 1.2;
/// Uneven weights must leave some slack, or the last parts cannot be packed.
constexpr double kMostSlack = 0.85;
/// Below this share of the cost, a better search would gain under 1% and take most of the time.
constexpr double kMinorShare = 0.2;

struct Domain {
  Nodes nodes;
  std::vector<VertexId> members;
  /// Whether each node outside is equally far from all of its nodes.
  bool is_closed = true;
  // Once it is divided. Its children are domains in a row.
  int first_child = 0;
  int child_count = 0;
  bool is_even = true;

  /// Only halves are pulled. More children are always equally far apart, which leaves little to choose between them.
  [[nodiscard]] bool is_pulled() const { return !is_closed && child_count == 2; }
};

class Mapper {
 public:
  Mapper(const Task& task, const Options& options, const Monitor& monitor)
      : task_(task),
        options_(options),
        monitor_(monitor),
        pool_(std::min(task.threads, kMostThreads), monitor.stop),
        domain_of_(task.num_vertices),
        rank_of_(task.num_vertices),
        smallest_domain_(task.k) {
    if (task.is_hypergraph) nets_.emplace(hypergraph_of(task, pool_));
  }

  std::vector<PartId> run() {
    Domain& root = domains_.emplace_back(Domain{first_nodes(task_.k), {}});
    whole_cost_ = cost_within(task_.distances, root.nodes);
    for (VertexId v = 0; v < task_.num_vertices; ++v) root.members.push_back(rank_of_[v] = v);
    double done = 0;
    for (int first = 0; first < length(domains_);) {
      std::vector<int> level;
      for (; first < length(domains_); ++first) {
        if (domains_[first].nodes.size() > 1 && !domains_[first].members.empty()) level.push_back(first);
      }
      divide_all(level);
      split_all(level);
      if (monitor_.on_progress) monitor_.on_progress(done += (1 - done) / 3);
    }
    for (int& domain : domain_of_) domain = domains_[domain].nodes[0];
    return std::move(domain_of_);
  }

 private:
  void divide_all(std::span<const int> level) {
    std::vector<Division> divisions(level.size());
    pool_.for_tasks(length(level), [&](int i, int) {
      divisions[i] = divide(domains_[level[i]].nodes, task_, {monitor_.stop, {}});
    });
    for (int i = 0; i < length(level); ++i) {
      Domain& domain = domains_[level[i]];
      domain.first_child = length(domains_);
      domain.child_count = length(divisions[i].children);
      domain.is_even = divisions[i].is_even;
      const bool is_closed = domain.is_closed && domain.is_even;
      for (Nodes& nodes : divisions[i].children) {
        for (const PartId node : nodes) smallest_domain_[node] = length(domains_);
        domains_.push_back({std::move(nodes), {}, is_closed});
      }
    }
  }

  void split_all(std::vector<int> level) {
    const auto pulled =
        std::stable_partition(level.begin(), level.end(), [&](int id) { return !domains_[id].is_pulled(); });
    const auto count = static_cast<int>(pulled - level.begin());
    std::vector<std::vector<PartId>> results(count);
    pool_.for_tasks(count, [&](int i, int) { results[i] = split(level[i], std::max(pool_.size() / count, 1)); });
    for (int i = 0; i < count; ++i) hand_down(level[i], results[i]);
    for (const int id : std::span(level).subspan(count)) hand_down(id, split(id, pool_.size()));
  }

  void hand_down(int id, std::span<const PartId> children) {
    const std::vector<VertexId> members = std::move(domains_[id].members);
    for (int i = 0; i < length(members); ++i) {
      std::vector<VertexId>& list = domains_[domain_of_[members[i]] = domains_[id].first_child + children[i]].members;
      rank_of_[members[i]] = length(list);
      list.push_back(members[i]);
    }
  }

  [[nodiscard]] const Nodes& child(const Domain& domain, int i) const { return domains_[domain.first_child + i].nodes; }

  /// The child that holds the node, if any does.
  [[nodiscard]] PartId child_with(const Domain& domain, PartId node) const {
    const int i = node == kNoPart ? kNoPart : smallest_domain_[node] - domain.first_child;
    return i >= 0 && i < domain.child_count ? i : kNoPart;
  }

  /// The child of each member.
  [[nodiscard]] std::vector<PartId> split(int id, int threads) const {
    const Domain& domain = domains_[id];
    Task task = subproblem(id);
    task.k = domain.child_count;
    if (task.num_vertices < task.k) {
      // Children stay empty, until the whole mapping is repaired.
      std::vector<PartId> children(task.fixed.begin(), task.fixed.end());
      children.resize(task.num_vertices, kNoPart);
      for (int i = 0; i < length(children); ++i) children[i] = children[i] == kNoPart ? i : children[i];
      return children;
    }
    const double cost = cost_within(task_.distances, domain.nodes);
    const double own_share = cost > 0 ? 1 - cost_within(task_.distances, child(domain, 0)) / cost : 0;
    set_limits(task, domain, std::clamp(kSlackPerCost * own_share, 0.0, task_.vertex_weights.empty() ? 1 : kMostSlack));
    if (!task.migration_costs.empty()) set_initial(task, domain);
    task.contiguous = task_.contiguous && !domain.is_pulled();
    task.seed = task_.seed + id;
    task.threads = threads;
    task.settings = effort_for(task, id == 0 && is_top_heavy(task_.distances), cost < kMinorShare * whole_cost_);
    if (!task.initial.empty()) task.settings.v_cycles = task_.settings.v_cycles;
    task.settings.time_limit = id == 0 ? task_.settings.time_limit : 0;
    return kerf::partition(task, {monitor_.stop, {}});
  }

  /// The effort goes where the cost is: a V-cycle more for the split that has most of it, and the least for minor ones.
  [[nodiscard]] Settings effort_for(const Task& task, bool is_major, bool is_minor) const {
    const int fast = check_choice("preset", "fast", kPresetNames);
    const int preset = options_.preset.value_or(kDefaultPreset);
    const bool is_brief = is_minor && !std::string_view(kPresetNames[preset]).ends_with("quality");
    // The settings of a tiny graph try everything once.
    const bool is_as_tiny = is_brief && !task.is_hypergraph && task.k < kLargeK;
    const Shape shape{task.is_hypergraph, task.k, is_as_tiny ? 0 : length(task.entries)};
    Settings settings = preset_settings(is_brief ? fast : preset, shape);
    if (is_major && preset != fast) ++settings.v_cycles;
    return adjusted(settings, options_);
  }

  /// The members and what joins them. If the domain is pulled, two more vertices stand for its halves.
  [[nodiscard]] Task subproblem(int id) const {
    const Domain& domain = domains_[id];
    const int count = length(domain.members) + (domain.is_pulled() ? 2 : 0);
    // Only pulls and migration costs have to be weighed against the distance between the children.
    const bool rescales = domain.is_pulled() || !task_.migration_costs.empty();
    const double width = !rescales        ? 1
                         : domain.is_even ? task_.distances(child(domain, 0)[0], child(domain, 1)[0])
                                          : mean_distance(task_.distances, child(domain, 0), child(domain, 1));
    Subproblem rows(task_.is_hypergraph);
    nets_ ? add_nets(id, width, rows) : add_edges(id, width, rows);
    for (int i = 0; i < count && !task_.migration_costs.empty(); ++i) {
      const bool is_home =
          i < length(domain.members) && child_with(domain, task_.initial[domain.members[i]]) != kNoPart;
      rows.add_migration_cost(is_home ? task_.migration_costs[domain.members[i]] : 0);
    }
    Task task = rows.finish(count, rescales);

    const std::size_t dimensions = task.weights_per_vertex = task_.weights_per_vertex;
    std::vector<double> weights;
    std::vector<PartId> fixed;
    for (const VertexId v : domain.members) {
      for (std::size_t d = 0; d < dimensions; ++d)
        weights.push_back(task_.vertex_weights.empty() ? 1 : task_.vertex_weights[v * dimensions + d]);
      fixed.push_back(task_.fixed.empty() ? kNoPart : child_with(domain, task_.fixed[v]));
    }
    weights.resize(count * dimensions);
    if (domain.is_pulled()) fixed.insert(fixed.end(), {0, 1});
    if (domain.is_pulled() || !task_.vertex_weights.empty()) task.vertex_weights = task.keep(std::move(weights));
    if (std::ranges::count(fixed, kNoPart) < count) task.fixed = task.keep(std::move(fixed));
    return task;
  }

  /// The mean distances from the halves of a domain to the domains of other vertices.
  class Gaps {
   public:
    Gaps(const Mapper& mapper, const Domain& domain) : mapper_(mapper), domain_(domain) {}

    const std::array<double, 2>& to(VertexId v) {
      const auto [place, is_new] = known_.try_emplace(mapper_.domain_of_[v]);
      for (int side = 0; side < 2 && is_new; ++side) {
        place->second[side] =
            mean_distance(mapper_.task_.distances, mapper_.child(domain_, side), mapper_.domains_[place->first].nodes);
      }
      return place->second;
    }

   private:
    const Mapper& mapper_;
    const Domain& domain_;
    std::map<int, std::array<double, 2>> known_;
  };

  void add_edges(int id, double width, Subproblem& rows) const {
    const Domain& domain = domains_[id];
    const int count = length(domain.members);
    Gaps gaps(*this, domain);
    std::array<std::vector<std::pair<VertexId, double>>, 2> pulls;
    for (const VertexId v : domain.members) {
      double pull = 0;  // Towards the second half.
      for (Index i = task_.offsets[v]; i < task_.offsets[v + 1]; ++i) {
        const VertexId u = task_.entries[i];
        const double cost = task_.costs.empty() ? 1 : task_.costs[i];
        if (domain_of_[u] == id) {
          rows.add_edge(rank_of_[u], cost * width);
        } else if (domain.is_pulled()) {
          const auto [first, second] = gaps.to(u);
          pull += cost * (first - second);
        }
      }
      if (const int side = static_cast<int>(pull > 0); pull != 0) {
        rows.add_edge(count + side, std::abs(pull));
        pulls[side].emplace_back(rank_of_[v], std::abs(pull));
      }
      rows.close_row();
    }
    for (int side = 0; side < 2 && domain.is_pulled(); ++side) {
      for (const auto& [rank, pull] : pulls[side]) rows.add_edge(rank, pull);
      rows.close_row();
    }
  }

  void add_nets(int id, double width, Subproblem& rows) const {
    const Domain& domain = domains_[id];
    const Hypergraph& nets = *nets_;
    // The pins are gathered from the members' side, so that a large net is not read whole for each of its domains.
    std::vector<std::pair<NetId, VertexId>> pins;
    for (const VertexId v : domain.members) {
      for (const NetId e : nets.nets(v)) pins.emplace_back(e, rank_of_[v]);
    }
    std::ranges::sort(pins);
    Gaps gaps(*this, domain);
    std::vector<VertexId> inner;
    for (auto pin = pins.begin(); pin != pins.end(); inner.clear()) {
      const NetId e = pin->first;
      for (; pin != pins.end() && pin->first == e; ++pin) inner.push_back(pin->second);
      rows.add_net(inner, nets.cost(e) * width);
      if (!domain.is_pulled() || length(inner) == nets.net_size(e) || nets.net_size(e) > kLargestPullingNet) continue;
      std::array<double, 2> nearest = {INFINITY, INFINITY};
      for (const VertexId u : nets.pins(e)) {
        for (int side = 0; side < 2 && domain_of_[u] != id; ++side)
          nearest[side] = std::min(nearest[side], gaps.to(u)[side]);
      }
      inner.push_back(length(domain.members) + static_cast<int>(nearest[1] < nearest[0]));
      if (nearest[0] != nearest[1]) rows.add_net(inner, nets.cost(e) * std::abs(nearest[0] - nearest[1]));
    }
  }

  /// The children get `share` of the room that the domain's nodes have beyond its actual weight. So what one split does
  /// not use is left for those below it, and a single node gets its whole limit.
  void set_limits(Task& task, const Domain& domain, double share) const {
    const std::size_t dimensions = task_.weights_per_vertex;
    Limits limits{0, {}, {}};
    std::vector<Block> blocks;
    for (int i = 0; i < domain.child_count; ++i) {
      blocks.push_back({limits.k, limits.k + length(child(domain, i))});
      limits.k = blocks.back().last;
      for (const PartId node : child(domain, i)) {
        for (std::size_t cell = node * dimensions; cell < (node + 1) * dimensions; ++cell) {
          limits.min.push_back(task_.min_loads.empty() ? 0 : static_cast<Weight>(task_.min_loads[cell]));
          limits.max.push_back(static_cast<Weight>(task_.max_loads[cell]));
        }
      }
    }
    std::vector<Weight> totals(dimensions, task.num_vertices);
    for (std::size_t d = 0; d < dimensions && !task.vertex_weights.empty(); ++d)
      totals[d] = static_cast<Weight>(sum_of(task.vertex_weights, d, dimensions));
    limits = limit_blocks(blocks, limits, totals, share);
    task.min_loads = task.keep(std::vector<double>(limits.min.begin(), limits.min.end()));
    task.max_loads = task.keep(std::vector<double>(limits.max.begin(), limits.max.end()));
    task.min_is_aim = task_.min_is_aim;
  }

  /// Vertices start where they were. Those that have come from another domain are free to move, and start in one child.
  void set_initial(Task& task, const Domain& domain) const {
    std::vector<PartId> initial(task.num_vertices);
    for (int i = 0; i < task.num_vertices; ++i) {
      const bool is_fixed = !task.fixed.empty() && task.fixed[i] != kNoPart;
      initial[i] = is_fixed ? task.fixed[i] : std::max(child_with(domain, task_.initial[domain.members[i]]), 0);
    }
    task.initial = task.keep(std::move(initial));
  }

  const Task& task_;
  const Options& options_;
  const Monitor& monitor_;
  Pool pool_;
  std::optional<Hypergraph> nets_;
  double whole_cost_ = 0;
  std::vector<Domain> domains_;
  std::vector<int> domain_of_;
  std::vector<VertexId> rank_of_;     ///< The place of each vertex among the members of its domain.
  std::vector<int> smallest_domain_;  ///< Of each node.
};

}  // namespace

std::vector<PartId> multisect(const Task& task, const Options& options, const Monitor& monitor) {
  return Mapper(task, options, monitor).run();
}

}  // namespace kerf::request
