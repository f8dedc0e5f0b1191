#include "loader/table/table_text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <utility>

#include "support/error.hpp"
#include "support/text_decoding.hpp"
#include "support/utf8.hpp"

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

  [[nodiscard]] bool is_in_a_character() const noexcept { return !unfinished_.empty(); }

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

constexpr auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };

/// Decodes a table for which an encoding is given. That holds for all tables of a load, so one
/// may be UTF-8 all the same. The first block that is not ASCII tells.
class BlockDecoder {
 public:
  explicit BlockDecoder(const std::string& encoding) : encoding_(encoding), recoder_(encoding) {}

  /// Takes kTableHeadSize bytes, or all that are left. An empty block is the end.
  std::string decode(std::string_view block) {
    if (is_settled_) return is_utf8_ ? std::string(block) : recoder_.recode(block);
    std::string bytes = std::exchange(held_back_, {}).append(block);
    if (block.size() == kTableHeadSize) {  // its end may cut a character
      const auto last = std::find_if(bytes.rbegin(), bytes.rend(), is_ascii).base();
      if (last != bytes.begin()) held_back_.assign(last, bytes.end());
      bytes.resize(bytes.size() - held_back_.size());
    }
    if (!std::ranges::all_of(bytes, is_ascii)) {
      settle(bytes);
      bytes += std::exchange(held_back_, {});
    }
    return is_utf8_ ? bytes : recoder_.recode(bytes);
  }

  [[nodiscard]] bool may_be_utf8() const noexcept { return may_be_utf8_; }

 private:
  void settle(std::string_view bytes) {
    is_settled_ = true;
    if (!support::is_utf8(bytes) || bytes.find('\0') != std::string_view::npos) return;
    // A little text in an encoding such as GBK is valid UTF-8 by chance; in one of single bytes,
    // next to none is.
    Recoder probe(encoding_);
    probe.recode("\xE4");
    is_utf8_ = !probe.is_in_a_character();
    may_be_utf8_ = !is_utf8_ && Recoder(encoding_).recode(bytes) != bytes;
  }

  std::string encoding_;
  Recoder recoder_;
  std::string held_back_;
  bool is_settled_ = false;
  bool is_utf8_ = false;
  bool may_be_utf8_ = false;  ///< but it is recoded
};

ByteSource recoded(PeekableSource& bytes, const std::string& encoding, bool& may_be_utf8) {
  if (!needs_recoding(bytes, encoding)) {
    return [&bytes](std::span<char> buffer) { return bytes.read(buffer); };
  }
  return [&bytes, &may_be_utf8, decoder = std::make_shared<BlockDecoder>(encoding),
          text = std::string(), taken = std::size_t{0}](std::span<char> buffer) mutable {
    while (taken == text.size()) {
      std::string block(kTableHeadSize, '\0');
      std::size_t filled = 0;
      for (std::size_t size = 1; size > 0 && filled < block.size(); filled += size)
        size = bytes.read(std::span(block).subspan(filled));
      text = decoder->decode({block.data(), filled});
      may_be_utf8 = decoder->may_be_utf8();
      taken = 0;
      if (filled == 0) break;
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
  const std::string head = recodes ? BlockDecoder(encoding).decode(stored) : std::string(stored);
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
    : recoded_(recoded(bytes, encoding, may_be_utf8_)),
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
