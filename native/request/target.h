#pragma once

#include <span>
#include <vector>

#include "request/input.h"

namespace kerf::request {

/// The shortest distances in a target graph. All are kept, which takes 512 MB for the largest.
class Target {
 public:
  explicit Target(const Input& graph);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] double longest() const;
  /// The distance from `node` to each node.
  [[nodiscard]] std::span<const double> from(int node) const {
    return std::span(distances_).subspan(static_cast<std::size_t>(node) * size_, size_);
  }
  /// The sum over the edges or nets of their cost times the length of the tree that joins their parts. That is the
  /// shortest tree for up to four parts (three, in a target of over 64), and otherwise their minimum spanning tree.
  [[nodiscard]] double measure(const Input& input, std::span<const PartId> parts) const;

 private:
  [[nodiscard]] double spanning_length(std::span<const int> nodes) const;
  [[nodiscard]] double steiner_length(std::span<const int> nodes) const;

  int size_;
  bool is_whole_;
  std::vector<double> distances_;
};

}  // namespace kerf::request
