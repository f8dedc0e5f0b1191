#include "loader/table/doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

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

/// What a cell of the column's usual type is called, and whether `text` is one.
std::pair<std::string_view, bool> usual_reading(const Column& column, std::string_view text) {
  if (column.usual_type == CellType::kBoolean) return {"boolean", read_boolean(text).has_value()};
  if (column.usual_type == CellType::kTime) return {"time of day", is_time_of_day(text)};
  if (column.usual_type == CellType::kDecimal)
    return {"number", Numeral::read(text, column.mark).has_value()};
  return {"date", Moment::read(text, column.order).has_value()};
}

/// How `text` is read, and what to do if that is wrong. Empty if the doubt is not about this cell.
std::string_view other_meaning(Column::Doubt doubt, std::string_view text) {
  switch (doubt) {
    case Column::Doubt::kDays:
      return "is read as a number; if it is a spreadsheet's count of days, save the column as "
             "dates";
    case Column::Doubt::kPairs:
      if (text.find(',') == std::string_view::npos) break;
      return "is read as one number with a decimal comma; if it is a list, give --text-column "
             "NAME, and if not, --decimal comma";
    case Column::Doubt::kYearFirst:
      if (text.find('.') == std::string_view::npos) break;
      return "is read with the day first; if the year is first, give --date-order ymd, and if not, "
             "--date-order dmy";
    case Column::Doubt::kClock:
      if (is_time_of_day(text)) break;
      return "is no time of day, so the whole column is read as strings, of which \"10:00\" is "
             "less than \"9:00\"; to compare them, pad them with zeros or write them as numbers";
    case Column::Doubt::kNone:
      break;
  }
  return {};
}

std::optional<std::string> doubt_about_string(const Column& column, std::string_view text) {
  const auto [kind, is_usual] = usual_reading(column, text);
  if (is_usual) return {};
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
  return holds_ids(column) || column.usual_type || column.doubt != Column::Doubt::kNone ||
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
  if (column.doubt != Column::Doubt::kNone) {
    const std::string_view meaning = other_meaning(column.doubt, text);
    if (meaning.empty()) return {};
    return fmt::format("{} in the column {} {}", in_quotes(text), in_quotes(column.heading),
                       meaning);
  }
  if (read_boolean(text)) return {};
  return fmt::format("{} in the column {} is read as false, as all but \"true\" is",
                     in_quotes(text), in_quotes(column.heading));
}

std::string doubt_about_second_value(const Column& column, bool is_edge) {
  return fmt::format(
      "the store has the id of this row with another {}, so one {} now has both values; {}",
      in_quotes(column.heading), is_edge ? "edge" : "node",
      is_edge ? "--no-edge-ids keeps edges apart"
              : "id spaces keep nodes apart, as in id:ID(person)");
}

}  // namespace pathfinder::loader
