#include "loader/table/column_survey.hpp"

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
         (numeral.separator == ' ' ? kSpaces : 0);
}

unsigned traits_of(const Moment& moment) noexcept {
  return (moment.time ? kTime : 0) | (moment.needed_order ? kNeedsOrder : 0) |
         (moment.has_dots && moment.needed_order ? kDots : 0) |
         (moment.has_short_year ? kShortYear : 0);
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
    is_numeral = true;
    ++numbers[index_of(mark)];
    number_traits[index_of(mark)] |= traits_of(*numeral);
  }
  if (is_numeral) return;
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
