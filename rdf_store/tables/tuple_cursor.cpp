#include "rdf_store/tables/tuple_cursor.hpp"

#include <algorithm>

#include "rdf_store/damage.hpp"

namespace pathfinder::rdf_store {

std::optional<Tuple> TupleCursor::bound_of_record(bool found) const {
  return found ? Key::parse(table_, records_->key()) : std::nullopt;
}

Tuple TupleCursor::after_bound() const noexcept {
  Tuple after = bound();
  after.back() = TermId{bits_of(after.back()) + 1};
  return after;
}

void TupleCursor::take_block(const std::optional<Tuple>& bound, const Tuple& covered_from) {
  covered_ = {kGreatestTuple, {}};  // in case the block is damaged
  position_ = size_ = 0;
  if (!bound) {
    covered_ = {covered_from, kGreatestTuple};
    return;
  }
  size_ = decode_tuples(records_->value(), tuples_);
  if (*bound < tuples_[size_ - 1]) report_damage("a block goes past its key");
  covered_ = {std::min(covered_from, tuples_.front()), *bound};
}

void TupleCursor::seek(const TupleRange& range) {
  if (range.from < covered_.from || covered_.to < range.from) {
    if (!records_) records_.emplace(view_.iterator());
    take_block(bound_of_record(records_->seek(Key(table_, range.from))), range.from);
  }
  const Tuple* const tuples = tuples_.data();
  position_ = std::lower_bound(tuples, tuples + size_, range.from) - tuples;
  last_wanted_ = range.to;
}

std::span<const Tuple> TupleCursor::next() {
  while (position_ == size_) {
    if (last_wanted_ <= bound()) return {};
    take_block(bound_of_record(records_->next()), after_bound());
  }
  const Tuple* const begin = tuples_.data() + position_;
  const Tuple* end = tuples_.data() + size_;
  if (last_wanted_ < end[-1]) end = std::upper_bound(begin, end, last_wanted_);
  position_ = size_;  // if the range ends in this block, the next call finds so from the bound
  return {begin, end};
}

std::size_t TupleCursor::skip() {
  if (position_ == size_ && bound() < last_wanted_) {
    const std::optional<Tuple> next_bound = bound_of_record(records_->next());
    if (next_bound && *next_bound <= last_wanted_) {
      covered_ = {kGreatestTuple, *next_bound};  // no block is in hand, so a seek must read one
      position_ = size_ = 0;
      return count_tuples(records_->value());
    }
    take_block(next_bound, after_bound());
  }
  return next().size();
}

const Tuple* TupleCursor::find(std::span<const TermId> prefix) {
  seek(TupleRange::of(prefix));
  const std::span<const Tuple> tuples = next();
  return tuples.empty() ? nullptr : tuples.data();
}

}  // namespace pathfinder::rdf_store
