// Making lists and maps, and taking them apart.

#include "query/functions/graph/collections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/values/json.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

using Items = std::span<const TermId>;

[[noreturn]] void refuse(Call& call, std::string_view wanted, TermId found) {
  fail_type(call.place(), call.context(), found, wanted, kConvertOrLeaveOut);
}

Items items_of(Call& call, TermId collection) { return call.context().terms.items(collection); }

std::pmr::vector<TermId> joined(Call& call, Items first, Items second) {
  call.context().cancellation.check();
  std::pmr::vector<TermId> items(&call.context().budget);
  items.reserve(first.size() + second.size());
  items.insert(items.end(), first.begin(), first.end());
  items.insert(items.end(), second.begin(), second.end());
  return items;
}

Operand make_list(Call& call) {
  std::vector<TermId> items(call.size());
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = call.id(i);
  return {call.scratch().add_list(items)};
}

Operand make_map(Call& call) {
  std::vector<TermId> items(call.size());
  for (std::size_t i = 0; i < items.size(); ++i)
    items[i] = i % 2 == 0 ? call.context().terms.canonical(call.id(i)) : call.id(i);
  return {call.scratch().add_map(items)};
}

Operand merge(Call& call) {
  const TermId a = call.id(0);
  const TermId b = call.id(1);
  if (a == kNoTerm || b == kNoTerm) return kError;
  for (const TermId map : {a, b}) {
    if (!QueryTerms::is_map(map)) refuse(call, "a map", map);
  }
  return {call.scratch().add_map(joined(call, items_of(call, a), items_of(call, b)))};
}

Operand parse_json(Call& call) {
  const Value& text = call.value(0);
  if (text.is_error()) return kError;
  const auto value = from_json(text.lexical(), call.context().terms, call.scratch());
  if (value) return {*value};
  call.fail(
      fmt::format("this is no JSON, or nests deeper than the limit of {}", QueryTerms::kMaxNesting),
      R"(write a list as [1, "a"], and a map as {"key": 1})");
}

Operand list_index(Call& call) {
  const TermId list = list_argument(call, 0);
  return list == kNoTerm ? kError : item_at(call, list, call.id(1));
}

Operand slice(Call& call) {
  const TermId list = list_argument(call, 0);
  const std::optional<std::int64_t> from = position_of(call, call.id(1));
  const std::optional<std::int64_t> to = position_of(call, call.id(2));
  if (list == kNoTerm || !from || !to) return kError;
  const Items items = items_of(call, list);
  const auto offset = [size = std::ssize(items)](std::int64_t position) {
    return std::clamp<std::int64_t>(position < 0 ? position + size : position, 0, size);
  };
  call.context().cancellation.check();
  const std::int64_t first = offset(*from);
  return {call.scratch().add_list(items.subspan(first, std::max(offset(*to), first) - first))};
}

template <std::int64_t Position>
Operand end_item(Call& call) {
  const TermId list = list_argument(call, 0);
  return list == kNoTerm ? kError : item_at(call, list, rdf_store::integer_id(Position));
}

Operand tail(Call& call) {
  const TermId list = list_argument(call, 0);
  if (list == kNoTerm) return kError;
  call.context().cancellation.check();
  const Items items = items_of(call, list);
  return {call.scratch().add_list(items.subspan(items.empty() ? 0 : 1))};
}

/// Fails the query if the first argument, which is no list, is no string either.
std::string_view string_of(Call& call, Operand operand) {
  if (!QueryTerms::is_map(operand.id)) {
    if (const Value& value = call.value(0, operand); value.is_string()) return value.lexical();
  }
  refuse(call, "a list or a string", call.id(operand));
}

Operand size(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_error()) return kError;
  if (QueryTerms::is_list(operand.id)) return call.integer(std::ssize(items_of(call, operand.id)));
  const std::size_t count = support::count_code_points(string_of(call, operand));
  return call.integer(static_cast<std::int64_t>(count));
}

Operand is_empty(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_error()) return kError;
  if (QueryTerms::is_collection(operand.id)) return boolean(items_of(call, operand.id).empty());
  return boolean(string_of(call, operand).empty());
}

Operand reverse(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_error()) return kError;
  if (QueryTerms::is_list(operand.id)) {
    std::pmr::vector<TermId> items = joined(call, items_of(call, operand.id), {});
    std::ranges::reverse(items);
    return {call.scratch().add_list(items)};
  }
  const std::string_view text = string_of(call, operand);
  std::pmr::string& reversed = call.start_string();
  for (std::size_t end = text.size(), start = end; start > 0; end = start) {
    --start;
    while (start > 0 && support::is_continuation_byte(text[start])) --start;
    reversed += text.substr(start, end - start);
  }
  return call.done();
}

}  // namespace

TermId list_argument(Call& call, std::size_t index) {
  const TermId id = call.id(index);
  if (id != kNoTerm && !QueryTerms::is_list(id)) refuse(call, "a list", id);
  return id;
}

std::optional<std::int64_t> position_of(Call& call, TermId id) {
  using Limits = std::numeric_limits<std::int64_t>;
  if (id == kNoTerm) return {};
  if (Operand{id}.is_inline_integer()) return integer_value(id);
  const auto* number = call.context().decode(id).as<xsd::Number>();
  if (number == nullptr || number->type() != xsd::Number::Type::kInteger)
    refuse(call, "an integer", id);
  const xsd::Decimal& exact = number->exact();
  return exact.to_int64().value_or(exact.sign() < 0 ? Limits::min() : Limits::max());
}

Operand concatenate_lists(Call& call, TermId a, TermId b) {
  if (a == kNoTerm || b == kNoTerm) return kError;
  const auto as_items = [&](const TermId& id) {
    return QueryTerms::is_list(id) ? items_of(call, id) : Items(&id, 1);
  };
  return {call.scratch().add_list(joined(call, as_items(a), as_items(b)))};
}

Operand item_at(Call& call, TermId list, TermId position) {
  const std::optional<std::int64_t> index = position_of(call, position);
  if (!index) return kError;
  const Items items = items_of(call, list);
  const std::int64_t offset = *index < 0 ? *index + std::ssize(items) : *index;
  return offset >= 0 && offset < std::ssize(items) ? Operand{items[offset]} : kError;
}

std::vector<Function> collection_functions() {
  using algebra::graph_function;
  return {
      {graph_function("list"), 0, Function::kMany, make_list},
      {graph_function("map"), 0, Function::kMany, make_map},
      {graph_function("merge"), 2, 2, merge},
      {graph_function("json"), 1, 1, parse_json},
      {graph_function("listIndex"), 2, 2, list_index},
      {graph_function("slice"), 3, 3, slice},
      {graph_function("head"), 1, 1, end_item<0>},
      {graph_function("last"), 1, 1, end_item<-1>},
      {graph_function("tail"), 1, 1, tail},
      {graph_function("size"), 1, 1, size},
      {graph_function("isEmpty"), 1, 1, is_empty},
      {graph_function("reverse"), 1, 1, reverse},
  };
}

}  // namespace pathfinder::query::functions
