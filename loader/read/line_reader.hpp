#pragma once

#include <cstddef>
#include <string>

#include "loader/read/byte_source.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::loader {

/// Cuts a text into chunks of whole lines, in UTF-8 and without its byte-order mark. It leaves the
/// check for bytes that are not UTF-8 to the parsers, which know the line.
class LineReader {
 public:
  /// `source` must outlive the reader.
  LineReader(PeekableSource& source, std::string name);

  /// Sets `chunk` to about `size` bytes, or to one line if that is longer. Returns false at the
  /// end. Throws InputError for a line past kMaxLineSize.
  bool next(std::string& chunk, std::size_t size);

 private:
  /// Appends up to `size` bytes of the source, decoded; fewer only at its end.
  void append(std::string& chunk, std::size_t size);

  PeekableSource& source_;
  std::string name_;
  support::TextDecoder decoder_;
  std::string undecoded_;
  std::string unfinished_line_;
  bool ended_ = false;
};

}  // namespace pathfinder::loader
