#include "support/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::support {
namespace {

constexpr int kPollMilliseconds = 50;

[[noreturn]] void fail(const std::string& path, int error) {
  throw InputError(fmt::format("cannot read {}: {}", InputFile::name_of(path),
                               std::generic_category().message(error)));
}

}  // namespace

// Without O_NONBLOCK, opening a named pipe waits for its writer where nothing can cancel it.
InputFile::InputFile(const std::string& path, const Cancellation& cancellation)
    : path_(path),
      cancellation_(cancellation),
      descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) fail(path_, errno);
  // A wider pipe lets its writer work while we do. For any other file this fails, and does no harm.
  fcntl(descriptor_, F_SETPIPE_SZ, static_cast<int>(kMebibyte));
}

InputFile::~InputFile() { close(descriptor_); }

std::size_t InputFile::read(std::span<char> buffer) {
  while (true) {
    cancellation_.check();
    pollfd waiting = {descriptor_, POLLIN, 0};
    if (poll(&waiting, 1, kPollMilliseconds) <= 0) continue;
    const ssize_t size = ::read(descriptor_, buffer.data(), buffer.size());
    if (size >= 0) return static_cast<std::size_t>(size);
    if (errno != EINTR && errno != EAGAIN) fail(path_, errno);
  }
}

std::optional<std::uint64_t> InputFile::size_of(const std::string& path) {
  struct stat status = {};
  const bool readable = path == "-"
                            ? fstat(STDIN_FILENO, &status) == 0
                            : stat(path.c_str(), &status) == 0 && access(path.c_str(), R_OK) == 0;
  if (!readable) fail(path, errno);
  if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
  if (!S_ISREG(status.st_mode)) return {};
  return status.st_size;
}

std::string InputFile::name_of(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

std::string read_file(const std::string& path, std::size_t limit,
                      const Cancellation& cancellation) {
  InputFile file(path, cancellation);
  std::string bytes;
  std::string buffer(64 * kKibibyte, '\0');
  while (const std::size_t size = file.read(buffer)) {
    if (size > limit - bytes.size()) {
      throw InputError(fmt::format("{} is larger than the limit of {}", InputFile::name_of(path),
                                   format_byte_size(limit)));
    }
    bytes.append(buffer, 0, size);
  }
  return bytes;
}

}  // namespace pathfinder::support
