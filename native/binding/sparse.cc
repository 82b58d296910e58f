// The addon's half of lib/backend/native/sparse.ts.
#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/sparse_handles.h"
#include "request/checks.h"
#include "request/sparse_settings.h"
#include "sparse/timing.h"
#include "sparse/vectors.h"

namespace kerf::sparse {
namespace {

/// The first arguments of each call on a matrix.
struct MatrixCall {
  explicit MatrixCall(Arguments& in)
      : context(context_of(in)),
        held(held_of(in)),
        matrix(present(held.matrix)),
        shape(matrix.shape()),
        values(in.numbers(static_cast<double>(shape.entries()) * shape.width())) {}

  Context& context;
  Held& held;
  Matrix& matrix;
  Csr shape;
  const double* values;
};

Napi::Value open(Arguments& in) {
  const int threads = in.count(request::kMostThreads);
  const Napi::Value name = in.value();
  const Kernels* kernels = name.IsString() ? find_kernels(name.As<Napi::String>().Utf8Value()) : &best_kernels();
  if (kernels == nullptr) return {};
  auto held = std::make_unique<Held>();
  held->context.emplace(threads, request::kCachePartitioning, *kernels);
  return to_handle(in.env(), std::move(held));
}

Napi::Value set_threads(Arguments& in) {
  Context& context = context_of(in);
  context.set_threads(in.count(request::kMostThreads));
  return {};
}

Napi::Value make_matrix(Arguments& in) {
  auto held = std::make_unique<Held>();
  held->matrix.emplace(pattern_of(in));
  return to_handle(in.env(), std::move(held));
}

Napi::Value release(Arguments& in) {
  held_of(in).release(in.env());
  return {};
}

Napi::Value multiply(Arguments& in) {
  const MatrixCall call(in);
  const int count = in.count();
  const Dense x = in.dense(call.shape.columns, count, call.shape.width());
  const Dense y = in.dense(call.shape.rows, count, call.shape.width());
  const Scaling scaling = in.scaling();
  call.matrix.multiply(call.context, call.values, count, x, y, scaling, in.flag());
  return {};
}

Napi::Value sweep(Arguments& in) {
  const MatrixCall call(in);
  const Csr& shape = call.shape;
  const auto optional = [&](int length) { return in.skips(2) ? Column{} : in.column(length, shape.width()); };
  call.matrix.sweep(call.context, call.values,
                    {optional(shape.columns), optional(shape.rows), optional(shape.rows),
                     in.column(shape.columns, shape.width()), in.scaling(), in.scaling(), in.flag(), in.flag()});
  return {};
}

Napi::Value reload(Arguments& in) {
  const MatrixCall call(in);
  call.matrix.reload(call.context, call.values);
  call.held.report(in.env());
  return {};
}

Napi::Value tune_matrix(Arguments& in) {
  const MatrixCall call(in);
  const Hints hints = {in.number(),
                       static_cast<unsigned>(in.count()),
                       in.count(kLargestBlock),
                       in.count(kLargestBlock),
                       in.flag(),
                       in.flag(),
                       in.count(),
                       in.flag()};
  const double speedup = call.matrix.tune(call.context, call.values, hints);
  call.held.report(in.env());
  return Napi::Number::New(in.env(), speedup);
}

Napi::Value apply(Arguments& in) {
  const MatrixCall call(in);
  const Plan plan = {static_cast<Kind>(in.count(kKinds - 1)),
                     in.count(),
                     in.count(),
                     in.flag(),
                     static_cast<Order>(in.count(static_cast<int>(Order::kColumnBlocks))),
                     static_cast<Batching>(in.count(static_cast<int>(Batching::kTogether)))};
  const bool suits = call.matrix.apply(call.context, call.values, plan);
  call.held.report(in.env());
  return Napi::Boolean::New(in.env(), suits);
}

Napi::Value describe(Arguments& in) {
  const Matrix& matrix = present(held_of(in).matrix);
  const Plan& plan = matrix.plan();
  const auto number = [](auto value) { return static_cast<double>(value); };
  return to_numbers(in.env(), {number(plan.kind), number(plan.height), number(plan.width), number(plan.narrow),
                               number(plan.order), number(plan.batching), number(matrix.format().bytes())});
}

Napi::Value order(Arguments& in) {
  const std::span<const int> ids = present(held_of(in).matrix).format().order();
  return to_array(in.env(), ids);
}

Napi::Value make_triangle(Arguments& in) {
  auto held = std::make_unique<Held>();
  held->triangle = Triangle{pattern_of(in), in.numbers(), in.numbers(), in.ids(), in.ids()};
  return to_handle(in.env(), std::move(held));
}

Napi::Value solve(Arguments& in) {
  Context& context = context_of(in);
  Triangle& triangle = present(held_of(in).triangle);
  const Csr shape = triangle.shape();
  const Column b = in.column(shape.rows, shape.width());
  const Column x = in.column(shape.rows, shape.width());
  triangle.solve(context, b, x, in.complex());
  return {};
}

Napi::Value map(Arguments& in) {
  Context& context = context_of(in);
  const auto kind = static_cast<Map>(in.count(static_cast<int>(Map::kAbsolute)));
  const int length = in.count();
  const Column vectors[] = {in.column(length), in.column(length), in.column(length)};
  map_vectors(context, kind, length, vectors[0], vectors[1], vectors[2], {in.number(), in.number(), in.number()});
  return {};
}

Napi::Value reduce(Arguments& in) {
  Context& context = context_of(in);
  const auto kind = static_cast<Reduction>(in.count(static_cast<int>(Reduction::kMax)));
  const int length = in.count();
  const Column x = in.column(length);
  return Napi::Number::New(in.env(), reduce_vectors(context, kind, length, x, in.column(length)));
}

Napi::Value descend_step(Arguments& in) {
  Context& context = context_of(in);
  const int length = in.count();
  const Descent step = {in.number(),        in.numbers(length), in.numbers(length),
                        in.numbers(length), in.numbers(length), in.skips(1) ? nullptr : in.numbers(length)};
  const Squares squares = descend(context, length, step);
  return to_numbers(in.env(), {squares.plain, squares.weighted});
}

Napi::Value time_calls(Arguments& in) {
  const Napi::Value work = in.value();
  Arguments::expect(work.IsFunction(), "a function");
  const int trials = in.count();
  const auto call = [&] {
    const Napi::HandleScope scope(in.env());
    work.As<Napi::Function>().Call({});
  };
  return Napi::Number::New(in.env(), best_seconds(call, trials, in.number()));
}

constexpr Export kExports[] = {{"open", open},          {"setThreads", set_threads},
                               {"matrix", make_matrix}, {"release", release},
                               {"multiply", multiply},  {"sweep", sweep},
                               {"reload", reload},      {"tune", tune_matrix},
                               {"apply", apply},        {"describe", describe},
                               {"order", order},        {"triangle", make_triangle},
                               {"solve", solve},        {"map", map},
                               {"reduce", reduce},      {"descend", descend_step},
                               {"time", time_calls}};

}  // namespace
}  // namespace kerf::sparse

namespace kerf {

Napi::Object sparse_exports(Napi::Env env) {
  auto exports = Napi::Object::New(env);
  const auto add = [&](const sparse::Export& entry) {
    const auto function = [call = entry.call](const Napi::CallbackInfo& info) {
      sparse::Arguments in(info);
      return translating_errors(info.Env(), [&] { return call(in); });
    };
    exports.Set(entry.name, Napi::Function::New(env, function, entry.name));
  };
  std::ranges::for_each(sparse::kExports, add);
  std::ranges::for_each(sparse::factor_exports(), add);
  return exports;
}

}  // namespace kerf
