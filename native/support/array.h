#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "support/cpu.h"

namespace kerf {

template <class T>
struct UninitializedAllocator : std::allocator<T> {
  template <class U>
  struct rebind {
    using other = UninitializedAllocator<U>;
  };
  T* allocate(std::size_t count) {
    T* const memory = std::allocator<T>::allocate(count);
    if (count * sizeof(T) >= 2 * kHugePage) prefer_huge_pages(memory, count * sizeof(T));
    return memory;
  }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    std::construct_at(place, std::forward<Arguments>(arguments)...);
  }
};

/// A vector that leaves new elements unset unless it is given a value. Its pages are first touched by the threads
/// that fill it.
template <class T>
using Array = std::vector<T, UninitializedAllocator<T>>;

/// The size of a container, in the signed type that ids have.
template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace kerf
