#include "query/values/json_text.hpp"

#include <absl/strings/numbers.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "query/values/collection.hpp"
#include "query/values/json.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query {
namespace {

/// The four escapes of a literal are JSON's too, which leaves the other control characters.
void append_quoted(std::string_view escaped, std::string& out) {
  out += '"';
  for (const char byte : escaped) {
    if (static_cast<unsigned char>(byte) < ' ') {
      fmt::format_to(std::back_inserter(out), "\\u{:04x}", static_cast<int>(byte));
    } else {
      out += byte;
    }
  }
  out += '"';
}

// These three return false, and append nothing, if JSON has no such value.

bool append_float(std::string_view lexical, std::string& out) {
  double value = 0;
  if (!absl::SimpleAtod({lexical.data(), lexical.size()}, &value) || !std::isfinite(value))
    return false;
  const std::size_t start = out.size();
  fmt::format_to(std::back_inserter(out), "{}", value);
  if (out.find_first_of(".e", start) == std::string::npos) out += ".0";
  return true;
}

bool append_integer(std::string_view lexical, std::string& out) {
  const bool is_negative = lexical.starts_with('-');
  if (is_negative || lexical.starts_with('+')) lexical.remove_prefix(1);
  if (lexical.empty() || lexical.find_first_not_of("0123456789") != std::string_view::npos)
    return false;
  lexical.remove_prefix(std::min(lexical.find_first_not_of('0'), lexical.size() - 1));
  out.append(is_negative && lexical != "0" ? "-" : "").append(lexical);
  return true;
}

bool append_typed(const TermParts& term, std::string& out) {
  constexpr auto kIntegers = std::to_array<std::string_view>(
      {"integer", "long", "int", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort",
       "unsignedByte", "positiveInteger", "negativeInteger", "nonPositiveInteger",
       "nonNegativeInteger"});
  if (!term.datatype.starts_with(rdf_store::vocabulary::kXsd)) return false;
  const std::string_view type = term.datatype.substr(rdf_store::vocabulary::kXsd.size());
  const std::string_view lexical = term.value;
  if (type == "double" || type == "float" || type == "decimal") return append_float(lexical, out);
  if (std::ranges::find(kIntegers, type) != kIntegers.end()) return append_integer(lexical, out);
  const bool is_true = lexical == "true" || lexical == "1";
  if (type != "boolean" || !(is_true || lexical == "false" || lexical == "0")) return false;
  out += is_true ? "true" : "false";
  return true;
}

void append_term(std::string_view text, std::string& out) {
  const TermParts term(text);
  if (term.kind == TermParts::Kind::kTriple) {
    std::string escaped;
    rdf_store::append_escaped(text, escaped);
    append_quoted(escaped, out);
  } else if (!append_typed(term, out)) {
    append_quoted(term.kind == TermParts::Kind::kBlank ? text : term.value, out);
  }
}

void append_map(std::span<const TermId> items, const TextSource& text_of,
                support::Reservation& charge, std::string& out) {
  std::vector<std::pair<std::string, TermId>> entries;
  for (std::size_t i = 0; i < items.size(); i += 2)
    entries.emplace_back(TermParts(text_of(items[i])).value, items[i + 1]);
  std::ranges::sort(entries);
  out += '{';
  for (const auto& [key, value] : entries) {
    if (out.back() != '{') out += ',';
    append_quoted(key, out);
    append_json(value, text_of, charge, out += ':');
  }
  out += '}';
}

}  // namespace

void append_json(TermId value, const TextSource& text_of, support::Reservation& charge,
                 std::string& out) {
  if (value == kNoTerm) {
    out += "null";
  } else if (tag_of(value) == rdf_store::TermTag::kInteger) {
    out += fmt::format_int(integer_value(value)).c_str();
  } else if (QueryTerms::is_map(value)) {
    append_map(Collection::of(value).items(), text_of, charge, out);
  } else if (QueryTerms::is_list(value)) {
    out += '[';
    for (const TermId item : Collection::of(value).items()) {
      if (out.back() != '[') out += ',';
      append_json(item, text_of, charge, out);
    }
    out += ']';
  } else {
    append_term(text_of(value), out);
  }
  if (out.capacity() > charge.size()) charge.resize(out.capacity());
}

void append_json(TermId value, QueryTerms& terms, std::string& out) {
  support::Reservation charge(terms.budget());
  append_json(
      value, [&](TermId id) { return terms.text(id); }, charge, out);
}

}  // namespace pathfinder::query
