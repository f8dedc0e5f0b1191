#include "loader/read/line_reader.hpp"

#include <fmt/core.h>

#include "loader/reader.hpp"
#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::loader {
namespace {

/// Appends up to `size` bytes and returns whether there were as many.
bool fill(PeekableSource& source, std::string& out, std::size_t size) {
  std::size_t filled = out.size();
  const std::size_t wanted = filled + size;
  out.resize(wanted);
  while (filled < wanted) {
    const std::size_t count = source.read(std::span(out).subspan(filled));
    if (count == 0) break;
    filled += count;
  }
  out.resize(filled);
  return filled == wanted;
}

/// The offset behind the last line end of `text` from `start` on, or 0.
std::size_t end_of_last_line(std::string_view text, std::size_t start) {
  if (text.ends_with('\r')) text.remove_suffix(1);  // the LF of a CRLF may be still to come
  for (std::size_t end = text.size(); end > start; --end) {
    if (text[end - 1] == '\n' || text[end - 1] == '\r') return end;
  }
  return 0;
}

}  // namespace

LineReader::LineReader(PeekableSource& source, std::string name)
    : source_(source),
      name_(std::move(name)),
      decoder_(source.peek(support::TextDecoder::kHeadSize)) {
  fill(source_, undecoded_, decoder_.mark_size());
}

bool LineReader::next(std::string& chunk, std::size_t size) {
  chunk = unfinished_line_;
  unfinished_line_.clear();
  while (!ended_) {
    const std::size_t searched = chunk.size() - (chunk.ends_with('\r') ? 1 : 0);
    if (searched > kMaxLineSize) {
      throw support::InputError(fmt::format("{}: a line is longer than the limit of {}", name_,
                                            support::format_byte_size(kMaxLineSize)));
    }
    append(chunk, size);
    if (const std::size_t end = ended_ ? 0 : end_of_last_line(chunk, searched)) {
      unfinished_line_.assign(chunk, end);
      chunk.resize(end);
      break;
    }
  }
  return !chunk.empty();
}

void LineReader::append(std::string& chunk, std::size_t size) {
  if (decoder_.is_utf8()) {
    ended_ = !fill(source_, chunk, size);
    return;
  }
  undecoded_.clear();
  ended_ = !fill(source_, undecoded_, size);
  decoder_.decode(undecoded_, chunk);
  if (ended_) decoder_.finish(chunk);
}

}  // namespace pathfinder::loader
