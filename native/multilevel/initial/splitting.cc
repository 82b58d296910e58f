// One round of recursive bisection. Each attempt at each block is a task, so there is work for many threads from the
// first round on.
#include "multilevel/initial/splitting.h"

#include <array>
#include <optional>

#include "multilevel/initial/bisection.h"
#include "multilevel/initial/extraction.h"

namespace kerf {
namespace {

template <class Structure>
struct Piece {
  Structure structure;
  Limits limits;
};

template <class Structure>
Piece<Structure> prepare(Structure structure, Block block, const Limits& limits) {
  for (PartId& fixed : structure.fixed) {
    if (fixed != kNoPart) fixed = static_cast<PartId>(fixed >= block.middle());
  }
  const std::array<Block, 2> halves = {{{block.first, block.middle()}, {block.middle(), block.last}}};
  // Each bisection that is still to come gets an even share of the slack.
  const double slack_share = 1.0 / bisection_depth(block.size());
  Limits halves_limits = limit_blocks(halves, limits, structure.totals, slack_share);
  return {std::move(structure), std::move(halves_limits)};
}

}  // namespace

template <class Structure>
void split_blocks(const Structure& structure, Parts& parts, std::vector<Block>& blocks, const Limits& limits,
                  int attempts, const Context& context) {
  const auto phase = context.pool.enter(Phase::kInitial);
  const int count = length(blocks);
  const Membership membership(parts, count, context.pool);
  std::vector<std::optional<Piece<Structure>>> pieces(count);
  context.pool.for_nested_tasks(count, [&](int b, Pool& pool) {
    if (blocks[b].size() == 1 || membership.members.width(b) == 0) return;
    pieces[b].emplace(prepare(extract(structure, membership, b, context.goal, pool), blocks[b], limits));
  });

  std::vector<Candidate> candidates(static_cast<std::size_t>(count) * attempts);
  context.pool.for_nested_tasks(length(candidates), [&](int task, Pool& pool) {
    if (const auto& piece = pieces[task / attempts]) {
      candidates[task] = bisect(piece->structure, piece->limits, task % attempts, context.fork(count).fork(task, pool));
    }
  });

  std::vector<Block> finer;
  for (int b = 0; b < count; ++b) {
    const auto rivals = std::span(candidates).subspan(static_cast<std::size_t>(b) * attempts, attempts);
    const Parts& sides = std::ranges::min_element(rivals, {}, &Candidate::score)->parts;
    for (const VertexId v : membership.members[b]) {
      parts[v] = length(finer) + (sides.empty() ? 0 : sides[membership.ranks[v]]);
    }
    if (blocks[b].size() > 1) finer.push_back({blocks[b].first, blocks[b].middle()});
    finer.push_back({blocks[b].middle(), blocks[b].last});
  }
  blocks = std::move(finer);
}

template void split_blocks(const Graph&, Parts&, std::vector<Block>&, const Limits&, int, const Context&);
template void split_blocks(const Hypergraph&, Parts&, std::vector<Block>&, const Limits&, int, const Context&);

}  // namespace kerf
