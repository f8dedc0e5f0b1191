#include "rdf_store/tables/tuple_writer.hpp"

#include <algorithm>
#include <stdexcept>

namespace pathfinder::rdf_store {

bool TupleWriter::insert(const Tuple& tuple) {
  // Nearly every tuple of a load only goes on the end of the block in hand.
  if (!changed_ || !ahead_.empty() || kept_size_ == kept_.size() ||
      !is_before(last_change_, tuple) || is_before(stored_.bound(), tuple)) {
    return insert_anywhere(tuple);
  }
  kept_[kept_size_++] = last_change_ = tuple;
  return true;
}

bool TupleWriter::insert_anywhere(const Tuple& tuple) {
  advance_to(tuple);
  if (!ahead_.empty() && ahead_.front() == tuple) return false;
  if (kept_size_ > 0 && kept_[kept_size_ - 1] == tuple) return false;
  changed_ = true;
  keep(tuple);
  return true;
}

void TupleWriter::erase(const Tuple& tuple) {
  advance_to(tuple);
  if (ahead_.empty() || ahead_.front() != tuple) return;
  changed_ = true;
  ahead_ = ahead_.subspan(1);
}

void TupleWriter::apply(Change change, const Tuple& tuple) {
  if (change == Change::kInsert) {
    insert(tuple);
  } else {
    erase(tuple);
  }
}

void TupleWriter::finish() { close_block(); }

void TupleWriter::advance_to(const Tuple& tuple) {
  if (tuple < last_change_) throw std::logic_error("tuples must be written in ascending order");
  last_change_ = tuple;
  if (!started_ || stored_.bound() < tuple) {
    close_block();
    stored_.seek({tuple, tuple});
    ahead_ = stored_.block();
    started_ = true;
  }
  for (; !ahead_.empty() && ahead_.front() < tuple; ahead_ = ahead_.subspan(1)) {
    keep(ahead_.front());
  }
}

void TupleWriter::keep(const Tuple& tuple) {
  if (kept_size_ == kept_.size()) {
    write_block(kept_[kBlockTuples - 1], kBlockTuples);
    std::copy(kept_.begin() + kBlockTuples, kept_.end(), kept_.begin());
    kept_size_ -= kBlockTuples;
  }
  kept_[kept_size_++] = tuple;
}

void TupleWriter::write_block(const Tuple& bound, std::size_t size) {
  encode_tuples({kept_.data(), size}, format_, bytes_);
  sink_.put(Key(table_, bound), bytes_);
}

void TupleWriter::close_block() {
  if (changed_) {
    for (const Tuple& tuple : ahead_) keep(tuple);
    if (kept_size_ > 0) {
      write_block(stored_.bound(), kept_size_);
    } else {
      sink_.erase(Key(table_, stored_.bound()));
    }
  }
  changed_ = false;
  kept_size_ = 0;
}

}  // namespace pathfinder::rdf_store
