#include "loader/table/column_survey.hpp"

#include <algorithm>
#include <optional>

#include "loader/table/cell_value.hpp"
#include "loader/table/doubts.hpp"
#include "loader/table/moment.hpp"
#include "loader/table/numeral.hpp"

namespace pathfinder::loader {
namespace {

using namespace survey;

unsigned traits_of(const Numeral& numeral) noexcept {
  return (numeral.word.empty() ? kDigits : 0) | (numeral.fraction.empty() ? 0 : kFraction) |
         (numeral.form() == Numeral::Form::kDouble ? kExponent : 0) |
         (numeral.separator == '.' || numeral.separator == ',' ? kOtherMark : 0) |
         (numeral.separator == ' ' ? kSpaces : 0) | (numeral.has_plus ? kPlus : 0) |
         (numeral.is_negative ? kMinus : 0);
}

unsigned traits_of(const Moment& moment) noexcept {
  return (moment.time ? kTime : 0) | (moment.needed_order ? kNeedsOrder : 0) |
         (moment.has_dots ? kDots : 0) | (moment.has_dots && moment.needed_order ? kOpenDots : 0) |
         (moment.has_short_year ? kShortYear : 0);
}

bool starts_like_a_clock(std::string_view written) noexcept {
  TextCursor text(written);
  return !text.take_digits().empty() && text.take(':');
}

/// A bit for the widths of the first two parts of "25:10" or "1:02:03.5", or 0 for other text.
std::uint64_t clock_width_of(std::string_view written) noexcept {
  constexpr std::size_t kWidest = 8;
  TextCursor text(written);
  const std::size_t first = text.take_digits().size();
  const std::size_t second = text.take(':') ? text.take_digits().size() : 0;
  if (text.take(':')) text.take_digits();
  if (text.take('.')) text.take_digits();
  if (!text.at_end() || std::min(first, second) == 0 || std::max(first, second) > kWidest) return 0;
  return std::uint64_t{1} << ((first - 1) * kWidest + second - 1);
}

}  // namespace

void ColumnSurvey::add(std::string_view text, bool is_declared) noexcept {
  ++cells;
  bool is_numeral = false;
  std::optional<Numeral> numeral;
  for (const DecimalMark mark : kMarks) {
    // Most numbers are whole, and so the same under either mark.
    if (!numeral || numeral->whole.size() != text.size() || numeral->separator != '\0') {
      numeral = Numeral::read(text, mark);
    }
    if (!numeral) continue;
    if (numeral->is_padded() && !is_declared) {
      ++codes;
      return;
    }
    // From 1927 to 2064.
    if (!is_numeral && numeral->whole.size() == 5 && text.front() >= '1' && text.front() <= '5')
      ++serials;
    if (is_numeral && (traits_of(*numeral) & (kFraction | kOtherMark)) != 0) ++two_way_numbers;
    is_numeral = true;
    ++numbers[index_of(mark)];
    number_traits[index_of(mark)] |= traits_of(*numeral);
  }
  if (is_numeral) return;
  if (starts_like_a_clock(text)) {
    const std::uint64_t width = clock_width_of(text);
    clock_widths |= width;
    if (width != 0) ++clock_likes;
    if (is_time_of_day(text)) ++times;
    return;
  }
  if (read_boolean(text)) ++booleans;
  if (is_decorated_number(text)) ++amounts;
  constexpr std::size_t kShortestDate = std::string_view("1/2/34").size();
  if (text.size() < kShortestDate) return;
  std::optional<Moment> moment;
  for (const DateOrder order : kOrders) {
    if (!moment || moment->needed_order) moment = Moment::read(text, order);
    if (!moment) continue;
    ++moments[index_of(order)];
    moment_traits |= traits_of(*moment);
  }
}

void ColumnSurvey::merge(const ColumnSurvey& other) noexcept {
  cells += other.cells;
  booleans += other.booleans;
  codes += other.codes;
  serials += other.serials;
  amounts += other.amounts;
  two_way_numbers += other.two_way_numbers;
  times += other.times;
  clock_likes += other.clock_likes;
  clock_widths |= other.clock_widths;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] += other.numbers[i];
    number_traits[i] |= other.number_traits[i];
  }
  for (std::size_t i = 0; i < moments.size(); ++i) moments[i] += other.moments[i];
  moment_traits |= other.moment_traits;
}

bool needs_survey(const Column& column) noexcept {
  return column.type == CellType::kInferred || is_number(column.type) || is_moment(column.type);
}

void survey_row(std::span<const Cell> cells, std::span<const Column> columns, char array_delimiter,
                std::span<ColumnSurvey> surveys) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (cells[i].text.empty() || !needs_survey(columns[i])) continue;
    const bool is_declared = columns[i].type != CellType::kInferred;
    if (columns[i].shape == Column::Shape::kOne) {
      surveys[i].add(cells[i].text, is_declared);
      continue;
    }
    for_each_item(cells[i].text, array_delimiter, false,
                  [&](std::string_view item) { surveys[i].add(stripped(item), is_declared); });
  }
}

}  // namespace pathfinder::loader
