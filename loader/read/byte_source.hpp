#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace pathfinder::loader {

/// Fills a part of the buffer and returns its size, which is 0 only at the end.
using ByteSource = std::function<std::size_t(std::span<char>)>;

/// A ByteSource whose first bytes can be looked at before they are read.
class PeekableSource {
 public:
  explicit PeekableSource(ByteSource source) : source_(std::move(source)) {}

  /// The next `size` bytes, or all that are left. Valid until the next call.
  std::string_view peek(std::size_t size) {
    while (ahead_.size() - taken_ < size && !ended_) {
      const std::size_t filled = ahead_.size();
      ahead_.resize(taken_ + size);
      ahead_.resize(filled + pull(std::span(ahead_).subspan(filled)));
    }
    return std::string_view(ahead_).substr(taken_, size);
  }

  std::size_t read(std::span<char> buffer) {
    if (taken_ == ahead_.size()) return pull(buffer);
    const std::size_t size = ahead_.copy(buffer.data(), buffer.size(), taken_);
    taken_ += size;
    return size;
  }

 private:
  std::size_t pull(std::span<char> buffer) {
    const std::size_t size = ended_ ? 0 : source_(buffer);
    ended_ = size == 0;  // a terminal would wait for a second end of file
    return size;
  }

  ByteSource source_;
  std::string ahead_;
  std::size_t taken_ = 0;
  bool ended_ = false;
};

}  // namespace pathfinder::loader
