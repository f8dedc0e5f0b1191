#include "query/exec/joins/service_answers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <string_view>
#include <utility>

#include "query/exec/joins/service_terms.hpp"
#include "query/remote/fetch.hpp"
#include "query/remote/service.hpp"
#include "support/error.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {
namespace {

using Cause = remote::FailedRequest::Cause;

constexpr std::size_t kKeysPerRequest = 250;
/// After so many, one request for everything is likely to be the cheaper way.
constexpr std::size_t kRequestsBeforeWhole = 100;
/// The same, where rows come one at a time.
constexpr std::size_t kSmallRequestsBeforeWhole = 8;
constexpr std::size_t kKeysOfSmallRequest = 10;
constexpr std::size_t kMostRowsOfPreferredWhole = 250'000;

bool has_blanks(const remote::Solutions& answer) {
  return std::ranges::any_of(answer.cells, has_blank);
}

}  // namespace

ServiceAnswers::Part::Part(ThreadContext& context, const VariableSet& columns,
                           std::vector<Variable> sent)
    : variables(std::move(sent)),
      keys(variables.size(), context.budget),
      table(context, columns, VariableSet(variables)) {}

std::size_t ServiceAnswers::room() const noexcept {
  return kKeysPerRequest - std::min(waiting_, kKeysPerRequest);
}

std::pair<ServiceAnswers::Endpoint*, ServiceAnswers::Part*> ServiceAnswers::note(Row row) {
  QueryTerms& terms = context_.terms;
  const TermId id = terms.canonical(spec_.endpoint.in(row));
  Endpoint& endpoint = endpoints_[id];
  if (endpoint.whole) return {&endpoint, nullptr};

  bound_.clear();
  key_.clear();
  for (const Variable variable : spec_.sent) {
    const TermId value = terms.canonical(row[variable]);
    if (value == kNoTerm || !can_be_sent(terms.text(value))) continue;
    bound_.push_back(variable);
    key_.push_back(value);
  }
  Part* part = nullptr;
  if (bound_.empty()) {
    endpoint.needs_whole = true;
  } else {
    part = &endpoint.parts.try_emplace(bound_, context_, spec_.columns, bound_).first->second;
    if (!part->keys.insert(key_).is_new) return {&endpoint, part};
  }
  ++waiting_;
  if (std::ranges::count(waiting_endpoints_, id) == 0) waiting_endpoints_.push_back(id);
  return {&endpoint, part};
}

JoinTable& ServiceAnswers::table_for(Row row) {
  const auto [endpoint, part] = note(row);
  if (waiting_ > 0) ask(false);
  return endpoint->whole ? *endpoint->whole : part->table;
}

void ServiceAnswers::ask(bool is_last) {
  waiting_ = 0;
  for (const TermId id : std::exchange(waiting_endpoints_, {})) {
    Endpoint& endpoint = endpoints_.at(id);
    try {
      ask(id, endpoint, is_last);
    } catch (const support::InputError&) {
      if (!spec_.service->silent) throw;
      give_up_silently(endpoint);
    } catch (const support::PermissionError&) {
      if (!spec_.service->silent) throw;
      give_up_silently(endpoint);
    }
  }
}

void ServiceAnswers::ask(TermId id, Endpoint& endpoint, bool is_last) {
  if (endpoint.needs_whole) return keep_whole(endpoint, call(id, spec_.service->query));
  const bool has_asked_often = endpoint.requests >= kRequestsBeforeWhole ||
                               endpoint.small_requests >= kSmallRequestsBeforeWhole;
  if (has_asked_often && !is_last && try_whole(id, endpoint, Proof::kCount)) return;
  for (auto& [variables, part] : endpoint.parts) {
    std::size_t most = kKeysPerRequest;
    while (!endpoint.whole && part.asked < part.keys.size()) {
      const std::size_t left = part.keys.size() - part.asked;
      const std::size_t count = std::min(left, most);
      try {
        ask_part(id, endpoint, part, count, is_last && count == left && endpoint.parts.size() == 1);
      } catch (const remote::FailedRequest& failure) {
        // An endpoint that has not answered yet may know neither VALUES nor COUNT.
        const Proof proof = endpoint.has_answered ? Proof::kCount : Proof::kNone;
        if (failure.cause() == Cause::kNotUnderstood && try_whole(id, endpoint, proof)) return;
        if (failure.cause() != Cause::kTooMuch || count == 1) throw;
        most = count / 2;
      }
    }
  }
}

void ServiceAnswers::ask_part(TermId id, Endpoint& endpoint, Part& part, std::size_t count,
                              bool is_last) {
  const remote::Solutions answer = call(id, query_for(part, count));
  ++endpoint.requests;
  if (count <= kKeysOfSmallRequest) ++endpoint.small_requests;
  // A label means nothing outside its reply, so one node in two replies would count as two.
  if (has_blanks(answer)) {
    if (!is_last && try_whole(id, endpoint, Proof::kCount)) return;
    if (std::exchange(endpoint.gave_blanks, true)) {
      context_.warnings.add(
          spec_.service->place,
          "blank nodes came in several replies, and one node in two counts as two",
          "keep them out of the answer, with [] or a SELECT inside the SERVICE");
    }
  }
  read(answer, [&](Row solution) {
    key_.clear();
    for (const Variable variable : part.variables) key_.push_back(solution[variable]);
    // An endpoint that matches 1 with 01, say, gives what another request covers.
    const std::optional<std::size_t> number = part.keys.find(key_);
    if (number && *number >= part.asked && *number < part.asked + count)
      part.table.add(Batch(solution));
  });
  part.asked += count;
  endpoint.has_answered = true;
}

void ServiceAnswers::keep_whole(Endpoint& endpoint, const remote::Solutions& answer) {
  JoinTable& table = endpoint.whole.emplace(context_, spec_.columns, spec_.keys);
  read(answer, [&](Row solution) { table.add(Batch(solution)); });
}

bool ServiceAnswers::try_whole(TermId id, Endpoint& endpoint, Proof proof) {
  if (std::exchange(endpoint.tried_whole, true)) return false;
  try {
    std::optional<std::size_t> size;
    if (proof == Proof::kCount) {
      size = size_of_whole(id);
      if (!size || *size > kMostRowsOfPreferredWhole) return false;
    }
    const remote::Solutions answer = call(id, spec_.service->query);
    if (size && answer.row_count != *size) return false;
    keep_whole(endpoint, answer);
  } catch (const support::RemoteError&) {
    return false;
  } catch (const support::LimitError& error) {
    if (error.resource() != support::LimitError::Resource::kMemory) throw;
    endpoint.whole.reset();
    return false;
  }
  return true;
}

std::optional<std::size_t> ServiceAnswers::size_of_whole(TermId id) {
  const algebra::Service& service = *spec_.service;
  const std::size_t select = service.query.rfind("SELECT", service.group_offset);
  // The limit spares a large store a count of everything.
  const remote::Solutions answer =
      call(id, fmt::format("{}SELECT (COUNT(*) AS ?pathfinder_rows) {{ {} LIMIT {} }}",
                           service.query.substr(0, select), service.query.substr(select),
                           kMostRowsOfPreferredWhole + 1));
  if (answer.cells.size() != 1 || !answer.cells[0].starts_with('"')) return std::nullopt;
  const std::string_view digits = std::string_view(answer.cells[0]).substr(1);
  std::size_t size = 0;
  if (std::from_chars(digits.begin(), digits.end(), size).ec != std::errc()) return std::nullopt;
  return size;
}

// A failure gives the one empty solution.
void ServiceAnswers::give_up_silently(Endpoint& endpoint) {
  if (endpoint.has_answered) {
    context_.warnings.add(spec_.service->place,
                          "this SERVICE failed after it had answered for some rows, so the others "
                          "lack its values",
                          "leave out SILENT to see why");
  }
  endpoint.whole.emplace(context_, spec_.columns, spec_.keys).add(Batch(context_.outermost.row));
}

remote::Solutions ServiceAnswers::call(TermId endpoint, const std::string& query) {
  if (endpoint == kNoTerm || !rdf_store::is_iri_text(context_.terms.text(endpoint))) {
    throw support::InputError("SERVICE ?" +
                              context_.plan.variables[index_of(spec_.endpoint.variable)] +
                              " needs an IRI; bind the variable to one before the SERVICE");
  }
  ++requests_;
  return remote::call_service(context_.terms.term(endpoint).value, query,
                              context_.shared.options.allow_remote, context_.cancellation,
                              context_.budget);
}

// The pattern keeps its own braces, so that it is joined with the bindings and cannot see them.
std::string ServiceAnswers::query_for(const Part& part, std::size_t count) {
  const algebra::Service& service = *spec_.service;
  std::string query = service.query.substr(0, service.group_offset) + " { VALUES (";
  for (const Variable variable : part.variables) {
    query.append(" ?").append(context_.plan.variables[index_of(variable)]);
  }
  query += " ) {";
  for (std::size_t number = part.asked; number < part.asked + count; ++number) {
    query += " (";
    for (const TermId id : part.keys[number]) {
      query.append(" ").append(spelt_for_any_endpoint(context_.terms.text(id)));
    }
    query += " )";
  }
  return query.append(" }").append(service.query, service.group_offset).append(" }");
}

template <typename Visit>
void ServiceAnswers::read(const remote::Solutions& answer, Visit visit) {
  support::HashMap<std::string_view, TermId> blanks(&context_.budget);
  const auto id_of = [&](std::string_view text) {
    return text.empty() ? kNoTerm : intern_remote(text, blanks, context_.terms);
  };

  std::vector<std::pair<Variable, std::size_t>> places;
  for (const Variable column : spec_.columns) {
    const auto name =
        std::ranges::find(answer.variables, context_.plan.variables[index_of(column)]);
    if (name != answer.variables.end())
      places.emplace_back(column, name - answer.variables.begin());
  }

  Solution row(context_.width());
  for (std::size_t i = 0; i < answer.row_count; ++i) {
    context_.cancellation.check();
    for (const auto& [column, place] : places) {
      row[column] = id_of(answer.cells[i * answer.variables.size() + place]);
    }
    visit(row.row());
  }
}

}  // namespace pathfinder::query::exec
