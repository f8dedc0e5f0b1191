#include "loader/table/heading.hpp"

#include <absl/strings/str_replace.h>
#include <unicode/locid.h>
#include <unicode/unistr.h>

#include <utility>

#include "loader/table/text_cursor.hpp"
#include "support/spelling.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::pair<std::string_view, DeclaredType> kDeclaredTypes[] = {
    {"string", {CellType::kString}},          {"char", {CellType::kChar}},
    {"boolean", {CellType::kBoolean}},        {"bool", {CellType::kBoolean}},
    {"byte", {CellType::kInteger, 8}},        {"short", {CellType::kInteger, 16}},
    {"int", {CellType::kInteger, 32}},        {"long", {CellType::kInteger, 64}},
    {"integer", {CellType::kInteger, 64}},    {"float", {CellType::kDouble}},
    {"double", {CellType::kDouble}},          {"date", {CellType::kDate}},
    {"datetime", {CellType::kZonedDateTime}}, {"localdatetime", {CellType::kLocalDateTime}},
    {"time", {CellType::kZonedTime}},         {"localtime", {CellType::kLocalTime}},
    {"duration", {CellType::kDuration}},      {"point", {CellType::kPoint}},
};

std::string_view unquoted(std::string_view text) {
  text = stripped(text);
  const bool is_quoted =
      text.size() >= 2 && text.front() == text.back() && (text[0] == '\'' || text[0] == '"');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

std::size_t last_plain_colon(std::string_view text) {
  std::size_t colon = text.rfind(':');
  while (colon != std::string_view::npos && colon > 0 && text[colon - 1] == '\\') {
    colon = text.rfind(':', colon - 1);
  }
  return colon;
}

/// Moves one `{...}`, `(...)` or `[]` from the end of `text` to the heading.
bool take_suffix(std::string_view& text, Heading& heading) {
  const std::size_t start = text.ends_with("[]")  ? text.size() - 2
                            : text.ends_with('}') ? text.rfind('{')
                            : text.ends_with(')') ? text.rfind('(')
                                                  : std::string_view::npos;
  if (start == std::string_view::npos) return false;
  const std::string_view suffix = text.substr(start);
  if (suffix == "[]") {
    heading.is_array = true;
  } else if (suffix.starts_with('(')) {
    heading.group = stripped(suffix.substr(1, suffix.size() - 2));
  } else if (std::optional<CypherMap> settings = read_cypher_map(suffix)) {
    heading.settings = std::move(*settings);
  } else {
    return false;
  }
  text = stripped(text.substr(0, start));
  return true;
}

}  // namespace

std::optional<CypherMap> read_cypher_map(std::string_view text) {
  if (!text.starts_with('{') || !text.ends_with('}')) return {};
  CypherMap map;
  for (TextCursor entries(stripped(text.substr(1, text.size() - 2))); !entries.at_end();
       entries.take(',')) {
    const std::string_view entry = entries.take_while([](char byte) { return byte != ','; });
    const std::size_t colon = entry.find(':');
    if (colon == std::string_view::npos) return {};
    map[folded_name(unquoted(entry.substr(0, colon)))] = unquoted(entry.substr(colon + 1));
  }
  return map;
}

Heading::Heading(std::string_view text) : whole(stripped(text)) {
  text = whole;
  while (take_suffix(text, *this)) {
  }
  const std::size_t colon = last_plain_colon(text);
  if (colon == std::string_view::npos) {  // brackets are then a part of the name: "weight (kg)"
    text = settings.empty() ? whole : text;
    group.clear();
    is_array = false;
  } else {
    type = stripped(text.substr(colon + 1));
  }
  name = absl::StrReplaceAll(std::string(stripped(text.substr(0, colon))), {{"\\:", ":"}});
}

std::optional<DeclaredType> DeclaredType::named(std::string_view name) noexcept {
  for (const auto& [known, type] : kDeclaredTypes) {
    if (support::same_ignoring_case(name, known)) return type;
  }
  return {};
}

std::string folded_name(std::string_view name) {
  std::string folded;
  icu::UnicodeString::fromUTF8(stripped(name)).toLower(icu::Locale::getRoot()).toUTF8String(folded);
  return absl::StrReplaceAll(folded, {{" ", "_"}, {"\u00A0", "_"}, {"\r\n", "_"}, {"\n", "_"}});
}

}  // namespace pathfinder::loader
