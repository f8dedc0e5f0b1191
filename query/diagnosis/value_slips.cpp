// Values that a query compares properties with, and that cannot match.

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include "query/diagnosis/graph_slips.hpp"
#include "query/diagnosis/stored_values.hpp"
#include "query/diagnosis/vocabulary.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/property_graph/literal_reader.hpp"
#include "query/property_graph/property_graph.hpp"
#include "support/error.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using algebra::Builtin;
using functions::ValueType;
using rdf_store::Term;

constexpr std::size_t kMostListItems = 20;
constexpr std::size_t kLongestString = 1000;

/// The function that makes a value of the type from a string; empty if there is none.
std::string_view maker_of(ValueType type) {
  switch (type) {
    case ValueType::kDateTime:
      return "datetime";
    case ValueType::kLocalDateTime:
      return "localdatetime";
    case ValueType::kDate:
      return "date";
    case ValueType::kTime:
      return "time";
    case ValueType::kLocalTime:
      return "localtime";
    case ValueType::kDuration:
      return "duration";
    default:
      return {};
  }
}

/// With a capital at the start of each word, and nowhere else.
std::string title_case(std::string_view text) {
  std::string title = absl::AsciiStrToLower(std::string(text));
  for (std::size_t i = 0; i < title.size(); ++i) {
    if (i == 0 || title[i - 1] == ' ' || title[i - 1] == '-')
      title[i] = absl::ascii_toupper(title[i]);
  }
  return title;
}

/// Checks the values that one property is compared with.
class ValueCheck {
 public:
  ValueCheck(TermId key, support::Place place, functions::FunctionState& context)
      : context_(context),
        scratch_(context.terms),
        stored_(key, context),
        place_(place),
        key_(support::excerpt(context.graph->name_of(key, NameResolver::Role::kKey))) {}

  /// Gives an element that has the value, if it finds one.
  std::optional<TermId> check(TermId value, bool must_equal) {
    const ValueType type = type_of(value, context_);
    // Null, lists and elements have no literal to look for.
    if (type < ValueType::kDateTime || type == ValueType::kNull) return {};
    const Term term = context_.terms.term(value);
    if (const std::optional<TermId> literal = stored_.find(term)) return stored_.owner_of(*literal);
    if (!context_.warnings.wants(place_) || term.value.size() > kLongestString) return {};

    const bool is_string = type == ValueType::kString;
    const bool lacks_type = !stored_.may_have(type);
    // A number may have an equal of another spelling, so its absence says nothing.
    if (!lacks_type && !(must_equal && is_string)) return {};
    const std::optional<TermId> near = find_near(term, is_string && !lacks_type);
    if (near) {
      warn_of_absence(value, lacks_type, fmt::format("did you mean {}?", written(read(*near))));
    } else if (lacks_type) {
      if (const std::optional<TermId> example = stored_.example()) {
        warn_of_absence(value, true,
                        fmt::format("its values are like {}; write the value so, or convert it",
                                    written(read(*example))));
      }
    } else if (stored_.knows_all_strings()) {
      warn_of_absence(value, false, "check its spelling and its letter case");
    }
    return {};
  }

 private:
  std::optional<TermId> find_near(const Term& term, bool with_other_spellings) {
    std::vector<Term> guesses = other_literal_kinds(term);
    if (with_other_spellings) {
      std::vector<std::string> spellings = other_cases(term.value);
      spellings.push_back(title_case(term.value));
      spellings.emplace_back(absl::StripAsciiWhitespace(term.value));
      // A code such as AUS has too many neighbours for one of them to be a hint.
      if (support::is_word(term.value) && term.value.size() > 4) {
        const bool with_letters = context_.terms.snapshot().id_bound() <= kMostTermsForLetters;
        for (std::string& other : support::one_slip_from(term.value, with_letters))
          spellings.push_back(std::move(other));
      }
      for (std::string& spelling : spellings) guesses.push_back(Term::literal(std::move(spelling)));
    }
    for (const Term& guess : guesses) {
      if (const std::optional<TermId> literal = stored_.find(guess)) return literal;
    }
    return {};
  }

  TermId read(TermId literal) {
    LiteralReader& literals = context_.graph->literals();
    return literals.value_of(literal, literals.kind_of(literal), scratch_);
  }

  /// As a query would write it.
  std::string written(TermId value) {
    if (value == kNoTerm) return "null";
    const ValueType type = type_of(value, context_);
    std::string text = support::excerpt(context_.terms.term(value).value);
    if (const std::string_view maker = maker_of(type); !maker.empty())
      return fmt::format("{}('{}')", maker, text);
    if (type != ValueType::kString) return text;
    return fmt::format("{0}{1}{0}", text.find('\'') == std::string::npos ? '\'' : '"', text);
  }

  void warn_of_absence(TermId value, bool lacks_type, std::string_view advice) {
    const std::string what = lacks_type ? std::string(type_name(value, context_)) : written(value);
    context_.warnings.add(place_, fmt::format("the property {} is never {}", key_, what), advice);
  }

  functions::FunctionState& context_;
  QueryTerms::Scratch scratch_;
  StoredValues stored_;
  support::Place place_;
  std::string key_;
};

/// Null if it fails: no row came to it, so the query does not.
TermId evaluate(const algebra::Expression& closed, functions::Environment& environment,
                QueryTerms::Scratch& scratch) {
  try {
    return functions::Evaluator(closed, environment, {}).evaluate(Row(), scratch);
  } catch (const support::InputError&) {
    return kNoTerm;
  }
}

}  // namespace

Examples check_values(const GraphRequirements& required, functions::Environment& environment) {
  functions::FunctionState& context = environment.context();
  QueryTerms::Scratch scratch(context.terms);
  Examples examples;
  for (const GraphRequirements::Comparison& comparison : required.comparisons) {
    const TermId key = context.terms.intern(Term::iri(comparison.key));
    if (!QueryTerms::is_stored(key)) continue;  // its name has had a warning
    ValueCheck values(key, comparison.value->place, context);
    const TermId value = evaluate(*comparison.value, environment, scratch);
    if (comparison.relation == Builtin::kGraphIn) {
      if (!QueryTerms::is_list(value) || context.terms.items(value).size() > kMostListItems)
        continue;
      for (const TermId item : context.terms.items(value)) values.check(item, true);
      continue;
    }
    const bool must_equal = comparison.relation == Builtin::kGraphEqual;
    const std::optional<TermId> owner = values.check(value, must_equal);
    if (owner && must_equal && comparison.element->kind == algebra::Expression::Kind::kVariable)
      examples.emplace(comparison.element->variable, *owner);
  }
  return examples;
}

}  // namespace pathfinder::query::diagnosis
