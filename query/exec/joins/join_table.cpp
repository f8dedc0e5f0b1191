#include "query/exec/joins/join_table.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::query::exec {

JoinTable::JoinTable(ThreadContext& context, const VariableSet& columns, const VariableSet& keys)
    : context_(context),
      columns_(columns.begin(), columns.end()),
      keys_(keys.begin(), keys.end()),
      key_(keys.size()),
      scratch_(context.terms),
      cells_(&context.budget),
      following_(&context.budget),
      index_(keys.size(), context.budget),
      chains_(&context.budget) {}

bool JoinTable::read_key(Row row) {
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    key_[i] = context_.terms.canonical(row[keys_[i]]);
    if (key_[i] == kNoTerm) return false;
  }
  return !keys_.empty();
}

void JoinTable::add(Row row) {
  const std::size_t number = following_.size();
  for (const Variable column : columns_) cells_.push_back(scratch_.copy(row[column]));
  following_.push_back(kEnd);

  Chain* chain = &keyless_;
  if (read_key(row)) {
    const TupleIndex::Entry entry = index_.insert(key_);
    if (entry.is_new) chains_.emplace_back();
    chain = &chains_[entry.number];
  }
  (chain->last == kEnd ? chain->first : following_[chain->last]) = number;
  chain->last = number;
}

void JoinTable::clear() noexcept {
  scratch_.clear();
  cells_.clear();
  following_.clear();
  index_.clear();
  chains_.clear();
  keyless_ = {};
}

void JoinTable::search(Row row) {
  row_ = row;
  tries_all_ = !read_key(row);
  if (tries_all_) {
    candidate_ = 0;
    return;
  }
  const auto number = index_.find(key_);
  candidate_ = number ? chains_[*number].first : kEnd;
  keyless_candidate_ = keyless_.first;
}

std::size_t JoinTable::next_candidate() noexcept {
  if (tries_all_) return candidate_ < following_.size() ? candidate_++ : kEnd;
  std::size_t& chain = candidate_ != kEnd ? candidate_ : keyless_candidate_;
  return chain == kEnd ? kEnd : std::exchange(chain, following_[chain]);
}

bool JoinTable::compatible() const {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const TermId held = row_[columns_[i]];
    if (held == kNoTerm || solution_[i] == kNoTerm) continue;
    if (!context_.terms.same(held, solution_[i])) return false;
  }
  return true;
}

bool JoinTable::advance() {
  constexpr std::size_t kTriesPerCheck = 4096;
  for (std::size_t tries = 1, number = 0; (number = next_candidate()) != kEnd; ++tries) {
    solution_ = cells_.data() + number * columns_.size();
    if (compatible()) return true;
    if (tries % kTriesPerCheck == 0) context_.cancellation.check();
  }
  return false;
}

void JoinTable::merge_into(OpenRow row) const noexcept {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (row[columns_[i]] == kNoTerm) row[columns_[i]] = solution_[i];
  }
}

TermId JoinTable::value_of(Variable variable) const noexcept {
  return solution_[std::lower_bound(columns_.begin(), columns_.end(), variable) - columns_.begin()];
}

bool JoinTable::join(BatchBuffer& out) {
  while (out.room() > 0) {
    if (!advance()) return true;
    merge_into(out.push(row_));
  }
  return false;
}

}  // namespace pathfinder::query::exec
