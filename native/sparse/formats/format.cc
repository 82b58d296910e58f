#include "sparse/formats/format.h"

#include "sparse/formats/rows.h"

namespace kerf::sparse {
namespace {

constexpr std::int64_t kWindowWork = 16000;

std::unique_ptr<Format> make_empty(Context& context, const Csr& csr, const Plan& plan) {
  const bool is_square = csr.rows == csr.columns;
  if (csr.complex && plan.kind != Kind::kCsr && plan.kind != Kind::kSliced) return nullptr;
  if (plan.order != Order::kGiven) return is_square ? make_reordered(context, csr, plan) : nullptr;
  if (plan.kind == Kind::kCsr) return std::make_unique<Rows>(csr);
  if (plan.kind == Kind::kSliced) return make_sliced(context, csr, plan.narrow);
  if (plan.kind == Kind::kDiagonals) return make_tiled(context, csr, {kLanes, 1, true});
  if (plan.kind == Kind::kSymmetric) return is_square ? make_symmetric(csr) : nullptr;
  if (std::min(plan.height, plan.width) < 1 || std::max(plan.height, plan.width) > kLargestBlock) return nullptr;
  return make_tiled(context, csr, {plan.height, plan.width, false});
}

}  // namespace

std::unique_ptr<Format> make_format(Context& context, const Csr& csr, const Plan& plan) {
  std::unique_ptr<Format> format = make_empty(context, csr, plan);
  if (format && !format->load(context, csr)) format.reset();
  return format;
}

std::vector<Range> windows_of(const Csr& csr, int unit) {
  const std::int64_t count = std::max<std::int64_t>(work_of(csr) / kWindowWork, csr.rows / kWindowRows);
  return split_rows(csr, {0, csr.rows}, count == 0 ? 1 : count / 2 * 2 + 2, unit, kWindowRows);
}

}  // namespace kerf::sparse
