#include "loader/table/table_text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "support/error.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::loader {
namespace {

/// Turns a legacy encoding into UTF-8, piece by piece.
class Recoder {
 public:
  explicit Recoder(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) != -1) return;
    throw support::UsageError(fmt::format(
        "--encoding takes a name that 'iconv -l' lists, such as windows-1252, not \"{}\"",
        encoding));
  }
  Recoder(const Recoder&) = delete;
  Recoder& operator=(const Recoder&) = delete;
  ~Recoder() { iconv_close(handle_); }

  /// An empty piece is the end.
  std::string recode(std::string_view piece) {
    constexpr char kNotUtf8 = '\xFF';
    unfinished_.append(piece);
    char* in = unfinished_.data();
    std::size_t in_left = unfinished_.size();
    std::string text;
    while (in_left > 0) {
      const int error = convert(&in, &in_left, text);
      if (error == EINVAL && !piece.empty()) break;
      if (error == 0 || error == E2BIG) continue;
      text += kNotUtf8;
      ++in;
      --in_left;
    }
    if (piece.empty()) convert(nullptr, nullptr, text);  // a letter may be waiting for its accent
    unfinished_.erase(0, unfinished_.size() - in_left);
    return text;
  }

 private:
  int convert(char** in, std::size_t* in_left, std::string& text) {
    std::array<char, 4096> buffer;
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool failed = iconv(handle_, in, in_left, &out, &out_left) == SIZE_MAX;
    const int error = failed ? errno : 0;
    text.append(buffer.data(), out);
    return error;
  }

  iconv_t handle_;
  std::string unfinished_;
};

bool needs_recoding(PeekableSource& bytes, const std::string& encoding) {
  return !encoding.empty() &&
         support::TextDecoder(bytes.peek(support::TextDecoder::kHeadSize)).mark_size() == 0;
}

ByteSource recoded(PeekableSource& bytes, const std::string& encoding) {
  if (!needs_recoding(bytes, encoding)) {
    return [&bytes](std::span<char> buffer) { return bytes.read(buffer); };
  }
  return [&bytes, recoder = std::make_shared<Recoder>(encoding), text = std::string(),
          taken = std::size_t{0}](std::span<char> buffer) mutable {
    while (taken == text.size()) {
      const std::size_t size = bytes.read(buffer);
      text = recoder->recode({buffer.data(), size});
      taken = 0;
      if (size == 0) break;
    }
    const std::size_t size = text.copy(buffer.data(), buffer.size(), taken);
    taken += size;
    return size;
  };
}

}  // namespace

std::string peek_table_head(PeekableSource& bytes, const std::string& encoding) {
  const bool recodes = needs_recoding(bytes, encoding);
  const std::string_view stored = bytes.peek(kTableHeadSize);
  const std::string head = recodes ? Recoder(encoding).recode(stored) : std::string(stored);
  support::TextDecoder decoder(head);
  std::string text;
  decoder.decode(std::string_view(head).substr(decoder.mark_size()), text);
  if (stored.size() == kTableHeadSize) {
    if (text.ends_with('\r')) text.pop_back();  // the LF of a CRLF may be still to come
    text.resize(text.find_last_of("\r\n") + 1);
  }
  return text;
}

RowChunks::RowChunks(PeekableSource& bytes, const std::string& name, const std::string& encoding,
                     Dialect dialect, std::size_t start)
    : recoded_(recoded(bytes, encoding)),
      lines_(recoded_, name),
      dialect_(dialect),
      to_skip_(start) {}

bool RowChunks::next(std::string& chunk, std::size_t size) {
  chunk = unfinished_row_;
  unfinished_row_.clear();
  // A long row is scanned again each time that it grows, so let it double.
  while (lines_.next(more_, std::max(size, chunk.size()))) {
    const std::size_t skipped = std::min(to_skip_, more_.size());
    to_skip_ -= skipped;
    chunk.append(more_, skipped);
    if (const std::size_t whole = size_of_whole_rows(chunk)) {
      unfinished_row_.assign(chunk, whole);
      chunk.resize(whole);
      break;
    }
  }
  return !chunk.empty();
}

std::size_t RowChunks::size_of_whole_rows(std::string_view lines) const {
  if (lines.find('"') == std::string_view::npos) return lines.size();
  for (RowScanner rows(lines, dialect_); rows.next();) {
    if (rows.flaw() == RowScanner::Flaw::kOpenQuote) return rows.row().data() - lines.data();
  }
  return lines.size();
}

}  // namespace pathfinder::loader
