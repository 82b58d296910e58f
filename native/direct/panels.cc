// Symbolic factorisation. Chains of the elimination tree whose columns have the same rows are supernodes, and a small
// one is merged into its parent where that stores few zeros (Ashcraft and Grimes, 1989). Each row then climbs the tree
// of supernodes from its entries, which lists the rows of each in order (Liu, 1990). Cost: the edges and those lists.
#include "direct/panels.h"

#include <algorithm>
#include <numeric>

#include "sparse/kernels/kernels.h"

namespace kerf::direct {
namespace {

/// A panel costs as much to keep track of as this many numbers do.
constexpr double kFreeZeros = 12;
/// Less work than this is not worth a thread.
constexpr double kLeastSubtree = 2e5;
constexpr int kSubtreesPerThread = 8;

/// The share of zeros that a supernode of this width may hold. Narrow ones gain most speed from growing.
double tolerated_zeros(int width) { return width <= 8 ? 0.25 : width <= 32 ? 0.1 : 0.02; }

/// For each place, the last one of its supernode.
std::vector<int> amalgamate(std::span<const int> parents, std::span<const int> counts) {
  const int size = length(parents);
  std::vector<int> tops(size);
  std::iota(tops.begin(), tops.end(), 0);
  std::vector<int> widths(size, 1);
  const auto resolve = [&] {
    for (int j = size - 1; j >= 0; --j) tops[j] = tops[tops[j]];
  };
  for (int j = 0; j < size; ++j) {
    const int parent = parents[j];
    if (parent == size || widths[parent] > 1 || counts[j] != counts[parent] + 1) continue;
    tops[j] = parent;
    widths[parent] += widths[j];
  }
  resolve();
  std::vector<double> zeros(size);
  for (int j = 0; j < size; ++j) {
    if (tops[j] != j || parents[j] == size) continue;
    const int top = tops[parents[j]];
    const int width = widths[j] + widths[top];
    const double added = static_cast<double>(widths[j]) * (widths[top] + counts[top] - counts[j]);
    const double all = zeros[j] + zeros[top] + added;
    if (all > kFreeZeros && all > tolerated_zeros(width) * width * (width / 2.0 + counts[top])) continue;
    tops[j] = top;
    widths[top] = width;
    zeros[top] = all;
  }
  resolve();
  return tops;
}

/// Numbers the supernodes so that each follows its descendants, and fills `order` to match.
std::vector<Panel> find_supernodes(const Elimination& elimination, std::vector<int>& order) {
  const auto& [parents, counts] = elimination.columns;
  const int size = length(parents);
  const std::vector<int> tops = amalgamate(parents, counts);
  // First the supernodes in each subtree, and then the last number that is free in it.
  std::vector<int> spans(size);
  int count = 0;
  for (int j = 0; j < size; ++j) {
    if (tops[j] == j) (parents[j] == size ? count : spans[tops[parents[j]]]) += ++spans[j];
  }
  std::vector<Panel> supernodes(count);
  std::vector<int> numbers(size);
  for (int j = size - 1, last_root = count - 1; j >= 0; --j) {
    if (tops[j] == j) {
      const bool is_root = parents[j] == size;
      int& free = is_root ? last_root : spans[tops[parents[j]]];
      numbers[j] = free;
      free -= std::exchange(spans[j], free - 1);
      supernodes[numbers[j]] = {0, 0, counts[j], is_root ? -1 : numbers[parents[j]], 0, 0};
    }
    numbers[j] = numbers[tops[j]];
    ++supernodes[numbers[j]].width;
  }
  for (int first = 0; Panel & supernode : supernodes) {
    supernode.height += supernode.width;
    supernode.first = first += supernode.width;
  }
  order.resize(size);
  for (int j = size - 1; j >= 0; --j) order[--supernodes[numbers[j]].first] = elimination.order[j];
  return supernodes;
}

/// Sorts the columns of each wide supernode by their earliest neighbour. A descendant then updates runs of adjacent
/// columns in few panels.
void group_columns(const Rows& graph, std::span<const Panel> supernodes, std::vector<int>& order) {
  const std::vector<int> places = places_of(order);
  std::vector<std::pair<int, int>> keys;
  for (const Panel& supernode : supernodes) {
    if (supernode.width <= sparse::kLanes) continue;
    keys.clear();
    for (const int v : std::span(order).subspan(supernode.first, supernode.width)) {
      int earliest = places[v];
      for (const int u : graph[v]) earliest = std::min(earliest, places[u]);
      keys.emplace_back(earliest, v);
    }
    std::sort(keys.begin(), keys.end());
    for (int i = 0; i < supernode.width; ++i) order[supernode.first + i] = keys[i].second;
  }
}

void number_columns(std::span<const Panel> list, std::vector<int>& panel_of) {
  for (int i = 0; i < length(list); ++i) std::fill_n(panel_of.begin() + list[i].first, list[i].width, i);
}

void list_rows(const Rows& graph, std::span<Panel> supernodes, Panels& panels) {
  std::vector<std::size_t> ends;
  std::size_t total = 0;
  for (Panel& supernode : supernodes) {
    ends.push_back(supernode.first_row = total);
    total += supernode.height;
  }
  panels.rows.resize(total);
  const std::vector<int> places = places_of(panels.order);
  std::vector<int> last_row(supernodes.size(), -1);
  for (int row = 0; row < graph.size(); ++row) {
    const auto climb = [&](int column) {
      for (int s = panels.panel_of[column]; last_row[s] != row; s = supernodes[s].parent) {
        panels.rows[ends[s]++] = last_row[s] = row;
        if (column == row) break;
      }
    };
    climb(row);
    for (const int u : graph[panels.order[row]]) {
      if (places[u] < row) climb(places[u]);
    }
  }
}

void split_supernodes(std::span<const Panel> supernodes, int widest, Panels& panels) {
  std::vector<Panel>& list = panels.list;
  list.reserve(supernodes.size() + panels.order.size() / widest);
  std::vector<int> first_panels;
  for (const Panel& whole : supernodes) {
    first_panels.push_back(length(list));
    const int even = task_count(whole.width, task_count(whole.width, widest));
    const int step = task_count(even, sparse::kLanes) * sparse::kLanes;
    for (int done = 0; done < whole.width; done += step) {
      const int width = std::min(step, whole.width - done);
      const int height = whole.height - done;
      list.push_back({whole.first + done, width, height, length(list) + 1, whole.first_row + done, panels.values});
      panels.values += static_cast<std::uint64_t>(width) * height;
    }
  }
  first_panels.push_back(length(list));
  for (int s = 0; s < length(supernodes); ++s) {
    list[first_panels[s + 1] - 1].parent = supernodes[s].parent < 0 ? -1 : first_panels[supernodes[s].parent];
  }
  number_columns(list, panels.panel_of);
}

void list_sources(Panels& panels) {
  const auto for_each_update = [&](const auto& visit) {
    for (int i = 0; i < length(panels.list); ++i) {
      const Panel& panel = panels.list[i];
      const int* const rows = panels.rows_of(panel);
      for (int begin = panel.width, end = begin; begin < panel.height; begin = end) {
        const int target = panels.panel_of[rows[begin]];
        while (end < panel.height && rows[end] < panels.list[target].end()) ++end;
        visit(target, Source{i, {begin, end}});
      }
    }
  };
  std::vector<std::size_t>& starts = panels.first_source;
  starts.assign(panels.list.size() + 2, 0);
  for_each_update([&](int target, Source) { ++starts[target + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  panels.sources.resize(starts.back());
  for_each_update([&](int target, Source source) { panels.sources[starts[target + 1]++] = source; });
}

}  // namespace

std::size_t Panels::bytes() const {
  return (2 * order.size() + rows.size()) * sizeof(int) + list.size() * (sizeof(Panel) + sizeof(std::size_t)) +
         sources.size() * sizeof(Source);
}

Panels find_panels(const Rows& graph, const Elimination& elimination, int widest) {
  Panels panels;
  std::vector<Panel> supernodes = find_supernodes(elimination, panels.order);
  group_columns(graph, supernodes, panels.order);
  panels.panel_of.resize(graph.size());
  number_columns(supernodes, panels.panel_of);
  list_rows(graph, supernodes, panels);
  split_supernodes(supernodes, widest, panels);
  list_sources(panels);
  return panels;
}

Schedule schedule_panels(const Panels& panels, int threads) {
  const int count = length(panels.list);
  // The work that each panel receives, with that of its descendants. An entry costs about 40 operations to move.
  std::vector<double> work(count);
  double total = 0;
  for (int i = 0; i < count; ++i) {
    const Panel& panel = panels.list[i];
    work[i] += (panel.width + 40.0) * panel.width * panel.height;
    for (const Source& source : panels.sources_of(i)) {
      const Panel& from = panels.list[source.panel];
      work[i] += (2.0 * from.width + 10) * source.rows.size() * (from.height - source.rows.begin);
    }
    (panel.parent < 0 ? total : work[panel.parent]) += work[i];
  }
  const double share = threads == 1 ? 2 * total : std::max(total / (kSubtreesPerThread * threads), kLeastSubtree);

  Schedule schedule;
  std::vector<std::pair<double, sparse::Range>> runs;
  std::vector<int> levels(count);
  for (int i = 0, begin = 0; i < count; ++i) {
    const int parent = panels.list[i].parent;
    if (work[i] > share) {
      if (levels[i] == length(schedule.levels)) schedule.levels.emplace_back();
      schedule.levels[levels[i]].push_back(i);
      if (parent >= 0) levels[parent] = std::max(levels[parent], levels[i] + 1);
      begin = i + 1;
    } else if (parent < 0 || work[parent] > share) {
      const bool joins = !runs.empty() && runs.back().second.end == begin && runs.back().first + work[i] <= share / 2;
      if (!joins) runs.push_back({0, {begin, begin}});
      runs.back().first += work[i];
      runs.back().second.end = begin = i + 1;
    }
  }
  std::sort(runs.begin(), runs.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  for (const auto& run : runs) schedule.subtrees.push_back(run.second);
  return schedule;
}

}  // namespace kerf::direct
