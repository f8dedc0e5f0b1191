#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pathfinder::loader {

/// Disk space for any number of streams. It has no name, so not even a kill leaves it behind.
/// Thread-safe. Failures throw StorageError.
class SpillFile {
 public:
  explicit SpillFile(std::string folder);
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;
  ~SpillFile();

  /// Returns where the bytes went.
  std::uint64_t append(std::string_view bytes);
  void read(std::uint64_t offset, std::span<char> buffer) const;

 private:
  [[noreturn]] void fail(int error) const;

  std::string folder_;
  int descriptor_ = -1;
  std::atomic<std::uint64_t> size_{0};
};

/// A stream that has been written. Its file's space is free once all its streams are gone.
struct Spill {
  struct Extent {
    std::uint64_t offset;
    std::uint64_t size;
  };

  [[nodiscard]] std::uint64_t size() const noexcept;
  /// The stream of `size` bytes from `offset` on.
  [[nodiscard]] Spill slice(std::uint64_t offset, std::uint64_t size) const;

  std::shared_ptr<SpillFile> file;
  std::vector<Extent> extents;
};

/// The buffer for each of `streams` that are open at once and share `memory`.
[[nodiscard]] std::size_t spill_buffer_size(std::size_t memory, std::size_t streams) noexcept;

/// Seven bits a byte.
inline constexpr std::size_t kMaxNumberSize = 10;

class SpillWriter {
 public:
  SpillWriter(std::shared_ptr<SpillFile> file, std::size_t buffer_size);

  void write_number(std::uint64_t number) {
    if (capacity_ - size_ < kMaxNumberSize) flush();
    char* out = buffer_.get() + size_;
    for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
    *out++ = static_cast<char>(number);
    size_ = out - buffer_.get();
  }

  void write_text(std::string_view text) {
    write_number(text.size());
    write_bytes(text);
  }

  template <typename Value>
  void write_array(std::span<Value> values) {
    write_bytes({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
  }

  template <typename Value>
  void write_value(const Value& value) {
    if (capacity_ - size_ < sizeof value) flush();
    std::memcpy(buffer_.get() + size_, &value, sizeof value);
    size_ += sizeof value;
  }

  /// Ends the writer's use.
  [[nodiscard]] Spill finish();

 private:
  void write_bytes(std::string_view bytes);
  void flush();
  void append(std::string_view bytes);

  Spill spill_;
  std::unique_ptr<char[]> buffer_;
  std::size_t capacity_;
  std::size_t size_ = 0;
};

/// Reads back what a SpillWriter wrote, by the matching calls in the same order.
class SpillReader {
 public:
  SpillReader(Spill spill, std::size_t buffer_size);

  [[nodiscard]] bool at_end() const noexcept {
    return next_ == end_ && extent_ == spill_.extents.size();
  }

  std::uint64_t read_number() {
    if (end_ - next_ < static_cast<std::ptrdiff_t>(kMaxNumberSize)) refill();
    std::uint64_t number = 0;
    const char* in = next_;
    for (int shift = 0;; shift += 7) {
      const auto byte = static_cast<unsigned char>(*in++);
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) break;
    }
    next_ = in;
    return number;
  }

  void read_text(std::string& text) {
    text.resize(read_number());
    read_bytes(text);
  }

  template <typename Value>
  void read_array(std::span<Value> values) {
    read_bytes({reinterpret_cast<char*>(values.data()), values.size_bytes()});
  }

  template <typename Value>
  Value read_value() {
    Value value;
    if (end_ - next_ < static_cast<std::ptrdiff_t>(sizeof value)) refill();
    std::memcpy(&value, next_, sizeof value);
    next_ += sizeof value;
    return value;
  }

 private:
  void read_bytes(std::span<char> bytes);
  void refill();
  /// Fills as much of `bytes` from the file as the stream has, and returns that size.
  std::size_t fetch(std::span<char> bytes);

  Spill spill_;
  std::size_t extent_ = 0;
  std::unique_ptr<char[]> buffer_;
  std::size_t capacity_;
  const char* next_;
  const char* end_;
};

}  // namespace pathfinder::loader
