#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>

#include "loader/read/byte_source.hpp"
#include "loader/read/parse_options.hpp"
#include "loader/reader.hpp"

namespace pathfinder::loader {

/// A Document that is open: its bytes, decompressed, and its format and base, settled.
class Input {
 public:
  /// Takes the size of each piece that is read, after decompression. It may throw.
  using OnRead = std::function<void(std::size_t)>;

  /// Both references must outlive the input. Throws InputError.
  Input(const Document& document, const support::Cancellation& cancellation, OnRead on_read = {});
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] const std::string& base() const noexcept { return base_; }
  [[nodiscard]] RdfFormat format() const noexcept { return format_; }
  [[nodiscard]] PeekableSource& bytes() noexcept { return bytes_; }

  /// How much of the file, as it is stored, has been read. Thread-safe.
  [[nodiscard]] std::uint64_t position() const noexcept { return position_; }

  /// Parses all of it on this thread, as `read_statements` says.
  void parse(const StatementHandler& handler, support::MemoryBudget* budget = nullptr);

 private:
  ByteSource open(const Document& document, const support::Cancellation& cancellation);
  void parse_line_based(const StatementHandler& handler);
  void parse_turtle_family(const ParseOptions& options, const StatementHandler& handler);

  std::string name_;
  std::string base_;
  PrefixHandler on_prefix_;
  std::atomic<std::uint64_t> position_{0};
  PeekableSource stored_;
  PeekableSource bytes_;
  RdfFormat format_;
};

}  // namespace pathfinder::loader
