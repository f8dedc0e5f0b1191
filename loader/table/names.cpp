#include "loader/table/names.hpp"

#include <fmt/core.h>
#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <array>
#include <new>

#include "rdf_store/iri_text.hpp"
#include "support/iri.hpp"
#include "support/percent_encoding.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::array<bool, 256> kIsPlain = [] {
  std::array<bool, 256> is_plain{};
  for (char byte = 0; byte < 0x7F; ++byte) {
    is_plain[static_cast<unsigned char>(byte)] =
        support::is_iri_byte(byte) && byte != '%' && byte != '#' && byte != '[' && byte != ']';
  }
  return is_plain;
}();

/// By `ucschar` of RFC 3987, which leaves out controls, private use and noncharacters.
constexpr bool is_allowed(char32_t code) noexcept {
  if (code < 0xA0) return kIsPlain[code];
  if (code > 0xFFFF)
    return (code & 0xFFFF) < 0xFFFE && (code < 0xE0000 || (code >= 0xE1000 && code < 0xF0000));
  return code < 0xD800 || (code >= 0xF900 && code < 0xFDD0) || (code >= 0xFDF0 && code < 0xFFF0);
}

/// macOS writes an accent apart from its letter, which must not make another node.
std::string composed(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* const normalizer = icu::Normalizer2::getNFCInstance(status);
  std::string out;
  icu::StringByteSink<std::string> sink(&out);
  if (normalizer != nullptr) normalizer->normalizeUTF8(0, text, sink, nullptr, status);
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
  return out;
}

}  // namespace

void append_iri_part(std::string_view name, std::string& out) {
  if (std::ranges::all_of(name,
                          [](char byte) { return kIsPlain[static_cast<unsigned char>(byte)]; })) {
    out += name;
    return;
  }
  const std::string text = composed(name);
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const bool stays = is_allowed(support::next_code_point(text, offset));
    for (const char byte : std::string_view(text).substr(start, offset - start)) {
      if (stays) {
        out += byte;
      } else {
        out += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
      }
    }
  }
}

std::string name_in_iri_part(std::string_view part) {
  std::string name = support::percent_decoded(part);
  if (!support::is_utf8(name)) name = part;
  const bool is_ascii = std::ranges::all_of(name, [](char byte) { return (byte & 0x80) == 0; });
  return is_ascii ? name : composed(name);
}

TableNames::TableNames(std::string_view base) : base_(base.empty() ? kDefaultTableBase : base) {}

std::string TableNames::text_of(std::string_view name) const {
  std::string text = start_of_text(base_, {});
  append_iri_part(name, text);
  return text += '>';
}

std::string TableNames::start_of_text(const std::string& iri, std::string_view space) {
  std::string text = rdf_store::iri_text(iri);
  text.pop_back();
  if (space.empty()) return text;
  append_iri_part(space, text);
  return text += '/';
}

}  // namespace pathfinder::loader
