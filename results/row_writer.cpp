#include "results/row_writer.hpp"

#include <utility>

namespace pathfinder::results {

RowWriter::RowWriter(const WriterContext& context, std::unique_ptr<const Notation> notation)
    : columns_(context.answer.columns()),
      output_(context.output),
      notation_(std::move(notation)),
      queue_(context.budget) {
  cells_.reserve(columns_.size());
  while (cells_.size() < columns_.size()) cells_.emplace_back(*notation_, context.budget);
}

void RowWriter::write(Batch batch, QueryTerms& terms) {
  queue_.read_from(terms);
  // A run of rows needs about one fetch of terms, so that their text is still in the processor's
  // cache when it is copied.
  constexpr std::size_t kRunTerms = TextQueue::kLargestFetch * 7 / 8;
  std::size_t planned = 0;
  for (std::size_t written = 0; written < batch.size();) {
    for (; planned < batch.size() && queue_.waiting() < kRunTerms; ++planned) {
      const Row row = batch[planned];
      for (std::size_t i = 0; i < cells_.size(); ++i) {
        cells_[i].plan(row[columns_[i].variable], queue_);
      }
    }
    for (; written < planned; ++written) {
      for (Cell& cell : cells_) cell.advance(queue_);
      write_row(cells_);
    }
  }
}

}  // namespace pathfinder::results
