#include "query/functions/regex/character_class.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/uniset.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "query/functions/xsd/lexical.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

using icu::UnicodeSet;
using xsd::take;

constexpr int kMaxSubtractions = 100;
constexpr std::size_t kShownBytes = 30;

/// NameStartChar and NameChar of XML 1.0, in ICU's syntax.
constexpr const char16_t* kNameStart =
    u"[\\:A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF"
    u"\\u200C\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD"
    u"\\U00010000-\\U000EFFFF]";
constexpr const char16_t* kNameRest = u"[\\-.0-9\\u00B7\\u0300-\\u036F\\u203F\\u2040]";

UnicodeSet set_of(const char16_t* icu_pattern) {
  UErrorCode status = U_ZERO_ERROR;
  return {icu::UnicodeString(icu_pattern), status};
}

UnicodeSet having(UProperty property, std::int32_t value) {
  UErrorCode status = U_ZERO_ERROR;
  UnicodeSet set;
  set.applyIntPropertyValue(property, value, status);
  return set;
}

UChar32 take_code_point(std::string_view& pattern) {
  std::size_t size = 0;
  const char32_t code = support::next_code_point(pattern, size);
  pattern.remove_prefix(size);
  return static_cast<UChar32>(code);
}

UnicodeSet range(UChar32 first, UChar32 last, bool ignore_case) {
  UnicodeSet set(first, last);
  if (!ignore_case) return set;
  // ICU would look at each code point of a range, and few have a case.
  static const UnicodeSet kCased = having(UCHAR_CASE_SENSITIVE, 1);
  UnicodeSet cased = set;
  if (first != last) cased.retainAll(kCased);
  if (cased == kCased) return set;
  return set.addAll(cased.closeOver(USET_CASE_INSENSITIVE).removeAllStrings());
}

/// Takes "{Lu}", a general category, or "{IsGreek}", a block.
std::optional<UnicodeSet> take_property(std::string_view& pattern) {
  const std::size_t close = pattern.find('}');
  if (!pattern.starts_with('{') || close == std::string_view::npos) return {};
  const std::string name(pattern.substr(1, close - 1));
  pattern.remove_prefix(close + 1);
  const bool block = name.starts_with("Is");
  const UProperty property = block ? UCHAR_BLOCK : UCHAR_GENERAL_CATEGORY_MASK;
  const std::int32_t value = u_getPropertyValueEnum(property, name.c_str() + (block ? 2 : 0));
  if (value == UCHAR_INVALID_CODE) return {};
  return having(property, value);
}

/// What follows the backslash of an escape that stands for many characters. A capital letter
/// means all the others.
std::optional<UnicodeSet> take_class_escape(std::string_view& pattern) {
  if (pattern.empty()) return {};
  const char letter = pattern.front();
  pattern.remove_prefix(1);
  std::optional<UnicodeSet> set;
  switch (absl::ascii_tolower(letter)) {
    case 's':
      set = set_of(u"[\\u0020\\t\\n\\r]");
      break;
    case 'd':
      set = having(UCHAR_GENERAL_CATEGORY_MASK, U_GC_ND_MASK);
      break;
    case 'w':
      set = having(UCHAR_GENERAL_CATEGORY_MASK,
                   U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK | U_GC_S_MASK);
      break;
    case 'i':
      set = set_of(kNameStart);
      break;
    case 'c':
      set = set_of(kNameStart).addAll(set_of(kNameRest));
      break;
    case 'p':
      set = take_property(pattern);
      break;
    default:
      break;
  }
  if (set && absl::ascii_isupper(letter)) set->complement();
  return set;
}

/// Takes "\x7F" or "\u00E9", which XPath lacks but queries written for other engines have.
std::optional<UChar32> take_hexadecimal_escape(std::string_view& pattern) {
  const std::size_t size = pattern.starts_with("\\x") ? 4 : pattern.starts_with("\\u") ? 6 : 0;
  if (size == 0 || pattern.size() < size) return {};
  std::uint32_t code = 0;
  const char* const end = pattern.data() + size;
  if (std::from_chars(pattern.data() + 2, end, code, 16).ptr != end) return {};
  if (support::is_surrogate(code)) return {};
  pattern.remove_prefix(size);
  return static_cast<UChar32>(code);
}

/// Takes a character or an escape for one, if that comes next. Any punctuation may be escaped.
std::optional<UChar32> take_single(std::string_view& pattern) {
  if (pattern.empty()) return {};
  if (pattern.front() != '\\') return take_code_point(pattern);
  if (const auto code = take_hexadecimal_escape(pattern)) return code;
  const char c = pattern.size() > 1 ? pattern[1] : '\0';
  if (c != 'n' && c != 'r' && c != 't' && c != ' ' && !absl::ascii_ispunct(c)) return {};
  pattern.remove_prefix(2);
  return c == 'n' ? '\n' : c == 'r' ? '\r' : c == 't' ? '\t' : c;
}

/// Takes a character or an escape, or between brackets also a range.
UnicodeSet take_item(std::string_view& pattern, bool in_brackets, bool ignore_case) {
  const std::string_view start = pattern;
  const std::optional<UChar32> first = take_single(pattern);
  if (!first) {
    if (take(pattern, '\\')) {
      if (const auto set = take_class_escape(pattern)) return *set;
    }
    throw MalformedRegex(fmt::format(
        "{} is no escape that it knows",
        start.substr(0, std::clamp<std::size_t>(start.size() - pattern.size(), 2, kShownBytes))));
  }
  std::optional<UChar32> last = first;
  if (in_brackets && !pattern.starts_with("-]") && !pattern.starts_with("-[") &&
      !pattern.starts_with("--[") && take(pattern, '-')) {
    last = take_single(pattern);
  }
  if (!last || *last < *first) throw MalformedRegex("a range has no end, or ends before it starts");
  return range(*first, *last, ignore_case);
}

/// Takes what follows an opening bracket.
UnicodeSet take_brackets(std::string_view& pattern, bool ignore_case, int depth,
                         const support::Cancellation& cancellation) {
  if (depth > kMaxSubtractions) {
    throw support::InputError(fmt::format(
        "a regular expression nests classes deeper than the limit of {}", kMaxSubtractions));
  }
  constexpr const char* kNotClosed = "a [ is not closed";
  const bool negative = take(pattern, '^');
  UnicodeSet set;
  do {
    cancellation.check();
    if (pattern.empty()) throw MalformedRegex(kNotClosed);
    if (pattern.starts_with('[') || pattern.starts_with(']')) {
      throw MalformedRegex("a class is empty, or holds a bracket with no backslash");
    }
    set.addAll(take_item(pattern, true, ignore_case));
  } while (!pattern.starts_with(']') && !pattern.starts_with("-["));
  if (negative) set.complement();

  if (take(pattern, '-') && take(pattern, '[')) {
    set.removeAll(take_brackets(pattern, ignore_case, depth + 1, cancellation));
  }
  if (!take(pattern, ']')) throw MalformedRegex(kNotClosed);
  return set;
}

CharacterClass ranges_of(UnicodeSet set) {
  // No text holds a surrogate, and ICU would join two that are written side by side.
  set.remove(0xD800, 0xDFFF);
  CharacterClass ranges;
  ranges.reserve(set.getRangeCount());
  for (std::int32_t i = 0; i < set.getRangeCount(); ++i) {
    ranges.push_back(
        {static_cast<char32_t>(set.getRangeStart(i)), static_cast<char32_t>(set.getRangeEnd(i))});
  }
  return ranges;
}

void append_code_point(char32_t code, std::string& out) {
  if (code < 0x80 && absl::ascii_isalnum(static_cast<unsigned char>(code))) {
    out += static_cast<char>(code);
  } else {
    out += fmt::format("\\x{{{:X}}}", static_cast<std::uint32_t>(code));
  }
}

}  // namespace

CharacterClass take_characters(std::string_view& pattern, bool ignore_case,
                               const support::Cancellation& cancellation) {
  return ranges_of(take(pattern, '[') ? take_brackets(pattern, ignore_case, 0, cancellation)
                                      : take_item(pattern, false, ignore_case));
}

CharacterClass take_literal(std::string_view& pattern, bool ignore_case) {
  const UChar32 code = take_code_point(pattern);
  return ranges_of(range(code, code, ignore_case));
}

void append_class(const CharacterClass& characters, std::string& out) {
  if (characters.size() == 1 && characters[0].first == characters[0].last) {
    return append_code_point(characters[0].first, out);
  }
  out += characters.empty() ? "[^\\x{0}-\\x{10FFFF}" : "[";
  for (const auto& [first, last] : characters) {
    append_code_point(first, out);
    if (last > first) append_code_point(last, out += '-');
  }
  out += ']';
}

}  // namespace pathfinder::query::functions
