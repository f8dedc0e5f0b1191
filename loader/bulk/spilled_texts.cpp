#include "loader/bulk/spilled_texts.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

// A text is `shared end × kKinds + kind`, then the size of the shared start, then the rest as a
// text.

namespace pathfinder::loader {
namespace {

/// Longer texts have little in common, and a merge keeps a coder for each of its streams.
constexpr std::size_t kLongestKept = 256;
constexpr std::size_t kKindOfLongTexts = 0;

constexpr std::size_t kWord = sizeof(std::uint64_t);

std::uint64_t word_at(std::string_view text, std::size_t at) {
  std::uint64_t word = 0;
  std::memcpy(&word, text.data() + at, kWord);
  return word;
}

std::size_t shared_start(std::string_view a, std::string_view b) {
  static_assert(std::endian::native == std::endian::little);
  const std::size_t most = std::min(a.size(), b.size());
  std::size_t size = 0;
  for (; size + kWord <= most; size += kWord) {
    const std::uint64_t differing = word_at(a, size) ^ word_at(b, size);
    if (differing != 0) return size + std::countr_zero(differing) / 8;
  }
  while (size < most && a[size] == b[size]) ++size;
  return size;
}

std::size_t shared_end(std::string_view a, std::string_view b) {
  return std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
}

}  // namespace

std::size_t TextCoder::kind_of(std::string_view text) noexcept {
  constexpr std::size_t kShort = 1;
  constexpr std::size_t kPlainLiteral = 2;
  constexpr std::size_t kFirstHashed = 3;
  if (text.size() > kLongestKept) return kKindOfLongTexts;
  if (text.ends_with('"')) return kPlainLiteral;
  if (text.size() < 2 * kWord) return kShort;
  // A literal goes by the end of its datatype or language, and an IRI by the start of its host.
  const std::uint64_t sample =
      text.starts_with('"') ? word_at(text, text.size() - kWord) >> 40 : word_at(text, kWord);
  return kFirstHashed + (sample * 0x9E3779B97F4A7C15 >> 32) % (kKinds - kFirstHashed);
}

void TextCoder::write(std::string_view text, SpillWriter& out) {
  const std::size_t kind = kind_of(text);
  std::string& last = last_[kind];
  const std::size_t start = shared_start(text, last);
  const std::size_t end = shared_end(text.substr(start), std::string_view(last).substr(start));
  out.write_number(end * kKinds + kind);
  out.write_number(start);
  out.write_text(text.substr(start, text.size() - start - end));
  if (kind != kKindOfLongTexts) last = text;
}

std::string_view TextCoder::read(SpillReader& in) {
  const std::uint64_t head = in.read_small_number();
  const std::size_t start = in.read_small_number();
  const std::string_view middle = in.read_text();
  if (head == kKindOfLongTexts) return middle;
  std::string& text = last_[head % kKinds];
  const std::size_t replaced = text.size() - start - head / kKinds;
  if (replaced == middle.size()) {
    middle.copy(text.data() + start, replaced);
  } else {
    text.replace(start, replaced, middle);
  }
  return text;
}

}  // namespace pathfinder::loader
