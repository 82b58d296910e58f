#include "capi/metis/dialect.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#include "request/checks.h"

#ifdef __linux__
#include <dlfcn.h>
#endif

namespace kerf::metis {
namespace {

#ifdef __linux__
/// A function of the METIS behind this library, or null. A plug-in may have loaded that for itself alone.
template <class Function>
Function* find_original(const char* name) {
  void* found = dlsym(RTLD_NEXT, name);
  for (const char* file : {"libmetis.so.5", "libmetis.so"}) {
    void* const library = found == nullptr ? dlopen(file, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    if (library == nullptr) continue;
    found = dlsym(library, name);
    dlclose(library);
  }
  return reinterpret_cast<Function*>(found);
}

/// Whether the original counts from 1 when it is asked to in this dialect. In the others, that sets a harmless option.
bool understands(const Dialect& dialect) {
  auto* const order = find_original<int(void*, void*, void*, void*, void*, void*, void*)>("METIS_NodeND");
  std::array<int, Dialect::kNumOptions> options{};
  options.fill(-1);
  options[dialect.place_of(Option::kNumbering)] = 1;
  // A single vertex, whose empty row is valid from either base.
  std::array<std::array<std::int64_t, Dialect::kNumOptions>, 6> arrays{};
  auto& [count, offsets, neighbors, given, vertices, places] = arrays;
  for (auto* ones : {&count, &offsets, &neighbors}) dialect.write(ones->data(), std::array{1, 1});
  dialect.write(given.data(), options);
  return order != nullptr &&
         order(count.data(), offsets.data(), neighbors.data(), nullptr, given.data(), vertices.data(), places.data()) ==
             1 &&
         dialect.id(vertices.data(), 0) == 1;
}
#endif

}  // namespace

int Dialect::place_of(Option option) const {
  constexpr std::array k510 = {0, 1, 7, 8, 10, 11, 12, 15, 16, 17};
  constexpr std::array k511 = {0, 1, 8, 9, 12, 13, 14, 17, 18, 19};
  constexpr std::array k521 = {0, 1, 8, 9, 11, 12, 13, 16, 17, 18};
  return (numbering == 510 ? k510 : numbering == 511 ? k511 : k521)[static_cast<int>(option)];
}

int Dialect::count(const char* name, const void* pointer, int least, int most) const {
  return request::check_integer(name, ids(name, pointer, 1)[0], least, most);
}

int Dialect::option(const void* options, Option which, int usual, int least, int most) const {
  const std::int64_t value = options == nullptr ? -1 : id(options, place_of(which));
  if (value != -1 && (value < least || value > most))
    request::refuse("option " + request::show(place_of(which)), "in range", std::to_string(value));
  return value == -1 ? usual : static_cast<int>(value);
}

std::vector<int> Dialect::ids(const char* name, const void* array, std::size_t count, int base) const {
  request::check_array(name, static_cast<const char*>(array), count);
  std::vector<int> values(count);
  // What is out of range stays so.
  for (std::size_t i = 0; i < count; ++i)
    values[i] = static_cast<int>(std::clamp<std::int64_t>(id(array, i), -2, INT32_MAX)) - base;
  return values;
}

std::vector<double> Dialect::weights(const void* array, std::size_t count) const {
  const auto convert = [&](const auto* typed) {
    const bool is_plain =
        typed == nullptr || std::all_of(typed, typed + count, [](auto weight) { return weight == 1; });
    return is_plain ? std::vector<double>() : std::vector<double>(typed, typed + count);
  };
  return wide_ids ? convert(static_cast<const std::int64_t*>(array)) : convert(static_cast<const std::int32_t*>(array));
}

std::vector<double> Dialect::reals(const void* array, std::size_t count) const {
  std::vector<double> values(array == nullptr ? 0 : count);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = wide_reals ? static_cast<const double*>(array)[i] : static_cast<const float*>(array)[i];
  return values;
}

void Dialect::write(void* array, std::span<const int> values, int base) const {
  const auto copy = [&](auto* typed) {
    std::ranges::transform(values, typed, [base](int value) { return value + base; });
  };
  wide_ids ? copy(static_cast<std::int64_t*>(array)) : copy(static_cast<std::int32_t*>(array));
}

void Dialect::write_total(void* pointer, double total) const {
  if (wide_ids) {
    *static_cast<std::int64_t*>(pointer) = total < 0x1p63 ? static_cast<std::int64_t>(total) : INT64_MAX;
  } else {
    *static_cast<std::int32_t*>(pointer) = static_cast<std::int32_t>(std::min(total, 0x1p31 - 1));
  }
}

Dialect find_dialect(Dialect own) {
#ifdef __linux__
  const char* const preloaded = std::getenv("LD_PRELOAD");
  if (preloaded == nullptr || std::strstr(preloaded, "libkerf_metis") == nullptr) return own;
  auto* const set_defaults = find_original<int(void*)>("METIS_SetDefaultOptions");
  if (set_defaults == nullptr) return own;
  Dialect found = own;
  std::array<std::int64_t, Dialect::kNumOptions> options{};
  set_defaults(options.data());
  found.wide_ids = options.back() != 0;
  if (auto* const copy = find_original<void*(std::size_t, void*, void*)>("libmetis__rcopy")) {
    std::int64_t from = -1;
    std::int64_t to = 0;
    copy(1, &from, &to);
    found.wide_reals = to == from;
  }
  for (const int numbering : {510, 521, 511}) {
    found.numbering = numbering;
    if (understands(found)) return found;
  }
  return {own.numbering, found.wide_ids, found.wide_reals};
#else
  return own;
#endif
}

}  // namespace kerf::metis
