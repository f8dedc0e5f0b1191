#include "query/functions/equal_terms.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "query/functions/for_each_text.hpp"
#include "query/functions/function_state.hpp"

namespace pathfinder::query::functions {

EqualTermFinder::EqualTermFinder(Terms terms, bool of_str, Table& table, Environment& environment)
    : terms_(std::move(terms)), of_str_(of_str), table_(table), environment_(environment) {}

void EqualTermFinder::classify(std::span<const TermId> values) {
  const auto needs_no_table = [this](std::string_view text) {
    return of_str_ ? text.ends_with('"') : !may_equal_other_terms(text);
  };
  select_all(values.size(), all_rows_);
  needs_no_table_.assign(values.size(), 0);
  for_each_text(values, all_rows_, environment_.context(), needs_no_table,
                [&](std::uint32_t row, bool verdict) { needs_no_table_[row] = verdict ? 1 : 0; });
  others_.clear();
  if (std::ranges::find(needs_no_table_, 0) == needs_no_table_.end()) return;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (needs_no_table_[i] == 0) others_.push_back(values[i]);
  }
}

void EqualTermFinder::list_keys(std::span<const TermId> values, JoinSide side) {
  if (of_str_) return list_keys_of_str(values, environment_, keys_);
  list_equality_keys(values, side, environment_, keys_);
}

void EqualTermFinder::read_terms() {
  const std::lock_guard lock(table_.mutex_);
  if (!table_.is_filled_) {  // another may have failed halfway
    table_.first_entries_.clear();
    table_.entries_.clear();
  }
  for (std::span<const TermId> terms; !table_.is_filled_ && !(terms = terms_()).empty();) {
    environment_.context().cancellation.check();
    classify(terms);
    table_.has_strings_ |= others_.size() < terms.size();
    list_keys(others_, JoinSide::kBuild);
    for (std::size_t i = 0; i < keys_.keys.size(); ++i) {
      std::size_t& first = table_.first_entries_[keys_.keys[i]];
      table_.entries_.push_back({others_[keys_.rows[i]], first});
      first = table_.entries_.size();
    }
  }
  table_.is_filled_ = true;
  terms_ = nullptr;
}

std::optional<TermId> EqualTermFinder::stored_string(TermId value) {
  if (value == kNoTerm || !table_.has_strings_) return {};
  QueryTerms& terms = environment_.context().terms;
  QueryTerms::Scratch scratch(terms);
  return terms.stored(scratch.add(rdf_store::Term::literal(terms.term(value).value)));
}

void EqualTermFinder::find(std::span<const TermId> values, KeyedRows& out) {
  classify(values);
  const auto is_bound = [](TermId id) { return id != kNoTerm; };
  if (terms_ && (of_str_ || std::ranges::any_of(others_, is_bound))) {
    read_terms();
    classify(values);
  }
  const bool uses_table = !terms_ && !table_.entries_.empty() && (of_str_ || !others_.empty());
  if (!uses_table && others_.empty() && QueryTerms::are_stored(values)) {
    out.rows = all_rows_;
    return out.keys.assign(values.begin(), values.end());
  }
  list_keys(uses_table ? values : values.first(0), JoinSide::kProbe);

  out.rows.clear();
  out.keys.clear();
  const auto add = [&](std::uint32_t row, TermId term) {
    out.rows.push_back(row);
    out.keys.push_back(term);
  };
  QueryTerms& terms = environment_.context().terms;
  std::size_t key = 0;
  for (std::uint32_t row = 0; row < values.size(); ++row) {
    const TermId value = values[row];
    if (needs_no_table_[row] != 0 && QueryTerms::is_stored(value)) {
      add(row, value);
    } else if (needs_no_table_[row] != 0 || of_str_) {
      if (const auto own = needs_no_table_[row] != 0 ? terms.stored(value) : stored_string(value))
        add(row, *own);
    }
    for (; key < keys_.rows.size() && keys_.rows[key] == row; ++key) {
      const auto first = table_.first_entries_.find(keys_.keys[key]);
      if (first == table_.first_entries_.end()) continue;
      for (std::size_t entry = first->second; entry != 0; entry = table_.entries_[entry - 1].next) {
        add(row, table_.entries_[entry - 1].term);
      }
    }
  }
}

}  // namespace pathfinder::query::functions
