#include "query/optimiser/lowering/services.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "query/algebra/scope.hpp"
#include "query/optimiser/lowering/expressions.hpp"
#include "query/optimiser/lowering/joins.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

void send_bindings(Draft& draft, const std::shared_ptr<const plan::RemoteCall>& call) {
  if (call->sent.empty() || draft.shape.is_unit) return;
  draft.push(plan::SendBindings{call, !draft.shape.may_restart});
}

}  // namespace

void add_service(Draft& draft, const Element& element) {
  const auto& service = std::get<Service>(element.value);
  const VariableSet variables = in_scope(service.group);
  const VariableSet certain = always_bound(service.group);
  const auto call = std::make_shared<const plan::RemoteCall>(
      plan::RemoteCall{&service, draft.bench.atomiser.slot(service.endpoint), variables,
                       keys_between(draft.shape, certain, variables),
                       draft.optimises() ? certain & draft.shape.possible : VariableSet()});
  draft.bench.remote_calls.push_back(call);
  send_bindings(draft, call);
  draft.push(plan::RemoteJoin{call},
             variables.meets(draft.shape.possible) ? 1 : draft.fanout_of(element));
  draft.shape.bind({}, variables);
}

// Nothing is known of the size of a remote pattern, but its author has put first what narrows it.
bool add_bound_service(Draft& draft, std::vector<Atom>& atoms, PendingFilters& filters,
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
    if (!is_triple_or_term(*later->element) || !later->variables.meets(earlier)) continue;
    earlier |= later->variables;
    std::rotate(service++, later, later + 1);
  }
  add_joins(draft, {atoms.begin(), service}, filters, scope);
  add_service(draft, *service->element);
  add_settled_filters(draft, filters, scope);
  atoms.erase(atoms.begin(), service + 1);
  return true;
}

void send_bindings_ahead(Draft& draft, std::size_t first) {
  for (const auto& call : std::span(draft.bench.remote_calls).subspan(first)) {
    // A filter on the way may be there to keep an endpoint from being asked.
    if (!call->endpoint.is_variable() && (call->sent - draft.shape.possible).empty()) {
      send_bindings(draft, call);
    }
  }
}

// Run for each row, the group would make a request for each.
bool sends_less_alone(const Draft& draft, const Group& group) {
  constexpr double kFewRequests = 8;
  constexpr double kValuesWorthARequest = 50;
  const double runs = draft.shape.rows * draft.shape.starts;
  const auto is_service = [](const Element& e) { return std::holds_alternative<Service>(e.value); };
  if (runs <= kFewRequests || std::ranges::none_of(group.elements, is_service) ||
      needs_bindings(group)) {
    return false;
  }
  VariableSet earlier;
  double values = 1;
  for (const Element& element : group.elements) {
    const auto* service = std::get_if<Service>(&element.value);
    if (service != nullptr && always_bound(service->group).meets(earlier - draft.shape.possible)) {
      return earlier.meets(draft.shape.possible) && values < runs * kValuesWorthARequest;
    }
    if (!is_joined(element) || service != nullptr) return false;
    values *= draft.bench.estimator.of(element, earlier).rows;
    earlier |= in_scope(element);
  }
  return false;
}

VariableSet bound_remotely(const Group& group) {
  VariableSet bound;
  for (const Element& element : group.elements) {
    const auto* service = std::get_if<Service>(&element.value);
    if (service != nullptr && !service->silent) bound |= always_bound(service->group);
  }
  return bound;
}

}  // namespace pathfinder::query::optimiser
