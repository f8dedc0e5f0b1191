#include "results/text_queue.hpp"

#include <algorithm>
#include <span>

#include "support/byte_size.hpp"

namespace pathfinder::results {

void TextQueue::fetch() {
  text_count_ = std::min(fetch_size_, waiting());
  next_text_ = 0;
  terms_->texts(std::span(ids_).subspan(fetched_ids_, text_count_), texts_);
  fetched_ids_ += text_count_;
  if (waiting() == 0) {
    ids_.clear();
    fetched_ids_ = 0;
  }

  // The texts of one fetch are in memory together, so huge ones come singly.
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < text_count_; ++i) bytes += texts_[i].size();
  fetch_size_ = bytes > support::kMebibyte ? 1 : std::min(2 * fetch_size_, kLargestFetch);
}

}  // namespace pathfinder::results
