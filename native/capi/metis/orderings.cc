// METIS's orderings and separators. Its options mean here what they mean to `kerf ndmetis`.
#include <algorithm>

#include "capi/metis/calls.h"
#include "ordering/cuthill_mckee.h"
#include "request/calls.h"
#include "request/checks.h"
#include "request/presets.h"

namespace kerf::metis {
namespace {

/// A graph and the options for ordering it.
struct Pattern {
  Pattern(const Dialect& dialect, int count, RowArguments rows, In weights, In given)
      : base(dialect.option(given, Option::kNumbering, 0, 0, 1)),
        options(common_options(dialect, given)),
        graph(request::items_of("vwgt", count, 1, dialect.weights(weights, count).data())) {
    add_edges(dialect, graph, rows, nullptr, base, options.threads);
    dissection.separators = dialect.option(given, Option::kNseps, 1, 1, 10000);
    dissection.compress = dialect.option(given, Option::kCompress, 1, 0, 1) == 1;
    if (const int ufactor = dialect.option(given, Option::kUfactor, -1, 0, request::kMaxCount); ufactor >= 0)
      dissection.imbalance = std::min(ufactor / 1000.0, 0.9);
  }

  int base;
  request::Options options;
  request::Input graph;
  Dissection dissection = request::kDissection;
};

std::vector<int> inverse_of(std::span<const VertexId> order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < length(order); ++place) places[order[place]] = place;
  return places;
}

}  // namespace

void dissect(const Dialect& dialect, int count, RowArguments rows, In options, Out order, Out places, int domains,
             Out sizes) {
  Pattern pattern(dialect, count, rows, nullptr, options);
  check_output("perm", order, count);
  check_output("iperm", places, count);
  check_output("sizes", sizes, domains);
  std::vector<int> tree(std::max(2 * domains - 1, 0));
  const std::vector<VertexId> found = request::dissect(pattern.graph, pattern.options, pattern.dissection, tree);
  dialect.write(order, found, pattern.base);
  dialect.write(places, inverse_of(found), pattern.base);
  std::ranges::reverse(tree);
  dialect.write(sizes, tree);
}

void separate(const Dialect& dialect, int count, RowArguments rows, In weights, In options, Out size, Out sides) {
  const Pattern pattern(dialect, count, rows, weights, options);
  check_output("sepsize", size, 1);
  check_output("part", sides, count);
  std::vector<PartId> found(count);
  if (count > 1) found = vertex_separator(request::ordering_task(pattern.graph, pattern.options), pattern.dissection);
  double weight = 0;
  for (VertexId v = 0; v < count; ++v) weight += found[v] == kSeparator ? pattern.graph.weight(v, 0) : 0;
  dialect.write_total(size, weight);
  dialect.write(sides, found);
}

void refine_separator(const Dialect& dialect, int count, RowArguments rows, In weights, Out sides, In exits,
                      double load) {
  Pattern pattern(dialect, count, rows, weights, nullptr);
  pattern.dissection.imbalance = load >= 1 ? std::min(load - 1, 0.9) : 0;
  const std::vector<PartId> start = dialect.ids("where", sides, count);
  const std::vector<PartId> allowed = dialect.ids("hmarker", exits, count);
  if (count < 2) return;
  dialect.write(sides, vertex_separator(request::ordering_task(pattern.graph, pattern.options), pattern.dissection,
                                        start, allowed));
}

void order_by_parts(const Dialect& dialect, int count, RowArguments rows, In parts, Out places) {
  const Pattern pattern(dialect, count, rows, nullptr, nullptr);
  const std::vector<PartId> part_of = dialect.ids("part", parts, count);
  check_output("old2new", places, count);
  std::vector<VertexId> order = reverse_cuthill_mckee(pattern.graph.offsets, pattern.graph.entries);
  std::ranges::stable_sort(order, {}, [&](VertexId v) { return part_of[v]; });
  dialect.write(places, inverse_of(order));
}

}  // namespace kerf::metis
