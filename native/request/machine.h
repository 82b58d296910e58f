#pragma once

#include <memory>
#include <span>
#include <vector>

#include "request/input.h"
#include "structure/distances.h"

namespace kerf::request {

/// Checks that a graph can be a target. It must own its arrays.
std::shared_ptr<const Input> checked_target(Input graph);

/// What parts are mapped onto, as the distances between its nodes in the caller's units.
class Machine {
 public:
  /// All shortest distances in a checked target. They take 512 MB for the largest.
  Machine(const Input& target, Pool& pool);
  /// The options `hierarchy` and `distances`. The second may be empty.
  Machine(std::span<const int> sizes, std::span<const double> distances);

  [[nodiscard]] Distances<double> distances() const { return {size_, strides_, lengths_}; }
  /// The sum over the edges or nets of their cost times the length of the tree that joins their parts. In a hierarchy
  /// that is the shortest tree. In a target it is that for up to four parts (three, in a target of over 64), and
  /// otherwise their minimum spanning tree.
  [[nodiscard]] double measure(const Input& input, std::span<const PartId> parts) const;

 private:
  [[nodiscard]] std::span<const double> from(int node) const {
    return std::span(lengths_).subspan(static_cast<std::size_t>(node) * size_, size_);
  }
  [[nodiscard]] double spanning_length(std::span<const int> nodes) const;
  [[nodiscard]] double steiner_length(std::span<const int> nodes) const;

  PartId size_;
  std::vector<PartId> strides_;
  std::vector<double> lengths_;
};

/// The nodes of a hierarchy whose levels have these sizes.
PartId count_nodes(std::span<const int> sizes);

}  // namespace kerf::request
