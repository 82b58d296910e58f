#include "capi/mtkahypar/handles.h"

#include <climits>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <numeric>

namespace kerf::mtkahypar {
namespace {

int check_below(const char* name, std::size_t id, int count) {
  if (std::cmp_greater_equal(id, count)) request::refuse(name, "below " + request::show(count), std::to_string(id));
  return static_cast<int>(id);
}

}  // namespace

int Instance::check_vertex(std::size_t vertex) const { return check_below("the vertex", vertex, input.count); }
int Instance::check_net(std::size_t net) const { return check_below("the net", net, count_nets()); }

std::vector<int> Instance::nets_of(std::size_t vertex) const {
  const int v = check_vertex(vertex);
  if (!input.is_hypergraph) {
    std::vector<int> edges(input.row(v).size());
    std::iota(edges.begin(), edges.end(), input.offsets[v]);
    return edges;
  }
  std::call_once(transposed_, [&] {
    Pool pool(1);
    incidence_ = sort_into_rows(input.count, count_nets(), length(input.entries), pool, [&](NetId e, const auto& put) {
      for (const VertexId pin : input.row(e)) put(pin, e);
    });
  });
  return {incidence_[v].begin(), incidence_[v].end()};
}

std::vector<int> Instance::pins_of(std::size_t net) const {
  const int e = check_net(net);
  if (input.is_hypergraph) return {input.row(e).begin(), input.row(e).end()};
  return {static_cast<int>(std::ranges::upper_bound(input.offsets, e) - input.offsets.begin()) - 1, input.entries[e]};
}

void warn(const char* message) { std::fprintf(stderr, "kerf: %s\n", message); }

int to_int(double weight) {
  if (weight > INT_MAX || weight != std::floor(weight)) warn(("an int cannot hold " + request::show(weight)).c_str());
  return static_cast<int>(std::min<double>(weight, INT_MAX));
}

mt_kahypar_status_t report(kerf_status status, mt_kahypar_error_t* error, mt_kahypar_status_t bad_argument) {
  const std::array statuses = {SUCCESS,      bad_argument, INVALID_PARAMETER, UNSUPPORTED_OPERATION,
                               SYSTEM_ERROR, OTHER_ERROR,  OTHER_ERROR};
  const char* const message = capi::last_error();
  if (error == nullptr) {
    warn(message);
  } else {
    const std::size_t size = std::strlen(message);
    auto* const copy = static_cast<char*>(std::malloc(size + 1));
    if (copy != nullptr) std::memcpy(copy, message, size + 1);
    *error = {copy, copy == nullptr ? 0 : size, statuses[status]};
  }
  return statuses[status];
}

}  // namespace kerf::mtkahypar
