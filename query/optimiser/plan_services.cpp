// SERVICE, and the bindings that go with it.

#include <algorithm>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/exec/joins/service.hpp"
#include "query/optimiser/planner.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {

using namespace algebra;

// Nothing is known of the size of a remote pattern, but its author has put first what narrows it.
bool Planner::add_bound_service(Plan& plan, std::vector<Atom>& atoms, PendingFilters& filters,
                                const Scope& scope) {
  VariableSet earlier;
  auto service = atoms.begin();
  for (; service != atoms.end(); ++service) {
    if (needs_bindings(*service->element)) return false;
    const auto* remote = service->as<Service>();
    if (remote != nullptr && always_bound(remote->group).meets(earlier)) break;
    earlier |= service->variables;
  }
  if (service == atoms.end()) return false;

  // A triple that is written later may narrow those before the SERVICE.
  for (auto later = service + 1; later != atoms.end(); ++later) {
    if (later->as<Triple>() == nullptr || !later->variables.meets(earlier)) continue;
    earlier |= later->variables;
    std::rotate(service++, later, later + 1);
  }
  add_joins(plan, {atoms.begin(), service}, filters, scope);
  add_service(plan, *service->element);
  add_filters(plan, filters.take_between_joins(plan.shape.certain), scope);
  atoms.erase(atoms.begin(), service + 1);
  return true;
}

void Planner::add_service(Plan& plan, const Element& element) {
  const auto& service = std::get<Service>(element.value);
  const VariableSet variables = in_scope(service.group);
  const VariableSet certain = always_bound(service.group);
  const auto answers = services_.emplace_back(std::make_shared<exec::ServiceAnswers>(
      context_, exec::ServiceSpec{service, atomiser_.slot(service.endpoint), variables,
                                  keys_between(plan.shape, certain, variables),
                                  options_.optimise ? certain & plan.shape.possible : VariableSet(),
                                  options_.allow_remote}));
  add_prefetch(plan, answers);
  push(plan, exec::make_service(context_, std::move(plan.root), answers),
       "service " + labels_.of(service.endpoint),
       variables.meets(plan.shape.possible) ? 1 : fanout_of(element, plan));
  plan.shape.bind({}, variables);
}

// Run for each row, the group would make a request for each.
bool Planner::sends_less_alone(const Plan& plan, const Group& group) {
  constexpr double kFewRequests = 8;
  constexpr double kValuesWorthARequest = 50;
  const double runs = plan.shape.rows * plan.shape.starts;
  const auto is_service = [](const Element& e) { return std::holds_alternative<Service>(e.value); };
  if (runs <= kFewRequests || std::ranges::none_of(group.elements, is_service) ||
      needs_bindings(group))
    return false;
  VariableSet earlier;
  double values = 1;
  for (const Element& element : group.elements) {
    const auto* service = std::get_if<Service>(&element.value);
    if (service != nullptr && always_bound(service->group).meets(earlier - plan.shape.possible)) {
      return earlier.meets(plan.shape.possible) && values < runs * kValuesWorthARequest;
    }
    if (!is_joined(element) || service != nullptr) return false;
    values *= estimator_.of(element, earlier).rows;
    earlier |= in_scope(element);
  }
  return false;
}

void Planner::prefetch_services(Plan& plan, std::size_t first) {
  for (const auto& answers : std::span(services_).subspan(first)) {
    const exec::ServiceSpec& spec = answers->spec();
    // A filter on the way may be there to keep an endpoint from being asked.
    if (!spec.endpoint.is_variable() && (spec.sent - plan.shape.possible).empty()) {
      add_prefetch(plan, answers);
    }
  }
}

void Planner::add_prefetch(Plan& plan, const std::shared_ptr<exec::ServiceAnswers>& answers) {
  const exec::ServiceSpec& spec = answers->spec();
  if (spec.sent.empty() || plan.shape.is_unit) return;
  push(
      plan,
      exec::make_service_prefetch(context_, std::move(plan.root), answers, !plan.shape.may_restart),
      "send " + labels_.of_each(spec.sent, " ") + " to " + labels_.of(spec.service.endpoint));
}

}  // namespace pathfinder::query::optimiser
