// Contraction and migration across ranks, as one step. A vertex whose new place is on another rank is sent there with
// its edges, and the serial contraction then merges the edges that stayed with those that came. A net is sent by the
// rank that counts it to each rank that has one of its new pins. Cost: linear in the entries of this rank.
#include "multilevel/ranks/regrouping.h"

#include <algorithm>
#include <numeric>

#include "multilevel/coarsening/contraction.h"
#include "multilevel/coarsening/sparsifier.h"
#include "support/sparse_tally.h"

namespace kerf {
namespace {

constexpr int kRecordsPerTask = 4096;

}  // namespace

Regrouping::Regrouping(const RankLevel& fine, std::span<const Place> places, VertexId count, Seat seat, Pool& pool)
    : fine_(fine),
      vertices_(std::visit([](const Vertices& vertices) -> const Vertices& { return vertices; }, fine.structure)),
      rank_(seat.rank),
      ranks_(seat.ranks),
      pool_(pool),
      labels_(rank_, ranks_, count, vertices_.ghosts / 3),
      label_of_(vertices_.count) {
  require(places.size() == label_of_.size(), "a place for each vertex");
  for (std::size_t v = 0; v < label_of_.size(); ++v) label_of_[v] = labels_(places[v]);
  coarse_.count = count;
  coarse_.dimensions = vertices_.dimensions;
}

WrittenRows Regrouping::write_vertices(std::span<const VertexId> leaving) const {
  return {length(leaving), kRecordsPerTask, pool_, [&](int begin, int end, RowPiece& piece, int) {
            for (int i = begin; i < end; ++i) {
              const VertexId v = leaving[i];
              const Place place = labels_.place(label_of_[v]);
              const int degree = graph() == nullptr ? 0 : graph()->degree(v);
              RecordWriter record(piece, place.rank, place.index, vertices_.dimensions + degree, degree);
              for (int d = 0; d < vertices_.dimensions; ++d) record.put(vertices_.weight(v)[d]);
              if (degree > 0) {
                graph()->look_ahead(leaving.subspan(i), [&](VertexId u) { prefetch(&label_of_[u]); });
                graph()->for_each_edge(v, [&](VertexId u, Cost cost) {
                  if (label_of_[u] == label_of_[v]) return;
                  record.put(cost);
                  record.put(labels_.place(label_of_[u]));
                });
              }
              record.close();
            }
          }};
}

/// Returns the records, and those for each rank.
std::pair<WrittenRows, Rows> Regrouping::write_nets() const {
  const auto* const hypergraph = std::get_if<Hypergraph>(&fine_.structure);
  PerWorker<SparseTally<int>> tallies(pool_);
  WrittenRows records(length(fine_.counted), kRecordsPerTask, pool_,
                      [&](NetId begin, NetId end, RowPiece& piece, int worker) {
                        SparseTally<int>& distinct = tallies.get(worker, std::max(labels_.count(), ranks_));
                        std::vector<Place> pins;
                        for (NetId e = begin; e < end; ++e) {
                          if (fine_.counted[e] == 0) continue;
                          distinct.add_all(hypergraph->net_size(e), [&](const auto& add) {
                            for (const VertexId v : hypergraph->pins(e)) add(label_of_[v], 0);
                          });
                          pins.clear();
                          distinct.drain([&](VertexId label, int) { pins.push_back(labels_.place(label)); });
                          if (pins.size() < 2) continue;
                          distinct.add_all(length(pins), [&](const auto& add) {
                            for (const Place pin : pins) add(pin.rank, 0);
                          });
                          distinct.drain([&](int receiver, int) {
                            RecordWriter record(piece, receiver, kNetRecord, 1, length(pins));
                            record.put(hypergraph->cost(e));
                            for (const Place pin : pins) record.put(pin);
                            // The piece's list of costs holds the receivers.
                            *piece.cost_space(1) = receiver;
                            record.close(1);
                          });
                        }
                      });
  Rows by_rank = members_of(records.costs, ranks_, pool_);
  return {std::move(records), std::move(by_rank)};
}

Regrouping::Parcels Regrouping::pack() {
  const VertexId owned = vertices_.owned();
  const Rows leaving = sort_into_rows(ranks_, owned, owned, pool_, [&](VertexId v, const auto& put) {
    if (label_of_[v] >= coarse_.count) put(labels_.place(label_of_[v]).rank, v);
  });
  WrittenRows vertices = write_vertices(leaving.between(0, ranks_));
  const auto [nets, nets_of] = write_nets();

  Parcels parcels;
  parcels.sources.assign(label_of_.begin(), label_of_.begin() + owned);
  pool_.for_each(leaving.total(), [&](int i) { parcels.sources[leaving.entries()[i]] = coarse_.count + i; });
  RowBuilder words;
  words.reserve(0, graph() != nullptr ? 0 : vertices.rows.total() + nets.rows.total());
  for (int rank = 0; rank < ranks_; ++rank) {
    const std::span<const int> own = vertices.rows.between(leaving.begin(rank), leaving.end(rank));
    parcels.vertex_counts.push_back(leaving.width(rank));
    if (graph() == nullptr) words.push(own);
    for (const int record : nets_of[rank]) words.push(nets.rows[record]);
    parcels.word_counts.push_back(graph() != nullptr ? length(own) : words.open_width());
    words.close_row();
  }
  parcels.words = graph() != nullptr ? std::move(vertices.rows) : words.finish();
  return parcels;
}

Regrouping::Arrivals Regrouping::unpack(std::span<const int> words, std::span<const double> word_counts) {
  require(length(word_counts) == ranks_ && !rows_ && coarse_.weights.empty(), "one parcel from each rank");
  const VertexId count = coarse_.count;
  const Rows members =
      sort_into_rows(count, vertices_.owned(), vertices_.owned(), pool_, [&](VertexId v, const auto& put) {
        if (label_of_[v] < count) put(label_of_[v], v);
      });
  coarse_.weights.assign(static_cast<std::size_t>(count) * coarse_.dimensions, 0);
  pool_.for_each(count, [&](VertexId c) {
    for (const VertexId v : members[c])
      std::transform(coarse_.weight(c), coarse_.weight(c) + coarse_.dimensions, vertices_.weight(v), coarse_.weight(c),
                     std::plus());
  });

  Arrivals arrivals;
  Array<RecordReader> edges;
  Array<RecordReader> nets;
  double weight = 0;
  for (const double size : word_counts) {
    require(size >= 0 && size <= length(words), "parcels within the words");
    std::span<const int> parcel = words.first(static_cast<std::size_t>(size));
    words = words.subspan(parcel.size());
    const std::size_t before = edges.size();
    while (!parcel.empty()) {
      RecordReader record(parcel, rank_);
      parcel = parcel.subspan(record.size());
      if (record.subject() == kNetRecord) {
        nets.push_back(record);
        continue;
      }
      const VertexId c = arrivals.indices.emplace_back(labels_({rank_, record.subject()}));
      for (int d = 0; d < coarse_.dimensions; ++d) {
        const Weight more = record.weight();
        require((weight += static_cast<double>(more)) <= 0x1p60, "weights in range");
        coarse_.weight(c)[d] += more;
      }
      edges.push_back(record);
    }
    arrivals.vertex_counts.push_back(static_cast<double>(edges.size() - before));
  }
  coarse_.sum_totals();

  const WrittenRows& merged =
      rows_.emplace(graph() != nullptr ? merge_edges(members, edges, arrivals.indices) : merge_nets(nets));
  arrivals.cost = pool_.sum(length(merged.costs), [&](int i) { return std::max(merged.costs[i], 0); });
  arrivals.entries = graph() != nullptr ? merged.rows.total() : pool_.sum(merged.rows.size(), [&](NetId e) {
    return merged.costs[e] == kMerged ? 0 : merged.rows.width(e);
  });
  return arrivals;
}

WrittenRows Regrouping::merge_edges(const Rows& members, std::span<const RecordReader> records,
                                    std::span<const VertexId> indices) {
  const Rows records_of = members_of(indices, coarse_.count, pool_);
  Index most = 0;
  for (const RecordReader& record : records) most += record.size() / 2;
  RowBuilder ends;
  Array<Cost> costs;
  ends.reserve(coarse_.count, most);
  costs.reserve(most);
  TotalCost total = 0;
  for (VertexId c = 0; c < coarse_.count; ++c, ends.close_row()) {
    for (const int i : records_of[c]) {
      for (RecordReader record = records[i]; !record.at_end();) {
        total += costs.emplace_back(record.cost());
        ends.push(labels_(record.place()));
      }
    }
  }
  check_total_cost(total + fine_.total_cost);
  const Graph added({}, ends.finish(), std::move(costs));
  return kerf::merge_edges(*graph(), label_of_, members, labels_.count(), added, pool_);
}

WrittenRows Regrouping::merge_nets(std::span<const RecordReader> records) {
  TotalCost total = 0;
  Array<NetId> last_net;
  NetId e = 0;
  WrittenRows nets(length(records), length(records) + 1, pool_, [&](int, int, RowPiece& piece, int) {
    for (RecordReader record : records) {
      total += *piece.cost_space(1) = record.cost();
      VertexId* const pins = piece.entry_space(record.size());
      int size = 0;
      while (!record.at_end()) pins[size++] = labels_(record.place());
      require(size >= 2, "nets of two pins or more");
      last_net.resize(labels_.count(), -1);
      for (const VertexId pin : std::span(pins, size)) require(std::exchange(last_net[pin], e) != e, "distinct pins");
      ++e;
      piece.advance(size, 1);
    }
  });
  check_total_cost(total);
  merge_identical(nets.rows, nets.costs, labels_.count(), pool_);
  return nets;
}

float Regrouping::threshold_for(double share) const {
  if (!rows_) throw InvalidInput("the engine expected the parcels first");
  const auto& [rows, costs] = *rows_;
  std::vector<Sampled> sample;
  double entries = 0;
  for (std::size_t i = 0; i < costs.size(); i += costs.size() / 4096 + 1) {
    const int width = graph() != nullptr ? 1 : rows.width(static_cast<NetId>(i));
    if (costs[i] == kMerged) continue;
    sample.push_back({static_cast<float>(costs[i]) / static_cast<float>(width), width});
    entries += width;
  }
  return Sparsifier(sample, 0, share * entries).threshold();
}

/// Each rank that has an edge or a net decides alike, because the sparsifier's key comes from the places of its
/// vertices.
WrittenRows Regrouping::sparsify(const WrittenRows& merged, float threshold, int halvings) const {
  const Sparsifier sparsifier(threshold);
  const Rows& rows = merged.rows;
  const auto pass = [&](Cost given, std::span<const VertexId> ends) {
    Seed key = 0;
    for (const VertexId label : sparsifier.keeps_all() ? ends.first(0) : ends) key += labels_.place(label).hash();
    const Cost cost =
        given == kMerged ? kMerged : sparsifier.new_cost(given, graph() != nullptr ? 1 : length(ends), key);
    return cost > 0 ? ((cost - 1) >> halvings) + 1 : cost;
  };
  return {rows.size(), kRecordsPerTask, pool_, [&](int begin, int end, RowPiece& piece, int) {
            for (int row = begin; row < end; ++row) {
              VertexId* const entries = piece.entry_space(rows.width(row));
              Cost* const costs = piece.cost_space(rows.width(row));
              if (graph() == nullptr) {
                std::ranges::copy(rows[row], entries);
                if ((*costs = pass(merged.costs[row], rows[row])) >= 0) piece.advance(rows.width(row), 1);
                continue;
              }
              int size = 0;
              for (Index at = rows.begin(row); at < rows.end(row); ++at) {
                entries[size] = rows.entries()[at];
                costs[size] = pass(merged.costs[at], std::array{row, entries[size]});
                size += static_cast<int>(costs[size] >= 0);
              }
              piece.advance(size, size);
            }
          }};
}

RankLevel Regrouping::finish(float threshold, int halvings) {
  if (!rows_ || !(threshold >= 0) || halvings > 30)
    throw InvalidInput("the engine expected the parcels, and a threshold in range");
  const bool is_final = graph() != nullptr && threshold == 0 && halvings == 0;
  const WrittenRows written = is_final ? std::move(*rows_) : sparsify(*rows_, threshold, halvings);
  rows_.reset();
  return finish_level({graph() == nullptr, std::move(coarse_), labels_.foreign(), written.rows, written.costs},
                      {rank_, ranks_}, pool_);
}

}  // namespace kerf
