#pragma once

#include <memory>

#include "query/answer.hpp"
#include "results/format.hpp"
#include "results/query_names.hpp"
#include "support/memory_budget.hpp"
#include "support/output.hpp"

namespace pathfinder::results {

/// Writes the rows of one answer in one format. Its constructor may write the head.
class Writer {
 public:
  virtual ~Writer() = default;

  /// `terms` knows the ids of `batch`.
  virtual void write(Batch batch, QueryTerms& terms) = 0;
  /// Whether it remembers ids of the query's own or reads the answer's property graph, so that
  /// every batch needs the same terms and the same thread.
  [[nodiscard]] virtual bool keeps_ids() const { return false; }
  /// Writes the rows that were held back, because no more are coming soon.
  virtual void release() {}
  /// Writes the end of the document.
  virtual void finish() {}
};

/// What a writer works with. All of it outlives the writer.
struct WriterContext {
  Answer& answer;
  Format format;
  support::Output& output;
  support::MemoryBudget& budget;
};

// One for each file in formats/.
std::unique_ptr<Writer> make_csv_writer(const WriterContext& context);
std::unique_ptr<Writer> make_dot_writer(const WriterContext& context);
std::unique_ptr<Writer> make_json_graph_writer(const WriterContext& context);
std::unique_ptr<Writer> make_json_writer(const WriterContext& context);
std::unique_ptr<Writer> make_rdf_writer(const WriterContext& context);
std::unique_ptr<Writer> make_table_writer(const WriterContext& context);
std::unique_ptr<Writer> make_tsv_writer(const WriterContext& context);
std::unique_ptr<Writer> make_xml_writer(const WriterContext& context);

/// How every document in the XML format begins.
inline constexpr std::string_view kXmlStart =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

}  // namespace pathfinder::results
