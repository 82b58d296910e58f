// Relaxed atomic steps on plain numbers, for arrays that threads share in some loops and own in others. The end of a
// loop orders them. Not every standard library has std::atomic_ref yet.
#pragma once

#include <atomic>

namespace kerf::relaxed {

#ifdef __GNUC__
template <class T>
T load(const T& place) {
  return __atomic_load_n(&place, __ATOMIC_RELAXED);
}
template <class T>
void store(T& place, T value) {
  __atomic_store_n(&place, value, __ATOMIC_RELAXED);
}
template <class T>
T exchange(T& place, T value) {
  return __atomic_exchange_n(&place, value, __ATOMIC_RELAXED);
}
template <class T>
T add(T& place, T value) {
  return __atomic_fetch_add(&place, value, __ATOMIC_RELAXED);
}
template <class T>
T set_bits(T& place, T bits) {
  return __atomic_fetch_or(&place, bits, __ATOMIC_RELAXED);
}
template <class T>
T flip_bits(T& place, T bits) {
  return __atomic_fetch_xor(&place, bits, __ATOMIC_RELAXED);
}
#else
template <class T>
T load(const T& place) {
  return std::atomic_ref(const_cast<T&>(place)).load(std::memory_order_relaxed);
}
template <class T>
void store(T& place, T value) {
  std::atomic_ref(place).store(value, std::memory_order_relaxed);
}
template <class T>
T exchange(T& place, T value) {
  return std::atomic_ref(place).exchange(value, std::memory_order_relaxed);
}
template <class T>
T add(T& place, T value) {
  return std::atomic_ref(place).fetch_add(value, std::memory_order_relaxed);
}
template <class T>
T set_bits(T& place, T bits) {
  return std::atomic_ref(place).fetch_or(bits, std::memory_order_relaxed);
}
template <class T>
T flip_bits(T& place, T bits) {
  return std::atomic_ref(place).fetch_xor(bits, std::memory_order_relaxed);
}
#endif

}  // namespace kerf::relaxed
