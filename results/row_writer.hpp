#pragma once

#include <memory>
#include <span>
#include <vector>

#include "results/cell.hpp"
#include "results/query_names.hpp"
#include "results/writer.hpp"

namespace pathfinder::results {

/// The base of the formats that are rows of cells. It turns ids into text, so that a format only
/// says how a term is spelled (its Notation) and what goes around the cells.
class RowWriter : public Writer {
 public:
  void write(Batch batch, QueryTerms& terms) final;

 protected:
  RowWriter(const WriterContext& context, std::unique_ptr<const Notation> notation);

  /// Takes one cell for each column.
  virtual void write_row(std::span<const Cell> cells) = 0;

  [[nodiscard]] const std::vector<Column>& columns() const noexcept { return columns_; }
  [[nodiscard]] support::Output& output() noexcept { return output_; }

 private:
  const std::vector<Column>& columns_;
  support::Output& output_;
  std::unique_ptr<const Notation> notation_;
  TextQueue queue_;
  std::vector<Cell> cells_;
};

}  // namespace pathfinder::results
