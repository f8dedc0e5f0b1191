// Equality, order and IN. Where ids give the exact answer, no text is read.

#include <algorithm>
#include <cmath>
#include <memory>
#include <unordered_map>

#include "query/functions/builtins/table.hpp"
#include "query/functions/comparison.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::functions {
namespace {

using Kind = Value::Kind;
using Truth = std::optional<bool>;

/// kError if the argument is not a term written in the query.
Kind written_kind(const Node& argument, FunctionState& context) {
  const TermId id = argument.literal_id();
  return id == kNoTerm ? Kind::kError : Value::kind_of(TermParts(context.terms.text(id)));
}

template <bool Wanted>
Operand outcome(Truth found) {
  return found ? boolean(*found == Wanted) : kError;
}

bool is_nan(const Value& value) {
  const auto* number = value.as<xsd::Number>();
  return number != nullptr && std::isnan(number->to_double());
}

/// Part by part, and by value. Only the innermost objects can be literals, so only they can differ
/// as terms and yet be equal. There NaN equals itself, and an error outweighs any difference.
Truth equal_triples(Call& call, TermId a, TermId b, std::size_t index) {
  bool same = true;
  while (a != b && QueryTerms::is_triple(a) && QueryTerms::is_triple(b)) {
    const rdf_store::TripleIds x = *call.context().terms.parts(a);
    const rdf_store::TripleIds y = *call.context().terms.parts(b);
    same = same && x[0] == y[0] && x[1] == y[1];
    a = x[2];
    b = y[2];
  }
  if (a == b) return same;
  const Value& left = call.value(0, {a});
  const Value& right = call.value(index, {b});
  const Truth objects = is_nan(left) && is_nan(right) ? true : equal(left, right);
  return objects ? Truth(same && *objects) : objects;
}

/// Compares the first argument, given as `left`, with the argument at `index`.
Truth equals(Call& call, Operand left, std::size_t index) {
  const Operand right = call.operand(index);
  if (left.is_error() || right.is_error()) return {};
  if (left.is_inline_integer() && right.is_inline_integer()) return left.id == right.id;
  if (QueryTerms::is_triple(left.id) && QueryTerms::is_triple(right.id)) {
    return equal_triples(call, left.id, right.id, index);
  }
  const Value& value = call.value(0, left);
  if (is_plainly_itself(value.kind()) && left.id != kNoTerm && right.id != kNoTerm) {
    return call.context().terms.same(left.id, right.id);
  }
  return equal(value, call.value(index, right));
}

/// `=`, or `!=` if not `Wanted`.
template <bool Wanted>
Operand equality(Call& call) {
  return outcome<Wanted>(equals(call, call.operand(0), 1));
}

template <bool Wanted>
Operand identity(Call& call) {
  const TermId a = call.id(0);
  const TermId b = call.id(1);
  if (a == kNoTerm || b == kNoTerm) return kError;
  return boolean(call.context().terms.same(a, b) == Wanted);
}

/// A string equals only itself too, but beside a literal of an unknown type it gives an error.
Operand string_equality(Call& call) {
  return call.need() == Need::kTruth ? identity<true>(call) : equality<true>(call);
}

/// Comparing a variable with an IRI, say, needs ids alone. A computed operand is left to
/// `equality`, since it has its text at hand and no id.
template <bool Wanted>
Node::Body specialise_equality(std::span<const Node> arguments, FunctionState& context) {
  for (const std::size_t side : {0, 1}) {
    if (!arguments[1 - side].is_variable()) continue;
    const Kind kind = written_kind(arguments[side], context);
    if (is_plainly_itself(kind)) return identity<Wanted>;
    if (kind == Kind::kString && Wanted) return string_equality;
  }
  return {};
}

/// The list of an IN, arranged so that one look-up deals with most of its terms.
class Candidates {
 public:
  Candidates(std::span<const Node> arguments, FunctionState& context) : ids_(&context.budget) {
    for (std::size_t i = 1; i < arguments.size(); ++i) {
      const TermId id = arguments[i].literal_id();
      const Value& value = context.decode(id);
      if (Operand{id}.is_inline_integer()) {
        ids_.insert(id);
        integers_.push_back(i);
      } else if (value.is_simple() || is_plainly_itself(value.kind())) {
        ids_.insert(id);
        by_text_.emplace(hash_of(value), i);
        if (value.is_simple()) a_string_ = {i};
      } else {
        others_.push_back(i);
      }
    }
  }

  /// Whether they include the first argument. Without `errors_matter`, an error may come as false.
  Truth include(Call& call, bool errors_matter) const {
    if (call.size() == 1) return false;
    const Operand left = call.operand(0);
    if (left.is_error()) return {};
    if (has_term(call, left)) return true;

    Truth found = false;
    const auto any_equal = [&](const std::vector<std::size_t>& indexes) {
      return std::any_of(indexes.begin(), indexes.end(), [&](std::size_t index) {
        const Truth truth = equals(call, left, index);
        if (!truth) found.reset();
        return truth.value_or(false);
      });
    };
    if (any_equal(others_) || (may_spell_integer(call, left) && any_equal(integers_))) return true;
    // No string is equal, and if one gives an error then all do.
    if (errors_matter) any_equal(a_string_);
    return found;
  }

 private:
  static std::size_t hash_of(const Value& value) {
    return std::hash<std::string_view>()(value.lexical());
  }

  bool has_term(Call& call, Operand left) const {
    if (left.id != kNoTerm && !QueryTerms::is_loose(left.id)) return ids_.contains(left.id);
    const auto [first, last] = by_text_.equal_range(hash_of(call.value(0, left)));
    return std::any_of(first, last,
                       [&](const auto& entry) { return equals(call, left, entry.second) == true; });
  }

  /// As 1.0 and "01"^^xsd:int do.
  bool may_spell_integer(Call& call, Operand left) const {
    return !integers_.empty() && !left.is_inline_integer() &&
           call.value(0, left).kind() == Kind::kTyped;
  }

  support::HashSet<TermId> ids_;  ///< IRIs, strings and inline integers
  // Indexes of arguments:
  std::unordered_multimap<std::size_t, std::size_t>
      by_text_;  ///< for a computed term, which has no id
  std::vector<std::size_t> integers_;
  std::vector<std::size_t> a_string_;  ///< at most one
  std::vector<std::size_t> others_;
};

/// IN, or NOT IN if not `Wanted`.
template <bool Wanted>
Node::Body membership(std::span<const Node> arguments, FunctionState& context) {
  return [candidates = std::make_shared<const Candidates>(arguments, context)](Call& call) {
    return outcome<Wanted>(candidates->include(call, !Wanted || call.need() == Need::kValue));
  };
}

/// `Relation` is std::less or one of its kin.
template <typename Relation>
Operand ordering(Call& call) {
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  if (a.is_inline_integer() && b.is_inline_integer()) return boolean(Relation()(a.id, b.id));
  const Value& left = call.value(0, a);
  const Value& right = call.value(1, b);
  const auto found = order(left, right);
  if (!found) return kError;
  const int sign = std::is_lt(*found) ? -1 : std::is_gt(*found) ? 1 : 0;
  // The W3C's test date-3 does not count such an instant as later than the day.
  if (Relation()(sign, 0) != Relation()(0, 0) && may_coincide(left, right)) {
    call.context().warnings.add(
        call.place(),
        "this is an error for a dateTime that may be on or after a date that has no time zone",
        "give the date a zone, as in \"2000-12-31Z\"^^xsd:date, or write dateTime >= date or "
        "dateTime < date");
    return kError;
  }
  return boolean(*found != std::partial_ordering::unordered && Relation()(sign, 0));
}

}  // namespace

std::vector<Function> comparison_functions() {
  return {
      {"=", 2, 2, equality<true>, specialise_equality<true>},
      {"!=", 2, 2, equality<false>, specialise_equality<false>},
      {"SAMETERM", 2, 2, identity<true>},
      {"IN", 1, Function::kMany, nullptr, membership<true>},
      {"NOT IN", 1, Function::kMany, nullptr, membership<false>},
      {"<", 2, 2, ordering<std::less<>>},
      {"<=", 2, 2, ordering<std::less_equal<>>},
      {">", 2, 2, ordering<std::greater<>>},
      {">=", 2, 2, ordering<std::greater_equal<>>},
  };
}

}  // namespace pathfinder::query::functions
