#include "gql/translate/statement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "parsing/limits.hpp"
#include "support/terminal.hpp"

namespace pathfinder::gql::translate {
namespace {

std::size_t bytes_of(const algebra::Expression& expression) {
  std::size_t bytes = sizeof expression + expression.constant.value.size();
  for (const algebra::Expression& argument : expression.arguments) bytes += bytes_of(argument);
  return bytes;
}

std::string_view words_for(Statement::Role role) {
  constexpr std::array kRoles = {"label", "edge type", "property key"};
  return kRoles[static_cast<std::size_t>(role)];
}

}  // namespace

Statement::Statement(const ast::Script& script, const rdf_store::Snapshot& snapshot,
                     const Request& request)
    : script(script),
      snapshot(snapshot),
      request(request),
      names_(snapshot, request.cancellation),
      copies_(request.budget) {}

Variable Statement::declare(std::string_view name) {
  variables_.emplace_back(name);
  copies_.grow(sizeof(std::string) + name.size());
  return static_cast<Variable>(variables_.size() - 1);
}

Variable Statement::hidden(std::string_view purpose) {
  return declare(fmt::format(".{}{}", purpose, variables_.size()));
}

std::string Statement::iri_of(const ast::Name& name, Role role, bool is_read) {
  auto meaning = names_.meaning_of(name.text, role);
  if (!meaning.rivals.empty()) {
    fail(name.place,
         fmt::format("the {} {} has several meanings in this store", words_for(role),
                     support::excerpt(name.text)),
         fmt::format("write one of `{}`", fmt::join(meaning.rivals, "`, `")));
  }
  places_.add_iri(meaning.iri, name.place);
  if (is_read && !has_written && request.warnings.wants(name.place))
    warn_of_slip(name, role, meaning.is_in_store);
  return std::move(meaning.iri);
}

void Statement::warn_of_slip(const ast::Name& name, Role role, bool is_in_store) {
  const std::optional<Role> other = names_.other_role(name.text, role);
  if (is_in_store && !other) return;
  const std::string shown = support::excerpt(name.text);
  std::string advice;
  if (const auto near = is_in_store ? std::nullopt : names_.nearest(name.text, role)) {
    advice = fmt::format("did you mean {}?", support::excerpt(*near));
  } else if (other == Role::kLabel) {
    advice = fmt::format("it is a label, as in (:{})", shown);
  } else if (other == Role::kType) {
    advice = fmt::format("it is an edge type, as in ()-[:{}]->()", shown);
  } else if (other == Role::kKey) {
    advice = fmt::format("it is a property key, as in n.{}", shown);
  } else {
    advice = snapshot.counts().quads == 0 ? "the store is empty; load data into it"
                                          : "check its spelling";
  }
  request.warnings.add(name.place, fmt::format("the store has no {} {}", words_for(role), shown),
                       advice);
}

void Statement::count_pattern(support::Place place) {
  request.cancellation.check();
  if (++patterns_ <= parsing::kMaxJoinedPatterns) return;
  fail(place,
       fmt::format("the statement has more patterns and clauses than the limit of {}",
                   support::group_digits(parsing::kMaxJoinedPatterns)),
       "a long list of cases can go in a parameter, with UNWIND");
}

void Statement::count_expression(const algebra::Expression& copied, support::Place place) {
  request.cancellation.check();
  copies_.grow(bytes_of(copied));
  if (copies_.size() <= parsing::kMaxExpandedBytes) return;
  fail(place, "the statement grows too large once its variables are put in");
}

void Statement::count_branches(std::size_t branches, support::Place place) {
  constexpr std::size_t kMostBranches = 64;
  const std::size_t before = std::exchange(branches_, branches_ * branches);
  if (branches_ > kMostBranches) {
    fail(place, fmt::format("the UNIONs after NEXT multiply to more branches than the limit of {}",
                            kMostBranches));
  }
  copies_.grow(script.bytes * (branches_ - before));
}

algebra::Query Statement::query_of(algebra::Select select) const {
  return {.on_property_graph = true,
          .variables = variables_,
          .select = std::move(select),
          .places = places_,
          .bytes = script.bytes + copies_.size()};
}

}  // namespace pathfinder::gql::translate
