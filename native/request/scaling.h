// Puts a request into the whole numbers that the engine works with. Input that is whole and small enough passes as it
// is.
#pragma once

#include <optional>
#include <span>

#include "request/rules.h"

namespace kerf::request {

/// All that a call asks for, checked. It views the input and the options.
struct Request {
  const Input& input;
  const Options& options;
  Rules rules;
  Objective objective;
  Settings settings;
};

/// See `rules_of` for `suggested`.
Request request_of(const Input& input, const Options& options, std::optional<PartId> suggested = {});

/// The request for the plain partition, whose parts lie on no machine.
Request without_machine(Request request);

/// What a preset is fitted to.
struct Shape {
  bool has_nets;
  PartId k;
  Index entries;
};

/// `preset` is a place in kPresetNames.
Settings preset_settings(int preset, const Shape& shape);
/// The settings, with what the options say of the effort besides the preset.
Settings adjusted(Settings settings, const Options& options);

/// A partition to start from, and what each vertex pays for leaving it. Either may be empty.
struct Start {
  std::span<const PartId> parts;
  std::span<const double> migration_costs;
};

/// A problem, and what a cost of 1 in it stands for if the costs had to be rounded.
struct Scaled {
  Task task;
  std::optional<double> unit;
};

/// Gives the task its weights and limits. Weights that are not exact become whole numbers that sum to about 2^52.
void scale_weights(Task& task, const Input& input, std::span<const double> max, std::span<const double> min);

/// The problem of a request under the limits `max`, with `costs` for its edges, nets or sizes.
Scaled scale(const Request& request, std::span<const double> costs, std::span<const double> max, const Start& start);

}  // namespace kerf::request
