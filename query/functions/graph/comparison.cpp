#include "query/functions/graph/comparison.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <functional>

#include "query/functions/comparison.hpp"
#include "query/functions/graph/value_type.hpp"
#include "query/functions/inline_order.hpp"

namespace pathfinder::query::functions {
namespace {

using Truth = std::optional<bool>;
using Order = std::optional<std::partial_ordering>;

bool are_literals_of_one_type(const Value& a, const Value& b) {
  return a.kind() >= Value::Kind::kString && b.kind() >= Value::Kind::kString &&
         type_of(a) == type_of(b);
}

/// A loop is the same step in either direction.
bool equal_paths(PathView a, PathView b) {
  if (a.length() != b.length() || a.start() != b.start()) return false;
  for (std::size_t i = 0; i < a.length(); ++i) {
    const PathStep x = a.step(i);
    const PathStep y = b.step(i);
    if (x.to != y.to || x.predicate != y.predicate || x.reifier != y.reifier) return false;
    if (x.backwards != y.backwards && x.from != x.to) return false;
  }
  return true;
}

/// Needs two lists or two maps. The keys of a map compare as any item does.
Truth equal_items(TermId a, TermId b, FunctionState& context) {
  context.cancellation.check();
  const std::span<const TermId> x = context.terms.items(a);
  const std::span<const TermId> y = context.terms.items(b);
  if (x.size() != y.size()) return false;
  const bool has_keys = QueryTerms::is_map(a);
  Truth all = true;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Truth truth = has_keys && i % 2 == 0 ? x[i] == y[i] : graph_equal(x[i], y[i], context);
    if (truth == false) return false;
    if (!truth) all.reset();
  }
  return all;
}

Order order_of_lists(TermId a, TermId b, FunctionState& context) {
  const std::span<const TermId> x = context.terms.items(a);
  const std::span<const TermId> y = context.terms.items(b);
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    const Order order = graph_order(x[i], y[i], context);
    if (order == std::partial_ordering::equivalent) continue;
    if (order || graph_equal(x[i], y[i], context) != true) return order;
  }
  return x.size() <=> y.size();
}

std::optional<std::size_t> hash_of(const Value& value) {
  if (const auto* number = value.as<xsd::Number>()) {
    // A number is rounded before it is compared with an xsd:float.
    if (number->type() == xsd::Number::Type::kFloat) return {};
    return std::hash<double>()(number->to_double());
  }
  if (const auto* moment = value.as<xsd::Moment>())
    return std::hash<double>()(moment->instant().to_double());
  if (const auto* duration = value.as<xsd::Duration>())
    return std::hash<double>()(duration->seconds.to_double() + duration->months.to_double());
  if (const bool* truth = value.as<bool>()) return *truth ? 1 : 0;
  return std::hash<std::string_view>()(value.lexical());
}

}  // namespace

Truth graph_equal(const Value& a, const Value& b) {
  if (a.is_error() || b.is_error()) return {};
  if (a.has_meaning() && b.has_meaning() && type_of(a) != type_of(b)) return false;
  return equal(a, b).value_or(false);
}

Order graph_order(const Value& a, const Value& b) {
  return are_literals_of_one_type(a, b) ? order(a, b) : Order();
}

Truth graph_equal(TermId a, TermId b, FunctionState& context) {
  if (a == kNoTerm || b == kNoTerm) return {};
  if (const std::optional<int> sign = compare_inline(a, b)) return *sign == 0;
  if (QueryTerms::is_collection(a) || QueryTerms::is_collection(b)) {
    if (QueryTerms::is_list(a) != QueryTerms::is_list(b)) return false;
    return QueryTerms::is_map(a) == QueryTerms::is_map(b) ? equal_items(a, b, context) : false;
  }
  context.cancellation.check();
  QueryTerms& terms = context.terms;
  const auto is_typed = [&](TermId id) {
    return has_inline_value(id) || tag_of(id) == QueryTerms::kLoosePath ||
           (!QueryTerms::is_triple(id) && !TermParts(terms.text(id)).datatype.empty());
  };
  if (!is_typed(a) || !is_typed(b)) return terms.same(a, b);
  if (const PathView path = terms.path(a)) {
    PathBuffer left(context.budget);
    left.assign(path);
    const PathView right = terms.path(b);
    return right && equal_paths(left.view(), right);
  }
  Value left(&context.budget);
  context.decode(a, left);
  return graph_equal(left, context.decode(b));
}

Order graph_order(TermId a, TermId b, FunctionState& context) {
  if (a == kNoTerm || b == kNoTerm) return {};
  if (const std::optional<int> sign = compare_inline(a, b)) return *sign <=> 0;
  context.cancellation.check();
  if (QueryTerms::is_list(a) && QueryTerms::is_list(b)) return order_of_lists(a, b, context);
  const ValueType type = type_of(a, context);
  if (type != type_of(b, context)) return {};
  if (type == ValueType::kNode || type == ValueType::kEdge)
    return element_position(a, context.terms) <=> element_position(b, context.terms);
  if (type == ValueType::kMap || type == ValueType::kPath) return {};
  Value left(&context.budget);
  context.decode(a, left);
  return order(left, context.decode(b));
}

std::optional<std::size_t> equality_hash(TermId id, FunctionState& context) {
  if (id == kNoTerm) return {};
  if (is_number(inline_kind(id))) return std::hash<double>()(nearest_double(id));
  context.cancellation.check();
  std::size_t hash = 0;
  if (QueryTerms::is_collection(id)) {
    for (const TermId item : context.terms.items(id)) {
      const std::optional<std::size_t> part = equality_hash(item, context);
      if (!part) return {};
      boost::hash_combine(hash, *part);
    }
    return hash;
  }
  if (tag_of(id) != QueryTerms::kLoosePath) {
    const Value& value = context.decode(id);
    if (!value.is_path() || !context.terms.path(id)) return hash_of(value);
  }
  const PathView path = context.terms.path(id);
  for (std::size_t i = 0; i < path.term_count(); ++i) {
    boost::hash_combine(hash, path.term(i));
    boost::hash_combine(hash, path.reifier_of(i));
  }
  return hash;
}

rdf_store::TripleIds element_position(TermId element, QueryTerms& terms) {
  // The id of a triple term that the store lacks depends on when it was made.
  return terms.parts(element).value_or(rdf_store::TripleIds{terms.canonical(element)});
}

}  // namespace pathfinder::query::functions
