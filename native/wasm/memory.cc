// Lets lib/backend/wasm/mirrors.ts put copies of JavaScript's arrays into the module's memory.
#include <cstdlib>

extern "C" {

/// Null if the memory cannot grow.
[[clang::export_name("allocate")]] void* kerf_allocate(std::size_t bytes) { return std::malloc(bytes); }

[[clang::export_name("release")]] void kerf_release(void* memory) { std::free(memory); }
}
