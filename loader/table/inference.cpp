#include "loader/table/inference.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <set>
#include <vector>

#include "loader/table/doubts.hpp"

namespace pathfinder::loader {
namespace {

using namespace survey;
using Doubt = Column::Doubt;

/// Those of `all` with the highest count.
template <typename Enum, std::size_t kSize>
std::vector<Enum> best_of(const std::array<Enum, kSize>& all,
                          const std::array<std::uint64_t, kSize>& counts) {
  std::vector<Enum> best;
  for (const Enum each : all) {
    if (counts[index_of(each)] == std::ranges::max(counts)) best.push_back(each);
  }
  return best;
}

class Inference {
 public:
  Inference(char delimiter, const TableOptions& options)
      : delimiter_(delimiter),
        usual_mark_(delimiter == ';' ? DecimalMark::kComma : DecimalMark::kPoint),
        options_(options) {}

  /// Tells the kind of a column's values, and learns from it how the table spells those.
  void classify(Column& column, ColumnSurvey& survey) {
    const bool may_be_year_first = survey.moments[index_of(DateOrder::kYearFirst)] == survey.cells;
    drop_unlikely_readings(survey, column.type == CellType::kInferred);
    if (column.type == CellType::kInferred) infer_kind(column, survey);
    if (is_moment(column.usual_type.value_or(column.type)) && (survey.moment_traits & kDots) != 0)
      has_dotted_dates_ = true;
    if (is_number(column.type)) {
      const std::vector<DecimalMark> marks = best_of(kMarks, survey.numbers);
      if (marks.size() == 1 && has_marks(survey, marks[0])) marks_shown_.insert(marks[0]);
    } else if (is_moment(column.type) && (survey.moment_traits & kNeedsOrder) != 0) {
      const std::vector<DateOrder> orders = best_of(kOrders, survey.moments);
      if (may_be_year_first && puts_day_first(survey)) {
        column.doubt = Doubt::kYearFirst;
      } else if (orders.size() == 1) {
        orders_shown_.insert(orders[0]);
      }
    }
  }

  void settle_number(Column& column, const ColumnSurvey& survey, bool is_inferred) const {
    const std::vector<DecimalMark> marks = best_of(kMarks, survey.numbers);
    column.mark = marks[0];
    if (marks.size() > 1 && has_marks(survey, marks[0])) {
      const std::optional<DecimalMark> mark =
          choose_mark(survey, !is_inferred && column.type == CellType::kInteger);
      column.mark = mark.value_or(column.mark);
      column.is_ambiguous = !mark;
    } else if (survey.two_way_numbers > 0 && options_.decimal_mark.value_or(marks[0]) != marks[0]) {
      column.mark = *options_.decimal_mark;
      column.has_stray_mark = true;
    }
    const unsigned traits = survey.number_traits[index_of(column.mark)];
    if (is_inferred) {
      if (survey.serials == survey.cells && names_a_date(column.key)) column.doubt = Doubt::kDays;
      if (delimiter_ == ',' && column.mark == DecimalMark::kComma && !options_.decimal_mark &&
          (traits & (kFraction | kOtherMark | kSpaces | kExponent)) == kFraction) {
        column.doubt = Doubt::kPairs;
      }
      column.type = (traits & kExponent) != 0   ? CellType::kDouble
                    : (traits & kFraction) != 0 ? CellType::kDecimal
                                                : CellType::kInteger;
    }
    if ((traits & kOtherMark) != 0) {
      column.spelling = column.mark == DecimalMark::kPoint ? "commas between thousands"
                                                           : "points between thousands";
    } else if ((traits & kFraction) != 0 && column.mark == DecimalMark::kComma) {
      column.spelling = "decimal comma";
    }
  }

  void settle_moment(Column& column, const ColumnSurvey& survey) const {
    const unsigned traits = survey.moment_traits;
    if (column.type == CellType::kDateOrDateTime) {
      column.type = (traits & kTime) != 0 ? CellType::kDateTime : CellType::kDate;
    }
    if ((traits & kNeedsOrder) != 0) {
      const std::vector<DateOrder> orders = best_of(kOrders, survey.moments);
      const bool follows_others =
          orders_shown_.size() == 1 && std::ranges::count(orders, *orders_shown_.begin()) != 0;
      column.order =
          options_.date_order.value_or(follows_others ? *orders_shown_.begin() : orders[0]);
      column.is_ambiguous = !options_.date_order && !follows_others && orders.size() > 1;
      if (follows_others) column.doubt = Doubt::kNone;
      constexpr std::array kNames = {"day first", "month first", "year first"};
      column.spelling = kNames[index_of(column.order)];
    }
    if ((traits & kShortYear) != 0) {
      column.spelling += column.spelling.empty() ? "years 1969 to 2068" : ", years 1969 to 2068";
    }
  }

 private:
  static bool has_marks(const ColumnSurvey& survey, DecimalMark mark) {
    return (survey.number_traits[index_of(mark)] & (kFraction | kOtherMark)) != 0;
  }

  /// Nearly all who write dates with dots put the day first, and the rest are version numbers.
  [[nodiscard]] bool puts_day_first(const ColumnSurvey& survey) const {
    return (survey.moment_traits & kOpenDots) != 0 && !options_.date_order;
  }

  void drop_unlikely_readings(ColumnSurvey& survey, bool is_inferred) const {
    if (puts_day_first(survey)) {
      survey.moments[index_of(DateOrder::kMonthFirst)] = 0;
      survey.moments[index_of(DateOrder::kYearFirst)] = 0;
    }
    if (!is_inferred) return;
    // "+4930123" is a telephone number, unless something shows that the plus is a sign.
    const unsigned signs = survey.number_traits[0] | survey.number_traits[1];
    if ((signs & (kPlus | kMinus | kFraction | kExponent)) == kPlus) {
      survey.codes += std::ranges::max(survey.numbers);
      survey.numbers = {};
    }
    for (const DecimalMark mark : kMarks) {
      // "555 123 456" may be a telephone number, and "192.168.100.200" an address.
      const unsigned traits = survey.number_traits[index_of(mark)];
      const bool is_foreign = mark == DecimalMark::kComma && (traits & kOtherMark) != 0 &&
                              options_.decimal_mark.value_or(usual_mark_) != mark &&
                              survey.numbers[0] < survey.cells;
      if ((traits & kDigits) == 0 ||
          ((traits & kFraction) == 0 && ((traits & kSpaces) != 0 || is_foreign))) {
        survey.numbers[index_of(mark)] = 0;
      }
    }
  }

  static void infer_kind(Column& column, const ColumnSurvey& survey) {
    const std::pair<std::uint64_t, CellType> kinds[] = {
        {survey.booleans, CellType::kBoolean},
        {std::ranges::max(survey.numbers), CellType::kDecimal},
        {std::ranges::max(survey.moments), CellType::kDateOrDateTime},
        {survey.times, CellType::kTime}};
    const auto [count, type] = std::ranges::max(kinds);
    column.type = count == survey.cells && count > 0 ? type : CellType::kString;
    if (column.type != CellType::kString) return;
    const auto is_usual = [&](std::uint64_t cells) {
      return cells > 0 && 2 * cells >= survey.cells && column.role == Column::Role::kProperty;
    };
    if (survey.codes > 0) {
      column.spelling = "keeps leading zeros and plus signs";
    } else if (is_usual(count + survey.amounts) && survey.clock_likes < survey.cells) {
      column.usual_type = survey.amounts > count ? CellType::kDecimal : type;
      column.mark = best_of(kMarks, survey.numbers)[0];
      column.order = best_of(kOrders, survey.moments)[0];
    } else if (is_usual(survey.clock_likes) && !std::has_single_bit(survey.clock_widths)) {
      column.doubt = Doubt::kClock;
    }
  }

  /// For a column whose marks are all followed by three digits, as in "1,234".
  [[nodiscard]] std::optional<DecimalMark> choose_mark(const ColumnSurvey& survey,
                                                       bool is_whole) const {
    if (options_.decimal_mark) return options_.decimal_mark;
    const unsigned as_point = survey.number_traits[index_of(DecimalMark::kPoint)];
    if ((as_point & kFraction) != 0 && (as_point & kOtherMark) != 0) return {};
    const bool has_points = (as_point & kFraction) != 0;
    const DecimalMark written = has_points ? DecimalMark::kPoint : DecimalMark::kComma;
    const DecimalMark other = has_points ? DecimalMark::kComma : DecimalMark::kPoint;
    if (is_whole && other == usual_mark_) return other;
    if (marks_shown_.empty() && has_points && usual_mark_ == written && !has_dotted_dates_)
      return written;
    if (marks_shown_ == std::set{written}) return written;
    // A value grows a thousandfold by this, so the delimiter has to agree.
    if (marks_shown_ == std::set{other} && usual_mark_ == other) return other;
    return {};
  }

  char delimiter_;
  DecimalMark usual_mark_;
  const TableOptions& options_;
  std::set<DecimalMark> marks_shown_;
  std::set<DateOrder> orders_shown_;
  bool has_dotted_dates_ = false;  ///< most who write those have a decimal comma
};

}  // namespace

void settle_columns(std::span<Column> columns, std::span<const ColumnSurvey> surveys,
                    char delimiter, const TableOptions& options) {
  Inference inference(delimiter, options);
  std::vector<ColumnSurvey> likely(surveys.begin(), surveys.end());
  std::vector<bool> is_inferred;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    is_inferred.push_back(columns[i].type == CellType::kInferred);
    inference.classify(columns[i], likely[i]);
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    Column& column = columns[i];
    if (is_number(column.type)) inference.settle_number(column, likely[i], is_inferred[i]);
    if (is_moment(column.type)) inference.settle_moment(column, likely[i]);
    if ((column.is_ambiguous || column.has_stray_mark) && column.role == Column::Role::kId) {
      column = {
          .heading = column.heading, .role = column.role, .key = column.key, .space = column.space};
    }
  }
}

}  // namespace pathfinder::loader
