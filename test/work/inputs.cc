#include "inputs.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

namespace kerf::work {
namespace {

using Rows = std::vector<std::vector<VertexId>>;

/// The standard fixes the numbers of its engines, but not those of its distributions.
class Dice {
 public:
  double fraction() { return static_cast<double>(engine_()) / 0x1p32; }
  int below(int count) { return static_cast<int>(count * fraction()); }

  /// Favours low numbers: 0 comes up once in the cube root of `count` times.
  int popular(int count) { return static_cast<int>(count * std::pow(fraction(), 3)); }

  /// From `least` to `most`. The chance to pass a size falls with its power of 1.5.
  int size(int least, int most) {
    return static_cast<int>(std::min<double>(least * std::pow(1 - fraction(), -2.0 / 3), most));
  }

  std::vector<VertexId> permutation(int count) {
    std::vector<VertexId> ids(count);
    for (int i = 0; i < count; ++i) {
      ids[i] = i;
      std::swap(ids[i], ids[below(i + 1)]);
    }
    return ids;
  }

 private:
  std::mt19937 engine_;
};

/// Drops what a row repeats.
Input compress(bool is_hypergraph, VertexId num_vertices, Rows rows) {
  Input input{is_hypergraph, num_vertices, {0}, {}};
  for (std::vector<VertexId>& row : rows) {
    std::sort(row.begin(), row.end());
    input.entries.insert(input.entries.end(), row.begin(), std::unique(row.begin(), row.end()));
    input.offsets.push_back(static_cast<Index>(input.entries.size()));
  }
  return input;
}

/// `ends` has the two ends of each edge in turn.
Input shuffled_graph(VertexId num_vertices, const std::vector<VertexId>& ends, Dice& dice) {
  const std::vector<VertexId> ids = dice.permutation(num_vertices);
  Rows rows(num_vertices);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (ends[i] != ends[i ^ 1]) rows[ids[ends[i]]].push_back(ids[ends[i ^ 1]]);
  }
  return compress(false, num_vertices, std::move(rows));
}

}  // namespace

/// A cube with all edges along the axes, and half of the diagonals. A step is three bits, one for each axis.
Input mesh(int size) {
  Dice dice;
  const int side = static_cast<int>(std::lround(std::cbrt(size / 5.0)));
  std::vector<VertexId> ends;
  for (VertexId v = 0; v < side * side * side; ++v) {
    for (int step = 1; step < 8; ++step) {
      const int x = v % side + (step & 1);
      const int y = v / side % side + (step >> 1 & 1);
      const int z = v / side / side + (step >> 2);
      const bool is_diagonal = (step & (step - 1)) != 0;
      if (std::max({x, y, z}) < side && (!is_diagonal || dice.fraction() < 0.5))
        ends.insert(ends.end(), {v, x + side * (y + side * z)});
    }
  }
  return shuffled_graph(side * side * side, ends, dice);
}

/// The chances are 0.57, 0.19, 0.19 and 0.05. It halves ranges, so the size need not be a power of two.
Input rmat(int size) {
  Dice dice;
  const VertexId num_vertices = size / 16;
  std::vector<VertexId> ends;
  for (int edge = 0; edge < size; ++edge) {
    VertexId u = 0;
    VertexId v = 0;
    for (int rows = num_vertices, columns = num_vertices; rows > 1 || columns > 1;) {
      const double draw = dice.fraction();
      const int down = static_cast<int>(rows > 1 && draw >= 0.76);
      const int right = static_cast<int>(columns > 1 && (draw >= 0.95 || (draw >= 0.57 && draw < 0.76)));
      u += down * ((rows + 1) / 2);
      v += right * ((columns + 1) / 2);
      rows = (rows + 1 - down) / 2;
      columns = (columns + 1 - right) / 2;
    }
    ends.insert(ends.end(), {u, v});
  }
  return shuffled_graph(num_vertices, ends, dice);
}

/// Each new vertex joins eight earlier ones, which it chooses in proportion to their degrees.
Input preferential_attachment(int size) {
  Dice dice;
  std::vector<VertexId> ends;
  for (int edge = 0; edge < size; ++edge) {
    const VertexId earlier = edge / 8;
    ends.insert(ends.end(), {earlier + 1, earlier == 0 ? 0 : ends[dice.below(16 * earlier)]});
  }
  return shuffled_graph((size - 1) / 8 + 2, ends, dice);
}

/// Buyers and goods, both with skewed degrees. Half of what a buyer takes is popular, and half is from a niche.
Input bipartite(int size) {
  Dice dice;
  const int goods = size / 40;
  VertexId num_vertices = goods;
  std::vector<VertexId> ends;
  for (; std::ssize(ends) / 2 < size; ++num_vertices) {
    const int niche = dice.below(goods);
    for (int left = dice.size(3, goods / 4); left > 0; --left) {
      const VertexId good = dice.fraction() < 0.5 ? dice.popular(goods) : (niche + dice.below(100)) % goods;
      ends.insert(ends.end(), {num_vertices, good});
    }
  }
  return shuffled_graph(num_vertices, ends, dice);
}

/// Nets over nearby cells of a square, with sizes that follow a power law. One pin in ten goes to a hub instead. Each
/// of the first eight nets draws a pin for every twentieth cell from anywhere, as a clock does.
Input hubs_and_large_nets(int size) {
  Dice dice;
  const int side = static_cast<int>(std::sqrt(size / 6));
  const VertexId num_vertices = side * side;
  const std::vector<VertexId> ids = dice.permutation(num_vertices);
  const std::vector<VertexId> hubs = dice.permutation(num_vertices);
  Rows nets;
  for (int pins = 0; pins < size;) {
    const bool is_clock = nets.size() < 8;
    const int count = is_clock ? num_vertices / 20 : dice.size(2, num_vertices / 20);
    const int reach = is_clock ? side : 2 + static_cast<int>(std::ceil(2 * std::sqrt(count)));
    const int left = dice.below(side);
    const int top = dice.below(side);
    for (VertexId& pin : nets.emplace_back(count)) {
      const int x = (left + dice.below(reach)) % side;
      const int y = (top + dice.below(reach)) % side;
      pin = dice.fraction() < 0.1 ? hubs[dice.popular(side)] : ids[x + side * y];
    }
    pins += count;
  }
  return compress(true, num_vertices, std::move(nets));
}

}  // namespace kerf::work
