// Functions on strings. Lengths and positions count code points.

#include <absl/strings/ascii.h>
#include <unicode/bytestream.h>
#include <unicode/casemap.h>

#include <algorithm>
#include <limits>

#include "query/functions/builtins/table.hpp"
#include "query/functions/comparison.hpp"
#include "query/functions/text_search.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

Operand length(Call& call) {
  const Value& text = call.value(0);
  if (!text.is_string()) return kError;
  return call.integer(static_cast<std::int64_t>(support::count_code_points(text.lexical())));
}

/// Takes any count, NaN included.
std::size_t offset_at(std::string_view text, double count) {
  if (!(count >= 1)) return 0;
  return offset_after(text,
                      static_cast<std::size_t>(std::min(count, static_cast<double>(text.size()))));
}

/// As fn:substring: the code points at positions from `start` up to `start + length`, where both
/// are rounded and the first position is 1.
Operand substring(Call& call) {
  const Value& source = call.value(0);
  const auto* start = call.value(1).as<xsd::Number>();
  if (!source.is_string() || start == nullptr) return kError;
  double end = std::numeric_limits<double>::infinity();
  if (call.size() == 3) {
    const auto* count = call.value(2).as<xsd::Number>();
    if (count == nullptr) return kError;
    end = (start->round() + count->round()).to_double();
  }
  const double first = std::max(start->round().to_double(), 1.0);
  std::string_view text = source.lexical();
  text.remove_prefix(offset_at(text, first - 1));
  return call.string(text.substr(0, offset_at(text, end - first)), source.language());
}

template <bool Upper>
Operand change_case(Call& call) {
  const Value& source = call.value(0);
  const std::string_view text = source.lexical();
  // ICU counts in 32 bits, and a text can grow threefold.
  if (!source.is_string() || text.size() > std::numeric_limits<std::int32_t>::max() / 3) {
    return kError;
  }
  std::pmr::string& out = call.start_string(source.language());
  out.resize(text.size());
  if (is_ascii(text)) {
    change_ascii_case(text, Upper, out.data());
    return call.done();
  }
  const auto convert = [&] {
    icu::CheckedArrayByteSink sink(out.data(), static_cast<std::int32_t>(out.size()));
    UErrorCode status = U_ZERO_ERROR;
    if constexpr (Upper) {
      icu::CaseMap::utf8ToUpper("", 0, text, sink, nullptr, status);
    } else {
      icu::CaseMap::utf8ToLower("", 0, text, sink, nullptr, status);
    }
    out.resize(static_cast<std::size_t>(sink.NumberOfBytesAppended()));
    return !sink.Overflowed();
  };
  // A sink that grows could throw through ICU. This one tells how much room a second try needs.
  if (!convert()) convert();
  return call.done();
}

/// A function of two strings, the second of which has no language or that of the first.
template <Operand (*Body)(Call&, const Value&, std::string_view)>
Operand on_compatible(Call& call) {
  const Value& text = call.value(0);
  const Value& part = call.value(1);
  if (!text.is_string() || !part.is_string()) return kError;
  if (!part.is_simple() && !same_language(text.language(), part.language())) return kError;
  return Body(call, text, part.lexical());
}

Operand starts(Call& /*call*/, const Value& text, std::string_view part) {
  return boolean(text.lexical().starts_with(part));
}

Operand ends(Call& /*call*/, const Value& text, std::string_view part) {
  return boolean(text.lexical().ends_with(part));
}

Operand includes(Call& /*call*/, const Value& text, std::string_view part) {
  return boolean(contains(text.lexical(), part));
}

Operand before(Call& call, const Value& text, std::string_view part) {
  const std::size_t position = position_of(part, text.lexical());
  if (position == kNowhere) return call.string("");
  return call.string(text.lexical().substr(0, position), text.language());
}

Operand after(Call& call, const Value& text, std::string_view part) {
  const std::size_t position = position_of(part, text.lexical());
  if (position == kNowhere) return call.string("");
  return call.string(text.lexical().substr(position + part.size()), text.language());
}

/// The result has a language only if all the arguments have the same one.
Operand concatenate(Call& call) {
  std::pmr::string& out = call.start_string();
  std::string_view language;
  for (std::size_t i = 0; i < call.size(); ++i) {
    const Value& part = call.value(i);
    if (!part.is_string()) return kError;
    if (i == 0) language = part.language();
    if (!same_language(language, part.language())) language = {};
    out += part.lexical();
  }
  if (!language.empty()) call.result().add_language(language);
  return call.done();
}

Operand encode_for_uri(Call& call) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  const Value& text = call.value(0);
  if (!text.is_string()) return kError;
  std::pmr::string& out = call.start_string();
  for (const char c : text.lexical()) {
    if (absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.' || c == '~') {
      out += c;
    } else {
      const auto byte = static_cast<unsigned char>(c);
      out += {'%', kHexDigits[byte >> 4], kHexDigits[byte & 0xF]};
    }
  }
  return call.done();
}

}  // namespace

std::vector<Function> string_functions() {
  return {
      {"STRLEN", 1, 1, length},
      {"SUBSTR", 2, 3, substring},
      {"UCASE", 1, 1, change_case<true>},
      {"LCASE", 1, 1, change_case<false>},
      {"STRSTARTS", 2, 2, on_compatible<starts>},
      {"STRENDS", 2, 2, on_compatible<ends>},
      {"CONTAINS", 2, 2, on_compatible<includes>},
      {"STRBEFORE", 2, 2, on_compatible<before>},
      {"STRAFTER", 2, 2, on_compatible<after>},
      {"CONCAT", 0, Function::kMany, concatenate},
      {"ENCODE_FOR_URI", 1, 1, encode_for_uri},
  };
}

}  // namespace pathfinder::query::functions
