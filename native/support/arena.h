// The memory of one call's large arrays.
//
// The system's allocator hands large blocks back to the kernel, and each level would then fault its pages in again, one
// by one. In a virtual machine that took a third of the time. An arena asks for huge pages, and keeps what is freed for
// the next level.
#pragma once

#include <cstddef>
#include <map>
#include <mutex>

namespace kerf {

class Arena {
 public:
  /// While this lives, the Arrays of this thread use `arena`, if it is not null. They must not outlive it.
  class Scope {
   public:
    explicit Scope(Arena* arena);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Arena* outer_;
  };

  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  /// That of this thread, or null.
  static Arena* current();
  /// From the arena of this thread if the size suits it, and otherwise from the system.
  static void* allocate(std::size_t bytes);
  static void release(void* memory, std::size_t bytes) noexcept;
  /// Returns the free pages of this thread's arena to the system. It is worth doing before a step whose memory comes
  /// from elsewhere, as that of the largest arrays does.
  static void trim();

 private:
  using Spans = std::map<std::byte*, std::size_t>;

  void* take(std::size_t bytes);
  bool give_back(std::byte* memory) noexcept;

  std::mutex mutex_;
  Spans regions_;
  Spans free_;
  Spans taken_;  ///< Holds the node that `free_` will need, so that giving back allocates nothing.
  std::size_t reserved_ = 0;
};

/// Asks for huge pages within memory that has not been touched yet.
void prefer_huge_pages(void* memory, std::size_t bytes);

}  // namespace kerf
