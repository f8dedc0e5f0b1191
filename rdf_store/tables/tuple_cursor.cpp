#include "rdf_store/tables/tuple_cursor.hpp"

#include <algorithm>

#include "rdf_store/damage.hpp"

namespace pathfinder::rdf_store {

void TupleCursor::take_block(bool found, const Tuple& covered_from) {
  const std::optional<Tuple> bound = found ? Key::parse(table_, records_->key()) : std::nullopt;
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
    take_block(records_->seek(Key(table_, range.from)), range.from);
  }
  const Tuple* const tuples = tuples_.data();
  position_ = std::lower_bound(tuples, tuples + size_, range.from) - tuples;
  last_wanted_ = range.to;
}

std::span<const Tuple> TupleCursor::next() {
  while (position_ == size_) {
    if (last_wanted_ <= bound()) return {};
    Tuple after_bound = bound();
    after_bound.back() = TermId{bits_of(after_bound.back()) + 1};
    take_block(records_->next(), after_bound);
  }
  const Tuple* const begin = tuples_.data() + position_;
  const Tuple* end = tuples_.data() + size_;
  if (last_wanted_ < end[-1]) end = std::upper_bound(begin, end, last_wanted_);
  position_ = size_;  // if the range ends in this block, the next call finds so from the bound
  return {begin, end};
}

const Tuple* TupleCursor::find(std::span<const TermId> prefix) {
  seek(TupleRange::of(prefix));
  const std::span<const Tuple> tuples = next();
  return tuples.empty() ? nullptr : tuples.data();
}

}  // namespace pathfinder::rdf_store
