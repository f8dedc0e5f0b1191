#include "gql/update/step_list.hpp"

#include <algorithm>
#include <utility>

#include "query/values/variable_set.hpp"

namespace pathfinder::gql::update {

using algebra::Expression;

bool has_subquery(const Expression& expression) {
  return expression.pattern || std::ranges::any_of(expression.arguments, has_subquery);
}

algebra::Element table_of(std::vector<Variable> variables, std::shared_ptr<const SavedRows> rows) {
  const query::VariableSet distinct(std::move(variables));
  return {
      algebra::Values{.variables = {distinct.begin(), distinct.end()}, .saved = std::move(rows)}};
}

StepList::StepList(translate::Scope scope, const Workspace& workspace)
    : workspace_(workspace), block_{{}, std::move(scope)} {}

std::vector<Variable> StepList::variables_in_scope() const {
  std::vector<Variable> variables;
  for (const auto& entry : block_.scope.entries())
    variables.push_back(entry.value.expression.variable);
  return variables;
}

algebra::Element StepList::rows_of(std::vector<Variable> variables) {
  input_ = std::make_shared<SavedRows>(workspace_.no_rows());
  return table_of(std::move(variables), input_);
}

translate::Block& StepList::reading() {
  if (std::exchange(is_reading_, true)) return block_;
  block_.group = {.elements = {rows_of(variables_in_scope())}};
  // The optimiser knows nothing of saved rows, and must be told to test them.
  for (auto [name, value] : block_.scope.entries()) {
    if (std::exchange(value.is_never_null, false)) block_.scope.set(name, std::move(value));
  }
  return block_;
}

translate::Scope& StepList::scope() {
  if (!std::exchange(is_reading_, false)) return block_.scope;
  translate::Scope after(block_.scope.statement());
  algebra::Query query = translate::finish({std::exchange(block_.group, {}), block_.scope});
  auto column = query.select.projection.begin();
  for (const auto& [name, value] : block_.scope.entries())
    after.set(name, {translate::variable(*column++), value.type, value.item});
  block_.scope = std::move(after);
  add_read(std::move(query));
  return block_.scope;
}

void StepList::add_read(algebra::Query query) {
  // A statement may have thousands of queries, which need not each hold the names.
  const std::size_t count = std::exchange(query.variables, {}).size();
  query.column_names.clear();
  steps_.push_back({Read{std::move(query), count, std::move(input_)}});
}

Expression StepList::without_subqueries(Expression expression) {
  // One in a lambda needs the lambda's variable, and one in a branch must not run unless taken.
  const bool goes_whole =
      expression.pattern || std::ranges::any_of(expression.arguments, [&](const Expression& each) {
        return (each.kind == Expression::Kind::kLambda || expression.function == "IF") &&
               has_subquery(each);
      });
  if (!goes_whole) {
    for (Expression& argument : expression.arguments)
      argument = without_subqueries(std::move(argument));
    return expression;
  }
  const Place place = expression.place;
  subqueries_.push_back({std::move(expression), block_.scope.statement().hidden("subquery")});
  return translate::variable(subqueries_.back().variable, place);
}

void StepList::add(Step step) {
  scope();
  if (!subqueries_.empty()) {
    algebra::Select select{.projection = variables_in_scope()};
    select.projection.insert(select.projection.end(), carried_.begin(), carried_.end());
    select.where.elements.push_back(rows_of(select.projection));
    for (algebra::Bind& bind : std::exchange(subqueries_, {})) {
      select.projection.push_back(bind.variable);
      select.where.elements.push_back({std::move(bind)});
    }
    add_read(block_.scope.statement().query_of(std::move(select)));
  }
  carried_.clear();
  steps_.push_back(std::move(step));
}

std::vector<Step> StepList::take_steps() {
  scope();
  return std::move(steps_);
}

Read StepList::answer() {
  scope();
  algebra::Query query =
      translate::finish({{.elements = {rows_of(variables_in_scope())}}, block_.scope});
  return {.query = std::move(query), .input = std::move(input_)};
}

}  // namespace pathfinder::gql::update
