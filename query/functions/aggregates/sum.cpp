#include "query/functions/aggregates/sum.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "query/functions/aggregates/groups.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/node.hpp"
#include "query/functions/numbers.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::InlineKind;
using xsd::Number;

/// The sum of a group: its inline integers, and the rest, which is added up in the order of rows.
struct Total {
  /// Where the rest is.
  enum class Form : std::uint8_t {
    kZero,
    kDecimal,   ///< `fixed_point` plus the group's Number
    kDouble,    ///< `real`
    kNumber,    ///< the group's Number: an integer or a float
    kDuration,  ///< the group's Duration
    kError,
  };

  std::int64_t count = 0;
  std::int64_t integers = 0;  ///< as many as fit
  std::int64_t fixed_point = 0;
  double real = 0;
  Form form = Form::kZero;
};

/// SUM and AVG. Both are 0 for an empty group, and an error if a value is no number.
///
/// On a property graph they take durations too, a sum of integers has 64 bits, and an average is a
/// double, or null for an empty group.
class Sum final : public QuickAggregator<Sum, Total> {
 public:
  Sum(const algebra::Aggregate& aggregate, Environment& environment)
      : QuickAggregator(environment),
        average_(aggregate.function == algebra::Aggregate::Function::kAvg),
        on_graph_(environment.property_graph() != nullptr),
        place_(aggregate.place),
        environment_(environment),
        numbers_(environment),
        durations_(environment) {}

  static bool try_add(Total& total, TermId value) noexcept {
    const InlineKind kind = inline_kind(value);
    const auto may_become = [&](Form form) {
      return total.form == form || total.form == Form::kZero;
    };
    std::int64_t sum = 0;
    if (kind == InlineKind::kInteger) {
      if (__builtin_add_overflow(total.integers, integer_value(value), &sum)) return false;
      total.integers = sum;
    } else if (kind == InlineKind::kDecimal && may_become(Form::kDecimal)) {
      if (__builtin_add_overflow(total.fixed_point, fixed_point_value(value), &sum)) return false;
      total.fixed_point = sum;
      total.form = Form::kDecimal;
    } else if (is_double(kind) && may_become(Form::kDouble)) {
      total.real += double_value(value);
      total.form = Form::kDouble;
    } else {
      return false;
    }
    ++total.count;
    return true;
  }

  bool add_times(std::size_t group, TermId value, std::int64_t times) override {
    Total& total = states_[group];
    std::int64_t sum = 0;
    if (inline_kind(value) != InlineKind::kInteger ||
        __builtin_mul_overflow(integer_value(value), times, &sum) ||
        __builtin_add_overflow(total.integers, sum, &sum))
      return times == 1 ? add(group, value) : add_slowly(group, value, times);
    total.integers = sum;
    total.count += times;
    return true;
  }

  bool add_slowly(std::size_t group, TermId value, std::int64_t times = 1) {
    Total& total = states_[group];
    if (on_graph_ && value == kNoTerm) return true;
    total.count += times;
    const std::optional<Number> number = read_number(value, environment_);
    if (on_graph_ && (!number || total.form == Form::kDuration))
      return add_duration(group, value, times);
    if (!number) total.form = Form::kError;
    if (total.form != Form::kError)
      set_rest(group, rest(group) + (times == 1 ? *number : *number * Number::integer(times)));
    return number.has_value();
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const Total& total = states_[group];
    if (total.form == Form::kError) return kNoTerm;
    if (total.form == Form::kDuration) return duration_result(group, scratch);
    if (total.form == Form::kZero && !average_ && rdf_store::fits_inline(total.integers)) {
      return rdf_store::integer_id(total.integers);
    }
    const Number sum = rest(group) + Number::integer(total.integers);
    if (on_graph_) return graph_result(sum, total.count, scratch);
    if (!average_ || total.count == 0) return add_number(sum, scratch);
    return add_number(*divide(sum, Number::integer(total.count)), scratch);
  }

 private:
  using Form = Total::Form;

  struct Durations {
    xsd::Decimal months;
    xsd::Decimal seconds;
    std::int64_t count = 0;
  };

  TermId graph_result(const Number& sum, std::int64_t count, QueryTerms::Scratch& scratch) {
    if (average_) {
      if (count == 0) return kNoTerm;
      return add_number(Number::real(sum.to_double() / static_cast<double>(count)), scratch);
    }
    if (sum.type() == Number::Type::kInteger && !sum.exact().to_int64())
      fail("this sum does not fit an integer of 64 bits", "add floats, as in sum(toFloat(x))");
    return add_number(sum, scratch);
  }

  bool add_duration(std::size_t group, TermId value, std::int64_t times) {
    FunctionState& context = environment_.context();
    const auto* duration = context.decode(value).as<xsd::Duration>();
    if (duration == nullptr)
      fail_type(place_, context, value,
                states_[group].form == Form::kDuration ? "a duration" : "a number or a duration",
                kConvertOrLeaveOut);
    Durations& durations = durations_[group];
    durations.months = durations.months + duration->months * xsd::Decimal(times);
    durations.seconds = durations.seconds + duration->seconds * xsd::Decimal(times);
    durations.count += times;
    states_[group].form = Form::kDuration;
    return true;
  }

  TermId duration_result(std::size_t group, QueryTerms::Scratch& scratch) {
    constexpr auto kType = xsd::Duration::Type::kDuration;
    FunctionState& context = environment_.context();
    const Durations& durations = durations_[group];
    if (durations.count != states_[group].count)
      fail("this aggregate got both numbers and durations", "leave one kind out with WHERE");
    auto sum = xsd::add(xsd::Duration{kType, durations.months, {}},
                        xsd::Duration{kType, {}, durations.seconds});
    if (!sum) {
      fail("the months and the days of this sum have opposite signs, which no duration can have",
           "add up the durations with months apart from the others");
    }
    Value value(&context.budget);
    value.set(average_ ? xsd::divide(*sum, Number::integer(durations.count)).value() : *sum);
    return context.encode(value, scratch);
  }

  [[noreturn]] void fail(std::string_view problem, std::string_view advice) const {
    fail_at(place_, environment_.context(), problem, advice);
  }

  Number rest(std::size_t group) {
    const Total& total = states_[group];
    if (total.form == Form::kDouble) return Number::real(total.real);
    if (total.form != Form::kDecimal) return numbers_.get(group);
    return numbers_.get(group) +
           Number::decimal(xsd::Decimal(total.fixed_point, rdf_store::kFixedPointDigits));
  }

  void set_rest(std::size_t group, Number rest) {
    Total& total = states_[group];
    total.fixed_point = 0;
    if (rest.type() == Number::Type::kDouble) {
      total.form = Form::kDouble;
      total.real = rest.to_double();
    } else {
      total.form = rest.type() == Number::Type::kDecimal ? Form::kDecimal : Form::kNumber;
      numbers_[group] = std::move(rest);
    }
  }

  bool average_;
  bool on_graph_;
  support::Place place_;
  Environment& environment_;
  Groups<Number> numbers_;
  Groups<Durations> durations_;
};

}  // namespace

std::unique_ptr<Aggregator> make_sum(const algebra::Aggregate& aggregate,
                                     Environment& environment) {
  return std::make_unique<Sum>(aggregate, environment);
}

}  // namespace pathfinder::query::functions
