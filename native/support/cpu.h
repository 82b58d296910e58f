// What this processor offers.
#pragma once

namespace kerf {

/// The widest vector instructions that the processor and the system support: "avx512", "avx2", "sse2", "neon" or
/// "none".
const char* instruction_set();

/// The cores that this process may use, after its affinity mask and its container's quota.
int usable_cores();

/// Tells the core that the thread is in a waiting loop.
inline void relax_core() {
#if defined(__GNUC__) && defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__GNUC__) && defined(__aarch64__)
  asm volatile("yield");
#endif
}

/// Starts to load the cache line that holds `address`.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
  asm volatile("");  // Without it, GCC drops a call to a function that only prefetches.
#endif
}

/// The same, for a line that is not needed soon enough for the first-level cache.
inline void prefetch_far([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address, 0, 2);
#endif
}

}  // namespace kerf
