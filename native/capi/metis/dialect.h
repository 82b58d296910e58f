// Builds of METIS differ in the widths of their numbers and in the places of their options, so the stand-in learns
// those at run time, and takes its callers' arrays without a type.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace kerf::metis {

/// The options that the stand-in honours.
enum class Option : std::uint8_t {
  kPtype,
  kObjtype,
  kNcuts,
  kSeed,
  kMinconn,
  kContig,
  kCompress,
  kNseps,
  kUfactor,
  kNumbering
};

struct Dialect {
  static constexpr int kNumOptions = 40;

  int numbering = 510;  ///< As KERF_METIS_NUMBERING in metis.h.
  bool wide_ids = false;
  bool wide_reals = false;

  [[nodiscard]] int place_of(Option option) const;
  [[nodiscard]] std::int64_t id(const void* array, std::size_t i) const {
    return wide_ids ? static_cast<const std::int64_t*>(array)[i] : static_cast<const std::int32_t*>(array)[i];
  }

  /// The number that an argument points to.
  [[nodiscard]] int count(const char* name, const void* pointer, int least, int most) const;
  /// `options` may be null.
  [[nodiscard]] int option(const void* options, Option which, int usual, int least, int most) const;
  /// Each less `base`.
  [[nodiscard]] std::vector<int> ids(const char* name, const void* array, std::size_t count, int base = 0) const;
  /// These two give none for a null array, and the first gives none if all are 1.
  [[nodiscard]] std::vector<double> weights(const void* array, std::size_t count) const;
  [[nodiscard]] std::vector<double> reals(const void* array, std::size_t count) const;

  /// Writes each value plus `base`.
  void write(void* array, std::span<const int> values, int base = 0) const;
  /// Writes a sum, or the greatest id if it is beyond that.
  void write_total(void* pointer, double total) const;
};

/// The dialect of the METIS that this library was preloaded in front of. Otherwise `own`.
Dialect find_dialect(Dialect own);

}  // namespace kerf::metis
