#include "query/exec/joins/join_table.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::query::exec {

JoinTable::JoinTable(ThreadContext& context, const VariableSet& columns, const VariableSet& keys)
    : context_(context),
      columns_(columns.begin(), columns.end()),
      keys_(keys.begin(), keys.end()),
      scratch_(context.terms),
      cells_(&context.budget),
      links_(&context.budget),
      heads_(&context.budget) {
  PATHFINDER_CHECK((keys - columns).empty());
}

void JoinTable::hash_keys(Batch rows) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  constexpr Hash kHasKeys = Hash{1} << 31;
  hashes_.assign(rows.size(), keys_.empty() ? kKeyless : kHasKeys);
  for (const Variable key : keys_) {
    const std::span<const TermId> column = rows.column(key);
    for (std::size_t i = 0; i < column.size(); ++i) {
      const TermId id = context_.terms.canonical(column[i]);
      std::uint64_t bits = (bits_of(id) ^ std::uint64_t{hashes_[i]} << 32) * kGoldenRatio;
      bits = (bits ^ bits >> 32) * kGoldenRatio;
      const bool is_keyless = id == kNoTerm || hashes_[i] == kKeyless;
      hashes_[i] = is_keyless ? kKeyless : static_cast<Hash>(bits >> 32) | kHasKeys;
    }
  }
}

void JoinTable::add(Batch solutions) {
  if (solutions.empty()) return;
  if (links_.size() + solutions.size() >= kEnd) {
    throw support::LimitError(
        support::LimitError::Resource::kMemory,
        "a join needs a table of more than 4 billion rows; narrow one of its sides");
  }
  const std::size_t width = columns_.size();
  const std::size_t first = links_.size();
  cells_.resize((first + solutions.size()) * width);
  for (std::size_t c = 0; c < width; ++c) {
    std::size_t cell = first * width + c;
    for (const TermId id : solutions.column(columns_[c])) {
      cells_[cell] = QueryTerms::is_loose(id) ? scratch_.copy(id) : id;
      cell += width;
    }
  }
  links_.resize(first + solutions.size());
  if (keys_.empty()) return;
  hash_keys(solutions);
  for (std::size_t i = 0; i < hashes_.size(); ++i) links_[first + i].hash = hashes_[i];
}

void JoinTable::clear() noexcept {
  scratch_.clear();
  cells_.clear();
  links_.clear();
  heads_.clear();
}

void JoinTable::link_new_solutions() {
  if (heads_.size() <= links_.size()) {
    heads_.assign(std::bit_ceil(links_.size() + 1), kEnd);
    keyless_ = kEnd;
    linked_ = 0;
  }
  // Backwards, so that a chain has its solutions in their order of arrival.
  constexpr std::size_t kLinksPerCheck = 1 << 16;
  for (std::size_t number = links_.size(); number-- > linked_;) {
    if (number % kLinksPerCheck == 0) context_.cancellation.check();
    links_[number].next = std::exchange(head_of(links_[number].hash), static_cast<Number>(number));
  }
  linked_ = links_.size();
}

void JoinTable::search(Batch rows) {
  PATHFINDER_DEBUG_CHECK(!rows.empty());
  if (!keys_.empty()) link_new_solutions();
  rows_ = rows;
  hash_keys(rows);
  // No load here waits for another, so the cache misses of all the rows overlap.
  firsts_.resize(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    firsts_[i] = hashes_[i] == kKeyless ? 0 : head_of(hashes_[i]);
  for (const Number first : firsts_) {
    if (first >= links_.size()) continue;
    __builtin_prefetch(&links_[first]);
    __builtin_prefetch(cells_of(first));
  }
  row_ = 0;
  open_row();
}

void JoinTable::open_row() noexcept {
  candidate_ = firsts_[row_];
  keyless_candidate_ = keyless_;
}

JoinTable::Number JoinTable::next_candidate() noexcept {
  const Hash hash = hashes_[row_];
  if (hash == kKeyless) return candidate_ < links_.size() ? candidate_++ : kEnd;
  while (candidate_ != kEnd && links_[candidate_].hash != hash)
    candidate_ = links_[candidate_].next;
  Number& chain = candidate_ != kEnd ? candidate_ : keyless_candidate_;
  return chain == kEnd ? kEnd : std::exchange(chain, links_[chain].next);
}

bool JoinTable::compatible() const {
  const Row row = rows_[row_];
  const TermId* const cells = cells_of(solution_);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const TermId held = row[columns_[i]];
    if (held != kNoTerm && cells[i] != kNoTerm && !context_.terms.same(held, cells[i]))
      return false;
  }
  return true;
}

bool JoinTable::advance() {
  constexpr std::size_t kTriesPerCheck = 4096;
  for (std::size_t tries = 1;; ++tries) {
    if ((solution_ = next_candidate()) != kEnd) {
      if (compatible()) return true;
    } else if (row_ + 1 < rows_.size()) {
      ++row_;
      open_row();
    } else {
      return false;
    }
    if (tries % kTriesPerCheck == 0) context_.cancellation.check();
  }
}

TermId JoinTable::value_of(Variable variable) const noexcept {
  return cells_of(solution_)[std::ranges::lower_bound(columns_, variable) - columns_.begin()];
}

bool JoinTable::join(BatchBuffer& out) {
  joined_rows_.clear();
  joined_solutions_.clear();
  const std::size_t room = out.room();
  while (joined_rows_.size() < room && advance()) {
    joined_rows_.push_back(row_);
    joined_solutions_.push_back(solution_);
  }
  const std::size_t first = out.size();
  out.gather(rows_, joined_rows_);
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    TermId* to = out.column(columns_[c]).data() + first;
    for (const Number solution : joined_solutions_) {
      if (*to == kNoTerm) *to = cells_of(solution)[c];
      ++to;
    }
  }
  return joined_rows_.size() < room;
}

}  // namespace pathfinder::query::exec
