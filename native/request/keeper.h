#pragma once

#include <memory>
#include <span>
#include <vector>

namespace kerf::request {

/// Owns arrays for a struct of views, which may also view those of its caller. A copy shares the arrays, so it is cheap
/// to change a few.
class Keeper {
 public:
  /// A view of `values` that lasts as long as this keeper or a copy of it.
  template <class T, class Allocator>
  std::span<const T> keep(std::vector<T, Allocator> values) {
    const auto owner = std::make_shared<const std::vector<T, Allocator>>(std::move(values));
    owners_.push_back(owner);
    return *owner;
  }

  template <class T>
  std::span<const T> keep_copy(std::span<const T> values) {
    return values.empty() ? values : keep(std::vector<T>(values.begin(), values.end()));
  }

 private:
  std::vector<std::shared_ptr<const void>> owners_;
};

}  // namespace kerf::request
