#include "query/exec/paths/request.hpp"

#include <limits>
#include <utility>

namespace pathfinder::query::exec {
namespace {

using pathmodes::Expression;
using pathmodes::Output;
using pathmodes::Selector;

Expression expression_of(const algebra::Path& path, QueryTerms& terms) {
  std::vector<pathmodes::Label> labels;
  labels.reserve(path.iris.size());
  for (const std::string& iri : path.iris) {
    labels.push_back(rdf_store::bits_of(terms.intern(rdf_store::Term::iri(iri))));
  }
  std::vector<Expression> parts;
  parts.reserve(path.operands.size());
  for (const algebra::Path& operand : path.operands) parts.push_back(expression_of(operand, terms));

  using Kind = algebra::Path::Kind;
  switch (path.kind) {
    case Kind::kLink:
      return Expression::link(labels.front(), path.mark);
    case Kind::kNegated:
      return Expression::any_but(std::move(labels), path.mark);
    case Kind::kInverse:
      return Expression::inverse(std::move(parts.front()));
    case Kind::kSequence:
      return Expression::sequence(std::move(parts));
    case Kind::kAlternative:
      return Expression::alternative(std::move(parts));
    case Kind::kRepeat:
      break;
  }
  return Expression::repeat(std::move(parts.front()), path.min,
                            path.max ? *path.max : pathmodes::kUnbounded);
}

Output output_of(const plan::PathSearch& spec) {
  if (spec.count || spec.part == plan::PathSearch::Part::kStarts) return Output::kCounts;
  return spec.path_variable || spec.cost_variable || spec.marks_variable ? Output::kPaths
                                                                         : Output::kEnds;
}

}  // namespace

pathmodes::Request request_of(const plan::PathSearch& spec, QueryTerms& terms) {
  // A standard property path gives each pair of ends once, and so does ANY WALK.
  return {.expression = expression_of(*spec.path, terms),
          .mode = spec.mode.value_or(pathmodes::Mode{Selector::kAny}),
          .output = output_of(spec),
          .max_length = spec.max_length.value_or(pathmodes::kUnbounded),
          .max_cost = spec.max_cost.value_or(std::numeric_limits<double>::infinity()),
          .needs_lengths = spec.length_variable.has_value(),
          .reads_first = !spec.unread_ends.subject,
          .reads_last = !spec.unread_ends.object,
          .expected_searches = spec.expected_rows};
}

}  // namespace pathfinder::query::exec
