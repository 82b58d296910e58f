// A regular file that several threads read at once, each at its own place.
#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <string>

namespace kerf::text {

/// The file is not plainly valid, or cannot be read. The reader in TypeScript takes over, and words any error.
class Declined : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the file needs the general reader"; }
};

inline void decline_unless(bool holds) {
  if (!holds) throw Declined();
}

class File {
 public:
  /// `path` is in UTF-8.
  explicit File(const std::string& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] std::int64_t size() const { return size_; }
  /// Fills all of `bytes` from `position` on.
  void read(std::int64_t position, std::span<char> bytes) const;

 private:
  /// Returns how many bytes it got, and 0 or less if it failed.
  [[nodiscard]] std::int64_t read_some(std::int64_t position, std::span<char> bytes) const;

#ifdef _WIN32
  void* handle_;
#else
  int handle_;
#endif
  std::int64_t size_ = 0;
};

}  // namespace kerf::text
