#include "pathfinder/results.hpp"

#include <utility>

#include "api/running_query.hpp"
#include "api/term.hpp"
#include "query/values/path_edge.hpp"
#include "support/error.hpp"

namespace pathfinder {
namespace {

Term public_term(query::TermId id, query::QueryTerms& terms) {
  return api::public_term(terms.term(id));
}

}  // namespace

Solution::Solution(std::shared_ptr<api::RunningQuery> query, std::uint64_t number) noexcept
    : query_(std::move(query)), number_(number) {}

std::optional<Term> Solution::operator[](std::string_view variable) const try {
  const query::TermId id = query_->value_of(variable, number_);
  if (id == query::kNoTerm) return std::nullopt;
  return public_term(id, query_->terms());
} catch (...) {
  api::rethrow_as_public();
}

std::optional<Path> Solution::path(std::string_view variable) const try {
  query::QueryTerms& terms = query_->terms();
  const query::TermId id = query_->value_of(variable, number_);
  const query::PathView ids = terms.path(id);
  if (!ids) return std::nullopt;
  Path path{public_term(ids.start(), terms), {}};
  for (std::size_t i = 0; i < ids.length(); ++i) {
    const query::PathStep step = ids.step(i);
    path.steps.push_back({i == 0 ? path.start : path.steps.back().to,
                          public_term(step.predicate, terms), public_term(step.to, terms),
                          step.backwards});
  }
  return path;
} catch (...) {
  api::rethrow_as_public();
}

std::vector<Term> Solution::edges(std::string_view variable) const try {
  query::QueryTerms& terms = query_->terms();
  const query::PathView path = terms.path(query_->value_of(variable, number_));
  std::vector<Term> edges;
  for (std::size_t i = 0; i < path.length(); ++i) {
    const query::TermId edge = query::edge_of(path.step(i), terms);
    if (edge == query::kNoTerm) {
      throw support::InputError("step " + std::to_string(i + 1) + " of the path in ?" +
                                std::string(variable) +
                                " is no triple: its subject is neither an IRI nor a blank node");
    }
    edges.push_back(public_term(edge, terms));
  }
  return edges;
} catch (...) {
  api::rethrow_as_public();
}

Results::Results(std::shared_ptr<api::RunningQuery> query) noexcept : query_(std::move(query)) {}
Results::Results(Results&&) noexcept = default;
Results& Results::operator=(Results&&) noexcept = default;
Results::~Results() = default;

std::vector<std::string> Results::variables() const { return query_->variables(); }

Changes Results::changes() const noexcept { return query_->changes(); }

std::optional<Solution> Results::next() try {
  if (!query_->advance()) return std::nullopt;
  return Solution(query_, query_->steps());
} catch (...) {
  api::rethrow_as_public();
}

void Results::write(std::ostream& out, std::string_view format) try {
  query_->write(out, format);
} catch (...) {
  api::rethrow_as_public();
}

}  // namespace pathfinder
