#include "loader/table/doubts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "loader/table/cell_value.hpp"
#include "loader/table/heading.hpp"
#include "loader/table/moment.hpp"
#include "loader/table/numeral.hpp"

namespace pathfinder::loader {
namespace {

bool is_numeral(std::string_view text) noexcept {
  return Numeral::read(text, DecimalMark::kPoint) || Numeral::read(text, DecimalMark::kComma);
}

bool holds_ids(const Column& column) noexcept {
  return column.role == Column::Role::kId || column.role == Column::Role::kFrom ||
         column.role == Column::Role::kTo;
}

/// As "12.0" and "1.23457E+11" are, which a spreadsheet or a data frame makes of an id.
bool is_respelled_integer(std::string_view text) noexcept {
  constexpr std::size_t kExponentSize = 4;
  const bool has_exponent = text.size() > kExponentSize &&
                            text[text.size() - kExponentSize] == 'E' &&
                            text[text.size() - kExponentSize + 1] == '+';
  return (has_exponent || text.ends_with(".0")) && is_numeral(text);
}

std::optional<std::string> doubt_about_string(const Column& column, std::string_view text) {
  const CellType usual = *column.usual_type;
  if (usual == CellType::kBoolean   ? read_boolean(text).has_value()
      : usual == CellType::kDecimal ? Numeral::read(text, column.mark).has_value()
                                    : Moment::read(text, column.order).has_value()) {
    return {};
  }
  const std::string_view kind = usual == CellType::kBoolean   ? "boolean"
                                : usual == CellType::kDecimal ? "number"
                                                              : "date";
  return fmt::format("{} is no {}, so the whole column {} is read as strings; {}", in_quotes(text),
                     kind, in_quotes(column.heading),
                     is_decorated_number(text)
                         ? "move the unit to the header"
                         : "mend it, or if it means no value, name it with --null");
}

}  // namespace

bool is_decorated_number(std::string_view text) noexcept {
  constexpr std::string_view kSigns[] = {"$", "\u20AC", "\u00A3", "\u00A5", "%"};
  constexpr std::size_t kLongestUnit = 3;
  remove_from_an_end(text, "-");
  for (const std::string_view sign : kSigns) {
    if (remove_from_an_end(text, sign)) return is_numeral(stripped(text));
  }
  const std::size_t space = text.rfind(' ');
  if (space == std::string_view::npos || text.size() - space - 1 > kLongestUnit) return false;
  return std::ranges::all_of(text.substr(space + 1), is_letter) &&
         is_numeral(text.substr(0, space));
}

bool names_a_date(std::string_view key) {
  constexpr std::string_view kWords[] = {"date",  "datum",   "day",     "born", "birth",
                                         "since", "created", "updated", "_at_", "_on_"};
  const std::string name = folded_name(key) + "_";
  return std::ranges::any_of(
      kWords, [&name](std::string_view word) { return name.find(word) != std::string::npos; });
}

bool may_have_doubts(const Column& column) noexcept {
  return holds_ids(column) || column.usual_type || column.may_be_days ||
         (column.type == CellType::kBoolean && column.shape == Column::Shape::kOne);
}

std::optional<std::string> doubt_about(const Column& column, std::string_view text) {
  if (holds_ids(column)) {
    if (!is_respelled_integer(text)) return {};
    return fmt::format(
        "the id {} in the column {} is taken as it is written, but looks like a whole "
        "number that a program has respelled; if so, save the column as text",
        in_quotes(text), in_quotes(column.heading));
  }
  if (column.usual_type) return doubt_about_string(column, text);
  if (column.may_be_days) {
    return fmt::format(
        "{} in the column {} is read as a number; if it is a spreadsheet's count of "
        "days, save the column as dates",
        in_quotes(text), in_quotes(column.heading));
  }
  if (read_boolean(text)) return {};
  return fmt::format("{} in the column {} is read as false, as all but \"true\" is",
                     in_quotes(text), in_quotes(column.heading));
}

}  // namespace pathfinder::loader
