#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "loader/bulk/batch_sink.hpp"
#include "loader/read/input.hpp"
#include "loader/table/layout.hpp"
#include "loader/table/repeated_ids.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::loader {

/// Reads the tables of one load, one after the other, each on all threads.
class TableReader {
 public:
  /// All must outlive the reader. Throws UsageError for an option that is not UTF-8.
  TableReader(Job& job, const rdf_store::Snapshot& base, LoadReport& report);

  /// Whether the document is a table, by its format, or else by its name and its first bytes.
  [[nodiscard]] bool accepts(const Document& document, Input& input) const;

  /// Goes through the table twice if the types of its columns depend on their cells: `input` and
  /// then the file again, or a copy on the job's disk if it is a pipe. Throws as `load` does.
  void read(const Document& document, Input& input, const DocumentScope& scope, BatchSink& sink);

  /// Checks what only all tables together show: repeated ids, and flags that name no column.
  void finish();

 private:
  /// Finds the layout with the header file in force, and keeps track of which one that is.
  Layout next_layout(std::string_view head, bool is_whole, const Document& document,
                     const std::string& name);
  void drop_header_file();

  Job& job_;
  const rdf_store::Snapshot& base_;
  LoadReport& report_;
  RepeatedIds ids_;
  std::set<std::string> unmatched_names_;
  std::optional<HeaderFile> header_file_;
  std::string header_file_stem_;
  bool is_header_file_used_ = false;
  bool are_columns_used_ = false;
  std::map<std::size_t, std::string> edge_lists_;  ///< whose columns nothing named, by their width
  std::vector<std::string> with_unused_ends_;
};

}  // namespace pathfinder::loader
