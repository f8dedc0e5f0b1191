#include "loader/table/cell_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "loader/table/cypher_values.hpp"
#include "loader/table/moment.hpp"
#include "loader/table/numeral.hpp"
#include "loader/table/text_cursor.hpp"
#include "rdf_store/term.hpp"
#include "support/check.hpp"
#include "support/spelling.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

struct TypeDescription {
  std::string_view name;
  std::string_view suffix;  ///< of its literals
  std::string_view example;
};

#define PATHFINDER_XSD(name) "\"^^<http://www.w3.org/2001/XMLSchema#" name ">"
constexpr std::string_view kJsonSuffix = "\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON>";

// Indexed by CellType.
constexpr TypeDescription kTypes[] = {
    {},
    {"string", "\"", ""},
    {"character", "\"", "a"},
    {"boolean", PATHFINDER_XSD("boolean"), "true"},
    {"integer", PATHFINDER_XSD("integer"), "42"},
    {"decimal", PATHFINDER_XSD("decimal"), "4.2"},
    {"double", PATHFINDER_XSD("double"), "4.2"},
    {},
    {"date", PATHFINDER_XSD("date"), "2025-01-31"},
    {"dateTime", PATHFINDER_XSD("dateTime"), "2025-01-31T09:30:00Z"},
    {"local dateTime", PATHFINDER_XSD("dateTime"), "2025-01-31T09:30:00"},
    {"dateTime", PATHFINDER_XSD("dateTime"), "2025-01-31T09:30:00+01:00"},
    {"time", PATHFINDER_XSD("time"), "09:30:00"},
    {"local time", PATHFINDER_XSD("time"), "09:30:00"},
    {"time", PATHFINDER_XSD("time"), "09:30:00+01:00"},
    {"duration", PATHFINDER_XSD("duration"), "P2DT30M"},
    {"point", kJsonSuffix, "{x: 1.5, y: 2}"},
};
#undef PATHFINDER_XSD

const TypeDescription& describe(CellType type) noexcept { return kTypes[static_cast<int>(type)]; }

[[noreturn]] void refuse(const Column& column, Cell cell) {
  const TypeDescription& type = describe(column.type);
  const std::string size = column.bits != 0 ? fmt::format(" of {} bits", column.bits) : "";
  const std::string spelling = column.spelling.empty() ? "" : " (" + column.spelling + ")";
  throw BadRow{cell.at,
               fmt::format("{} in the column {} is no {}{}{}\n  write one like {}; --null TEXT "
                           "takes a text for an empty cell, and --skip-errors leaves such rows out",
                           in_quotes(cell.text), in_quotes(column.heading), type.name, size,
                           spelling, type.example)};
}

[[noreturn]] void refuse_ambiguous(const Column& column, Cell cell, std::string_view choice) {
  throw BadRow{cell.at,
               fmt::format("{} in the column {} is ambiguous: {}\n  or keep the column as it is "
                           "written, with --text-column NAME",
                           in_quotes(cell.text), in_quotes(column.heading), choice),
               false};
}

[[noreturn]] void refuse_stray_mark(const Column& column, Cell cell) {
  throw BadRow{cell.at,
               fmt::format("{} in the column {} is no number under --decimal {}\n  mend it, load "
                           "this table without that flag, or keep the column as it is written, "
                           "with --text-column NAME",
                           in_quotes(cell.text), in_quotes(column.heading),
                           column.mark == DecimalMark::kPoint ? "point" : "comma")};
}

/// Rewrites the number from `start` on as an integer, as Excel's "12.0" and "1.2E+03" are.
bool make_whole(const Numeral& numeral, std::size_t start, std::string& out) {
  if (numeral.form() == Numeral::Form::kInteger) return true;
  if (numeral.form() == Numeral::Form::kDecimal) {
    out.resize(out.size() - numeral.fraction.size() - 1);
    return numeral.fraction.find_first_not_of('0') == std::string_view::npos;
  }
  constexpr double kLastExact = 9'007'199'254'740'991;
  double value = NAN;
  std::from_chars(out.data() + start, out.data() + out.size(), value);
  if (!(std::abs(value) <= kLastExact) || value != std::trunc(value)) return false;
  out.resize(start);
  out += std::to_string(static_cast<std::int64_t>(value));
  return true;
}

bool fits(std::string_view integer, int bits) {
  std::int64_t value = 0;
  if (std::from_chars(integer.data(), integer.data() + integer.size(), value).ec != std::errc())
    return false;
  return value >> (bits - 1) == 0 || value >> (bits - 1) == -1;
}

bool append_number(const Column& column, Cell cell, std::string& out) {
  const std::optional<Numeral> numeral = Numeral::read(cell.text, column.mark);
  if (!numeral && column.has_stray_mark) refuse_stray_mark(column, cell);
  if (!numeral) return false;
  if (column.is_ambiguous && cell.text.find_first_of(".,") != std::string_view::npos) {
    refuse_ambiguous(column, cell,
                     "its mark may start a fraction or stand between thousands\n  give --decimal "
                     "point if a half is 0.5, or --decimal comma if it is 0,5");
  }
  const std::size_t start = out.size();
  numeral->append_lexical(out);
  if (column.type == CellType::kDecimal) return numeral->form() != Numeral::Form::kDouble;
  if (column.type == CellType::kDouble) return true;
  return make_whole(*numeral, start, out) &&
         (column.bits == 0 || fits(std::string_view(out).substr(start), column.bits));
}

bool append_moment(const Column& column, Cell cell, std::string& out) {
  std::string_view text = cell.text;
  const std::optional<absl::TimeZone> zone =
      column.type == CellType::kZonedDateTime ? take_time_zone(text, column.zone) : column.zone;
  std::optional<Moment> moment = Moment::read(text, column.order);
  if (!moment) moment = read_cypher_moment(text);
  if (!moment || !zone) return false;
  if (column.is_ambiguous && moment->needed_order) {
    refuse_ambiguous(
        column, cell,
        "the order of day, month and year is open\n  give --date-order dmy, mdy or ymd");
  }
  ClockTime& time = moment->time ? *moment->time : moment->time.emplace();
  if (column.type == CellType::kDate) {
    moment->append_date(out);
    return time.hour + time.minute + time.second == 0 && !time.offset && time.fraction.empty();
  }
  if (column.type == CellType::kZonedDateTime && !time.offset)
    time.offset = offset_at(*moment, *zone);
  moment->append_date_time(out);
  return column.type != CellType::kLocalDateTime || !time.offset;
}

bool append_time(const Column& column, std::string_view text, std::string& out) {
  std::optional<ClockTime> time = read_cypher_time(text);
  if (!time || (column.type == CellType::kLocalTime && time->offset)) return false;
  if (column.type == CellType::kZonedTime && !time->offset) {
    // With no day there is no summer time, and the same file gives the same graph all year.
    time->offset = standard_offset(column.zone);
  }
  time->append_lexical(out);
  return true;
}

/// Not escaped.
void append_lexical(const Column& column, Cell cell, std::string& out) {
  const auto is_valid = [&] {
    if (column.type != CellType::kString && column.type != CellType::kChar &&
        column.shape != Column::Shape::kOne) {
      cell.text = stripped(cell.text);
    }
    switch (column.type) {
      case CellType::kString:
      case CellType::kChar:
        out += cell.text;
        return column.type == CellType::kString || support::count_code_points(cell.text) == 1;
      case CellType::kBoolean:  // both makers read all else as false
        out += read_boolean(cell.text) == true ? "true" : "false";
        return true;
      case CellType::kInteger:
      case CellType::kDecimal:
      case CellType::kDouble:
        return append_number(column, cell, out);
      case CellType::kDate:
      case CellType::kDateTime:
      case CellType::kLocalDateTime:
      case CellType::kZonedDateTime:
        return append_moment(column, cell, out);
      case CellType::kTime:
      case CellType::kLocalTime:
      case CellType::kZonedTime:
        return append_time(column, cell.text, out);
      case CellType::kDuration:
        return append_duration(cell.text, out);
      case CellType::kPoint:
        return append_point(cell.text, column.crs, out);
      case CellType::kInferred:
      case CellType::kDateOrDateTime:
        break;
    }
    PATHFINDER_CHECK(false);
    return false;
  };
  if (!is_valid()) refuse(column, cell);
}

void append_json_string(std::string_view text, std::string& out) {
  out += '"';
  for (const char byte : text) {
    if (static_cast<unsigned char>(byte) < ' ') {
      out += fmt::format("\\u{:04x}", static_cast<int>(byte));
      continue;
    }
    if (byte == '"' || byte == '\\') out += '\\';
    out += byte;
  }
  out += '"';
}

}  // namespace

std::optional<bool> read_boolean(std::string_view text) noexcept {
  if (support::same_ignoring_case(text, "true")) return true;
  if (support::same_ignoring_case(text, "false")) return false;
  return {};
}

std::string_view name_of(CellType type) noexcept { return describe(type).name; }

void append_literal(const Column& column, Cell cell, std::string& out) {
  out += '"';
  if (column.type == CellType::kString) {
    rdf_store::append_escaped(cell.text, out);
  } else if (column.type == CellType::kChar || column.type == CellType::kPoint) {
    std::string lexical;
    append_lexical(column, cell, lexical);
    rdf_store::append_escaped(lexical, out);
  } else {
    append_lexical(column, cell, out);
  }
  out += describe(column.type).suffix;
}

void append_list_literal(const Column& column, Cell cell, char delimiter, std::string& out) {
  std::string json;
  std::string lexical;
  for_each_item(cell.text, delimiter, false, [&](std::string_view item) {
    json += json.empty() ? '[' : ',';
    lexical.clear();
    append_lexical(column, {item, cell.at}, lexical);
    const bool is_finite = column.type == CellType::kDouble && is_digit(lexical.back());
    if (is_finite && lexical.find_first_of(".eE") == std::string::npos) lexical += ".0";
    if (is_finite || column.type == CellType::kInteger || column.type == CellType::kBoolean ||
        column.type == CellType::kPoint) {
      json += lexical;
    } else {
      append_json_string(lexical, json);
    }
  });
  rdf_store::append_escaped(json += ']', out += '"');
  out += kJsonSuffix;
}

}  // namespace pathfinder::loader
