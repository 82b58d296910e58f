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

/// Starts to load the cache line that holds `address`, which need not be valid. Does nothing in WebAssembly.
inline void prefetch_any([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
  asm volatile("");  // Without it, GCC drops a call to a function that only prefetches.
#endif
}

/// The same for an address within an array, or right after it. WebAssembly has no instruction for this, but a load
/// whose value nothing waits for overlaps the work that follows in much the same way.
inline void prefetch(const void* address) {
#ifdef __wasm__
  static_cast<void>(*static_cast<const volatile char*>(address));
#else
  prefetch_any(address);
#endif
}

/// Like `prefetch_any`, for a line that is not needed soon enough for the first-level cache.
inline void prefetch_far([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address, 0, 2);
#endif
}

}  // namespace kerf
