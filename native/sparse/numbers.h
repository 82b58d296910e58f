// Arithmetic that reads the same for doubles and for complex numbers. That of std::complex checks each product for NaN.
#pragma once

#include <algorithm>
#include <cmath>

#include "sparse/views.h"

namespace kerf::sparse {

inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex operator*(Complex a, Complex b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
inline Complex operator*(Complex a, double b) { return {a.re * b, a.im * b}; }

/// Scales `b` first, because the square of its modulus may be out of range where the quotient is not.
inline Complex operator/(Complex a, Complex b) {
  if (b.im == 0) return {a.re / b.re, a.im / b.re};
  const double size = std::max(std::abs(b.re), std::abs(b.im));
  const Complex conjugate = {b.re / size, -b.im / size};
  const double square = conjugate.re * conjugate.re + conjugate.im * conjugate.im;
  const Complex product = a * conjugate;
  return {product.re / square / size, product.im / square / size};
}

inline double conjugate_of(double a) { return a; }
inline Complex conjugate_of(Complex a) { return {a.re, -a.im}; }
inline double real_part(double a) { return a; }
inline double real_part(Complex a) { return a.re; }

/// The modulus, without the library's `hypot`, whose rounding varies.
inline double modulus(double a) { return std::abs(a); }
inline double modulus(Complex a) {
  const double re = std::abs(a.re);
  const double im = std::abs(a.im);
  if (!(re > 0 && im > 0)) return re + im;
  const double ratio = std::min(re, im) / std::max(re, im);
  return std::max(re, im) * std::sqrt(1 + ratio * ratio);
}

/// Doubles, in which a complex number takes two, as numbers of the type T.
template <class T>
T* numbers_at(double* data) {
  return reinterpret_cast<T*>(data);
}
template <class T>
const T* numbers_at(const double* data) {
  return reinterpret_cast<const T*>(data);
}

/// Calls `body` with a zero of the type that the numbers have.
template <class Body>
auto with_numbers(bool complex, const Body& body) {
  return complex ? body(Complex{}) : body(0.0);
}

/// The modulus of entry k.
inline double modulus_at(const Csr& csr, std::ptrdiff_t k) {
  return csr.complex ? modulus(numbers_at<Complex>(csr.values)[k]) : modulus(csr.values[k]);
}

/// The place of an entry, or -1 if the pattern lacks it.
inline int find_entry(const Csr& csr, int row, int column) {
  const int* const end = csr.indices + csr.offsets[row + 1];
  const int* const found = std::lower_bound(csr.indices + csr.offsets[row], end, column);
  return found != end && *found == column ? static_cast<int>(found - csr.indices) : -1;
}

}  // namespace kerf::sparse
