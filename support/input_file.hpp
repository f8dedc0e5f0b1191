#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "support/cancellation.hpp"

namespace pathfinder::support {

/// A file that a user named, read from start to end. It may be a pipe, and "-" is standard input.
/// Failures throw an InputError that names it.
class InputFile {
 public:
  InputFile(const std::string& path, const Cancellation& cancellation);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Fills a part of `buffer` and returns its size, which is 0 only at the end. It obeys the
  /// cancellation while it waits.
  std::size_t read(std::span<char> buffer);

  /// The size of the regular file at `path`; empty for a pipe. Throws if it cannot be read, but
  /// does not open it, which would disturb the writer of a named pipe.
  static std::optional<std::uint64_t> size_of(const std::string& path);

  /// What messages call the file at `path`.
  static std::string name_of(const std::string& path);

 private:
  std::string path_;
  const Cancellation& cancellation_;
  int descriptor_;
};

/// All the bytes of an InputFile. Throws InputError if there are more than `limit`.
std::string read_file(const std::string& path, std::size_t limit, const Cancellation& cancellation);

}  // namespace pathfinder::support
