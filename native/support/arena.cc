#include "support/arena.h"

#include <algorithm>
#include <memory>
#include <new>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kerf {
namespace {

constexpr std::size_t kHugePage = std::size_t{1} << 21;
constexpr std::size_t kGranule = 128;
/// The system is good at smaller blocks. Larger ones would leave holes that cost more than their faults do, so
/// they only fill holes that are there.
constexpr std::size_t kSmallest = std::size_t{1} << 14;
constexpr std::size_t kLargest = std::size_t{1} << 24;

thread_local Arena* current_arena = nullptr;

std::size_t round_up(std::size_t bytes, std::size_t unit) { return (bytes + unit - 1) / unit * unit; }

Arena* arena_for([[maybe_unused]] std::size_t bytes) {
// WebAssembly's allocator keeps what is freed anyway.
#if defined(__SANITIZE_ADDRESS__) || defined(__wasm__)
  return nullptr;
#else
  return bytes >= kSmallest ? current_arena : nullptr;
#endif
}

}  // namespace

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
}

Arena::Scope::Scope(Arena* arena) : outer_(std::exchange(current_arena, arena)) {}
Arena::Scope::~Scope() { current_arena = outer_; }

Arena::~Arena() {
  for (const auto& region : regions_) ::operator delete (region.first, std::align_val_t{kHugePage});
}

Arena* Arena::current() { return current_arena; }

void* Arena::allocate(std::size_t bytes) {
  Arena* const arena = arena_for(bytes);
  if (void* const memory = arena == nullptr ? nullptr : arena->take(round_up(bytes, kGranule))) return memory;
  void* const memory = ::operator new(bytes);
  if (bytes > kLargest) prefer_huge_pages(memory, bytes);
  return memory;
}

void Arena::release(void* memory, std::size_t bytes) noexcept {
  Arena* const arena = arena_for(bytes);
  if (arena == nullptr || !arena->give_back(static_cast<std::byte*>(memory))) ::operator delete(memory);
}

void Arena::trim() {
#ifdef MADV_HUGEPAGE
  if (current_arena == nullptr) return;
  const std::lock_guard lock(current_arena->mutex_);
  for (auto [start, bytes] : current_arena->free_) {
    void* memory = start;
    if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
      madvise(memory, bytes - bytes % kHugePage, MADV_DONTNEED);
  }
#endif
}

void* Arena::take(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  auto best = free_.end();
  for (auto span = free_.begin(); span != free_.end(); ++span) {
    if (span->second >= bytes && (best == free_.end() || span->second < best->second)) best = span;
  }
  if (best == free_.end()) {
    if (bytes > kLargest) return nullptr;
    const std::size_t size = round_up(std::max({bytes, kLargest, reserved_ / 2}), kHugePage);
    auto* const region = static_cast<std::byte*>(::operator new (size, std::align_val_t{kHugePage}));
    prefer_huge_pages(region, size);
    regions_.emplace(region, size);
    reserved_ += size;
    best = free_.emplace(region, size).first;
  }
  const auto [memory, size] = *best;
  if (size > bytes) free_.emplace(memory + bytes, size - bytes);
  best->second = bytes;
  taken_.insert(free_.extract(best));
  return memory;
}

bool Arena::give_back(std::byte* memory) noexcept {
  const std::lock_guard lock(mutex_);
  Spans::node_type node = taken_.extract(memory);
  if (node.empty()) return false;
  const auto absorb_next = [&](Spans::iterator span) {
    const auto next = std::next(span);
    if (next == free_.end() || span->first + span->second != next->first || regions_.contains(next->first)) return;
    span->second += next->second;
    free_.erase(next);
  };
  const auto span = free_.insert(std::move(node)).position;
  absorb_next(span);
  if (span != free_.begin()) absorb_next(std::prev(span));
  return true;
}

}  // namespace kerf
