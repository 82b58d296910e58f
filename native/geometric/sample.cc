#include "geometric/sample.h"

#include <cmath>

#include "support/random.h"

namespace kerf::geometric {

Ids survey(Ids ids, int count, std::span<PointId> room) {
  const std::int64_t size = length(ids);
  if (size < std::int64_t{2} * count) return ids;
  Random random(size);
  for (int i = 0; i < count; ++i) room[i] = ids[i * size / count + random.below(size / count)];
  return room.first(count);
}

Sample::Sample(const Points& points, Ids ids, std::vector<int> groups, int num_groups)
    : dimension_(points.axes.size()),
      ids_(ids.begin(), ids.end()),
      groups_(std::move(groups)),
      sizes_(num_groups),
      coordinates_(ids.size() * dimension_),
      centers_(num_groups * dimension_) {
  Pool pool(1);
  const Box box = bounding_box(points, ids, pool);
  const double radius = box.radius(box.longest_axis());
  const double scale = std::isnormal(radius) ? 1 / radius : 1;
  for (const int group : groups_) ++sizes_[group];
  for (int a = 0; a < dimension(); ++a) {
    const double middle = box.min[a] / 2 + box.max[a] / 2;
    double total = 0;
    points.axes[a].for_each(ids, [&](int i, double value) {
      const double scaled = coordinates_[i * dimension_ + a] = (value - middle) * scale;
      centers_[groups_[i] * dimension_ + a] += scaled;
      total += scaled;
    });
    for (int group = 0; group < num_groups; ++group) {
      double& center = centers_[group * dimension_ + a];
      center = sizes_[group] > 0 ? center / sizes_[group] : total / size();
    }
  }
}

double Sample::spread() const {
  double sum = 0;
  for (int i = 0; i < size(); ++i) {
    const auto squared = [](double x, double y) { return (x - y) * (x - y); };
    const std::span<const double> at = point(i);
    sum += std::sqrt(std::inner_product(at.begin(), at.end(), center(group(i)).begin(), 0.0, std::plus(), squared));
  }
  return sum;
}

}  // namespace kerf::geometric
