#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/bulk/spill_file.hpp"
#include "rdf_store/tables/varint.hpp"

namespace pathfinder::loader {

/// A stream that has been written. Each part of it frees its disk space once no Spill has it and
/// every reader has passed it. So to use a stream up, move it into its reader.
struct Spill {
  struct Extent {
    std::shared_ptr<const SpillFile::Region> region;
    std::uint64_t offset;
    std::uint64_t size;
  };

  [[nodiscard]] std::uint64_t size() const noexcept;
  /// The stream of up to `size` bytes from `offset` on.
  [[nodiscard]] Spill slice(std::uint64_t offset, std::uint64_t size) const;

  std::vector<Extent> extents;
};

/// The buffer for each of `streams` that are open at once and share `memory`.
[[nodiscard]] std::size_t spill_buffer_size(std::size_t memory, std::size_t streams) noexcept;

class SpillWriter {
 public:
  SpillWriter(std::shared_ptr<SpillFile> file, std::size_t buffer_size);

  void write_number(std::uint64_t number) {
    if (capacity_ - size_ < rdf_store::kLongestVarint) flush();
    size_ = rdf_store::write_padded_varint(number, buffer_.get() + size_) - buffer_.get();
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

  /// How many bytes have been written.
  [[nodiscard]] std::uint64_t position() const noexcept { return appended_ + size_; }

  /// Ends the writer's use.
  [[nodiscard]] Spill finish();

 private:
  void write_bytes(std::string_view bytes);
  void flush();
  void append(std::string_view bytes);

  std::shared_ptr<SpillFile> file_;
  Spill spill_;
  std::uint64_t appended_ = 0;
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

  [[gnu::always_inline]] std::uint64_t read_number() {
    if (buffered() < rdf_store::kLongestVarint) refill();
    rdf_store::ByteReader reader({next_, buffered()});
    const std::uint64_t number = reader.varint();
    next_ = reader.bytes(0).data();
    return number;
  }

  /// The same, but quicker if the number mostly takes one byte.
  [[gnu::always_inline]] std::uint64_t read_small_number() {
    if (next_ != end_ && static_cast<unsigned char>(*next_) < 0x80)
      return static_cast<unsigned char>(*next_++);
    return read_number();
  }

  /// The text is valid until the next read.
  std::string_view read_text() {
    const std::size_t size = read_small_number();
    if (size > buffered() || !long_text_.empty()) return read_unbuffered_text(size);
    next_ += size;
    return {next_ - size, size};
  }

  template <typename Value>
  void read_array(std::span<Value> values) {
    read_bytes({reinterpret_cast<char*>(values.data()), values.size_bytes()});
  }

  template <typename Value>
  Value read_value() {
    Value value;
    if (buffered() < sizeof value) refill();
    std::memcpy(&value, next_, sizeof value);
    next_ += sizeof value;
    return value;
  }

 private:
  [[nodiscard]] std::size_t buffered() const noexcept { return end_ - next_; }
  std::string_view read_unbuffered_text(std::size_t size);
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
  std::string long_text_;  ///< the last text, if the buffer did not hold it whole
};

}  // namespace pathfinder::loader
