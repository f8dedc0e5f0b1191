#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "loader/bulk/batch_sink.hpp"
#include "loader/bulk/chunk_queue.hpp"
#include "loader/table/layout.hpp"
#include "loader/table/repeated_ids.hpp"
#include "loader/table/row_mapper.hpp"

namespace pathfinder::loader {

/// The two passes over the rows of one table, each on all threads unless the table is small.
class TablePasses {
 public:
  /// All references must outlive this.
  TablePasses(Layout& layout, const std::string& name, Job& job, LoadReport& report, bool is_small);

  /// Settles the layout's columns. Rows that --skip-errors leaves out for their form have no say.
  void survey(ChunkQueue::Source source);

  /// Gives the rows to `sink`, and describes them in the last of the report's tables. The columns
  /// must be settled.
  void convert(ChunkQueue::Source source, const RowDefaults& defaults, const DocumentScope& scope,
               BatchSink& sink, RepeatedIds& ids, const rdf_store::Snapshot& base);

 private:
  struct RowsOutcome;

  /// `doubtful` has the columns that this thread may still warn of.
  void convert_chunk(std::string_view chunk, RowMapper& mapper, std::vector<std::size_t>& doubtful,
                     ChunkOutcome& outcome, RowsOutcome& good) const;
  void account_for(RowsOutcome& good, std::size_t lines_before, RepeatedIds& ids);

  Layout& layout_;
  std::vector<Column>& columns_;
  const std::string& name_;
  Job& job_;
  const TableOptions& options_;
  LoadReport& report_;
  std::size_t threads_;

  // Changed in a chunk's turn only.
  std::vector<bool> has_warned_;  ///< of each column, and then of a second value
  std::size_t comments_ = 0;
  bool has_warned_of_comments_ = false;
  std::size_t used_width_ = 0;
  std::optional<std::size_t> totals_line_;
};

}  // namespace pathfinder::loader
