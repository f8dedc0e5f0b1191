#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <memory>
#include <string_view>

#include "support/byte_size.hpp"

namespace pathfinder::support {

/// A buffer in front of wherever bytes go: a file, a socket, a string.
///
/// Nothing is flushed on destruction, so the tail of an answer that failed is never sent.
class Output {
 public:
  /// Takes all the bytes, blocking if it must, or throws (Cancelled if the reader has left).
  using Sink = std::function<void(std::string_view)>;

  static constexpr std::size_t kCapacity = 112 * kKibibyte;

  explicit Output(Sink sink);

  void write(std::string_view bytes) {
    if (bytes.size() > kCapacity - size_) return write_past_end(bytes);
    if (!bytes.empty()) std::memcpy(buffer_.get() + size_, bytes.data(), bytes.size());
    size_ += bytes.size();
  }

  void put(char byte) {
    if (size_ == kCapacity) flush();
    buffer_[size_++] = byte;
  }

  /// Hands what is buffered to the sink.
  void flush();

 private:
  void write_past_end(std::string_view bytes);

  Sink sink_;
  std::unique_ptr<char[]> buffer_;
  std::size_t size_ = 0;
};

/// Writes to an open file descriptor. Throws Cancelled on a closed pipe, else StorageError.
Output::Sink descriptor_sink(int descriptor);

}  // namespace pathfinder::support
