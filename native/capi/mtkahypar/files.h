// The files that mtkahypar.h reads and writes, without gzip. Each function throws InvalidInput, with the line.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "request/input.h"

namespace kerf::mtkahypar {

std::optional<double> parse_number(std::string_view text);
std::string read_text(const char* path);

/// With `mirrors`, an edge takes its weight from its lower-numbered end.
request::Input read_metis(const char* path, bool mirrors);
request::Input read_hmetis(const char* path);
/// A number from `least` to `most` on a line for each of `count` vertices.
std::vector<PartId> read_parts(const char* path, int count, int least, int most);
/// Whole or not at all.
void write_parts(const char* path, std::span<const PartId> parts);

}  // namespace kerf::mtkahypar
