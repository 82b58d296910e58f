#include "text/file.h"

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace kerf::text {

#ifdef _WIN32
File::File(const std::string& path) {
  std::wstring wide(path.size() + 1, L'\0');
  decline_unless(MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), static_cast<int>(wide.size())) > 0);
  handle_ = CreateFileW(wide.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                        OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr);
  decline_unless(handle_ != INVALID_HANDLE_VALUE);
  LARGE_INTEGER size;
  if (GetFileType(handle_) == FILE_TYPE_DISK && GetFileSizeEx(handle_, &size)) size_ = size.QuadPart;
}

File::~File() { CloseHandle(handle_); }

std::int64_t File::read_some(std::int64_t position, std::span<char> bytes) const {
  OVERLAPPED place = {};
  place.Offset = static_cast<DWORD>(position);
  place.OffsetHigh = static_cast<DWORD>(position >> 32);
  DWORD got = 0;
  return ReadFile(handle_, bytes.data(), static_cast<DWORD>(bytes.size()), &got, &place) ? got : 0;
}
#else
// Without O_NONBLOCK, opening a pipe would wait for a writer.
File::File(const std::string& path) : handle_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  decline_unless(handle_ >= 0);
  struct stat status = {};
  if (fstat(handle_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
}

File::~File() { close(handle_); }

std::int64_t File::read_some(std::int64_t position, std::span<char> bytes) const {
  return pread(handle_, bytes.data(), bytes.size(), static_cast<off_t>(position));
}
#endif

void File::read(std::int64_t position, std::span<char> bytes) const {
  while (!bytes.empty()) {
    const std::int64_t got = read_some(position, bytes);
    decline_unless(got > 0);
    position += got;
    bytes = bytes.subspan(got);
  }
}

}  // namespace kerf::text
