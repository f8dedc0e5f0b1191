#include "gql/translate/scope.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pathfinder::gql::translate {

const Typed* Scope::find(std::string_view name) const noexcept {
  const auto index = indexes_.find(name);
  return index == indexes_.end() ? nullptr : &entries_[index->second].value;
}

Typed Scope::get(const ast::Name& name) const {
  const Typed* value = find(name.text);
  if (value == nullptr) {
    constexpr std::size_t kMostListed = 10;
    std::vector<std::string> names;
    for (const Entry& entry : entries_) {
      if (names.size() < kMostListed) names.push_back(support::excerpt(entry.name));
    }
    statement_->fail(
        name.place, fmt::format("the variable {} is not defined", support::excerpt(name.text)),
        names.empty()
            ? "a string needs quotes, and a parameter a $"
            : fmt::format(
                  "in scope here: {}. WITH keeps only what it lists, and a string needs quotes",
                  fmt::join(names, ", ")));
  }
  statement_->count_expression(value->expression, name.place);
  Typed copy = *value;
  copy.expression.place = name.place;
  return copy;
}

void Scope::set(std::string name, Typed value) {
  const auto [index, is_new] = indexes_.try_emplace(name, entries_.size());
  if (!is_new) {
    entries_[index->second].value = std::move(value);
  } else {
    entries_.push_back({std::move(name), std::move(value)});
  }
}

void Scope::require_free(const ast::Name& name) const {
  if (const Typed* taken = find(name.text)) {
    statement_->fail(name.place,
                     fmt::format("the variable {} is already {}", support::excerpt(name.text),
                                 describe(taken->type)),
                     "choose another name");
  }
}

Variable Scope::declare(const ast::Name& name, Type type, bool is_never_null) {
  require_free(name);
  const Variable declared = statement_->declare(name.text);
  set(name.text, {variable(declared, name.place), type, Type::kAny, is_never_null});
  return declared;
}

}  // namespace pathfinder::gql::translate
