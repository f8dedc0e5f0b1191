#include "loader/table/numeral.hpp"

#include "loader/table/text_cursor.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::string_view kMinusSign = "\u2212";
constexpr std::string_view kSeparators[] = {" ", "'", "\u00A0", "\u202F", "\u2019"};

std::string_view separator_at(std::string_view text, DecimalMark mark) noexcept {
  const std::string_view other_mark = mark == DecimalMark::kPoint ? "," : ".";
  if (text.starts_with(other_mark)) return other_mark;
  for (const std::string_view separator : kSeparators) {
    if (text.starts_with(separator)) return separator;
  }
  return {};
}

/// Takes what follows the first digits: groups of three, or as in India of two before the last.
bool take_groups(TextCursor& text, std::string_view separator) noexcept {
  std::size_t size = 0;
  while (text.take(separator)) {
    size = text.take_digits().size();
    if (size != 3 && (size != 2 || separator != ",")) return false;
  }
  return size == 3;
}

std::string_view taken_since(std::string_view start, const TextCursor& text) noexcept {
  return {start.data(), start.size() - text.rest().size()};
}

}  // namespace

std::optional<Numeral> Numeral::read(std::string_view written, DecimalMark mark) noexcept {
  const char point = mark == DecimalMark::kPoint ? '.' : ',';
  TextCursor text(written);
  Numeral numeral;
  numeral.is_negative = text.take('-') || text.take(kMinusSign);
  numeral.has_plus = !numeral.is_negative && text.take('+');

  const std::string_view from_whole = text.rest();
  numeral.whole = text.take_digits();
  if (text.at_end()) return numeral.whole.empty() ? std::nullopt : std::optional(numeral);
  if (numeral.whole.empty() && text.peek() != '.') {
    if (text.take("infinity") || text.take("inf")) {
      numeral.word = "INF";
    } else if (!numeral.is_negative && text.take("nan")) {
      numeral.word = "NaN";
    }
    return !numeral.word.empty() && text.at_end() ? std::optional(numeral) : std::nullopt;
  }

  const std::string_view separator = text.peek() == point ? "" : separator_at(text.rest(), mark);
  if (!separator.empty()) {
    if (numeral.whole.empty() || numeral.whole.size() > 3 || numeral.whole.front() == '0')
      return {};
    if (!take_groups(text, separator)) return {};
    numeral.separator = separator.front();
    numeral.whole = taken_since(from_whole, text);
  }
  if (text.take(point)) {
    numeral.fraction = text.take_digits();
    if (numeral.fraction.empty()) return {};
  }
  const std::string_view from_exponent = text.rest();
  if (separator.empty() && (text.take('e') || text.take('E'))) {
    if (!text.take('-')) text.take('+');
    // A longer exponent is past any double, and more likely a part of a hexadecimal code.
    if (!text.take_number(1, 3)) return {};
    numeral.exponent = taken_since(from_exponent, text);
  }
  return text.at_end() ? std::optional(numeral) : std::nullopt;
}

void Numeral::append_lexical(std::string& out) const {
  if (is_negative) out += '-';
  if (!word.empty()) {
    out += word;
    return;
  }
  const std::size_t start = out.size();
  for (const char byte : whole) {
    if (is_digit(byte) && (byte != '0' || out.size() > start)) out += byte;
  }
  if (out.size() == start) out += '0';
  if (!fraction.empty()) (out += '.') += fraction;
  if (!exponent.empty()) out += exponent;
}

}  // namespace pathfinder::loader
