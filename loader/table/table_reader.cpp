#include "loader/table/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "loader/bulk/chunk_queue.hpp"
#include "loader/table/inference.hpp"
#include "loader/table/table_passes.hpp"
#include "loader/table/table_text.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

bool has_a_statement(std::string_view head) {
  Document document = Document::in_memory(head, "head");
  document.base = "any:/";
  bool found = false;
  try {
    read_statements(document, [&found](const Statement&) { found = true; });
  } catch (const support::InputError&) {
    return found;
  }
  return true;
}

/// Whether it names an open descriptor, as the shell's `<(command)` does.
bool is_stream(const std::string& path) {
  return path == "-" || path == "/dev/stdin" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/");
}

bool can_be_read_again(const Document& document) {
  return document.bytes ||
         (!is_stream(document.name) && support::InputFile::size_of(document.name));
}

/// Empty for a stream, whose name says nothing.
std::string name_without_endings(const Document& document) {
  if (is_stream(document.name)) return {};
  const std::string stem = std::filesystem::path(without_compression(document.name)).stem();
  return support::is_utf8(stem) ? stem : "";
}

}  // namespace

TableReader::TableReader(Job& job, const rdf_store::Snapshot& base, LoadReport& report)
    : job_(job), base_(base), report_(report), ids_(job) {
  const TableOptions& options = job.options().tables;
  if (!support::is_utf8(options.label) || !support::is_utf8(options.type)) {
    throw support::UsageError("--label and --type must be UTF-8");
  }
  unmatched_names_ = {options.id_column, options.from_column, options.to_column,
                      options.label_column, options.type_column};
  unmatched_names_.insert(options.text_columns.begin(), options.text_columns.end());
  unmatched_names_.erase("");
}

bool TableReader::accepts(const Document& document, Input& input) const {
  if (document.is_table) return true;
  // Line-based RDF is known by its good lines, whatever the first one is.
  if (document.format || format_of_file(document.name) || input.format() != RdfFormat::kTriG)
    return false;
  const TableOptions& options = job_.options().tables;
  const std::string head = peek_table_head(input.bytes(), options.encoding);
  if (!is_table_file(document.name)) return looks_like_a_table(head, options);
  return !starts_as_rdf(head) || !has_a_statement(head);
}

Layout TableReader::next_layout(std::string_view head, bool is_whole, const Document& document,
                                const std::string& name) {
  const TableOptions& options = job_.options().tables;
  Layout layout = find_layout(head, is_whole, name, options, header_file_);
  if (layout.warning) report_.warnings.push_back(*layout.warning);
  if (layout.header.has_unused_ends) with_unused_ends_.push_back(name);
  if (layout.has_header) {
    drop_header_file();
  } else if (!layout.header_file.empty()) {
    is_header_file_used_ = true;
  } else if (options.columns.empty()) {
    edge_lists_.emplace(layout.header.width, name);
  } else {
    are_columns_used_ = true;
  }
  if (layout.is_only_header) {
    header_file_ = {name, layout};
    header_file_stem_ = name_without_endings(document);
    is_header_file_used_ = false;
  }
  return layout;
}

void TableReader::drop_header_file() {
  const std::optional<HeaderFile> file = std::exchange(header_file_, {});
  if (!file || is_header_file_used_) return;
  const Header& header = file->layout.header;
  const auto rows = edge_lists_.find(header.width);
  if (rows != edge_lists_.end() && header.convention != Header::Convention::kPlain) {
    throw support::UsageError(fmt::format(
        "{0} is only a header, and {1} has none\n  if they belong together, give {0} first; if "
        "not, leave it out",
        file->name, rows->second));
  }
  report_.warnings.push_back(fmt::format("{} has no rows to load", file->name));
}

void TableReader::read(const Document& document, Input& input, const DocumentScope& scope,
                       BatchSink& sink) {
  const TableOptions& options = job_.options().tables;
  const std::string head = peek_table_head(input.bytes(), options.encoding);
  const bool is_whole = input.bytes().peek(kTableHeadSize).size() < kTableHeadSize;
  Layout layout = next_layout(head, is_whole, document, input.name());
  const std::vector<Column>& columns = layout.header.columns;
  if (columns.empty()) {
    report_.warnings.push_back(fmt::format("{} has no header and no rows{}", input.name(),
                                           head.find_first_of("#%") == 0 && options.has_comments
                                               ? "; if its comments are rows, give --no-comments"
                                               : ""));
    return;
  }
  std::erase_if(unmatched_names_, [&](const std::string& name) {
    return std::ranges::any_of(columns,
                               [&](const Column& column) { return is_named(column, name); });
  });
  if (document.on_prefix) TableNames(options.base).list_prefixes(document.on_prefix);

  // A row of a table makes some ten times its size in a batch.
  const std::size_t chunk_size = std::max<std::size_t>(sink.chunk_size() / 8, 256);
  std::optional<Input> reopened;
  std::optional<RowChunks> rows;
  const auto open = [&](Input& from) {
    rows.emplace(from.bytes(), from.name(), options.encoding, layout.dialect, layout.start);
  };
  ChunkQueue::Source source = [&](std::string& chunk) { return rows->next(chunk, chunk_size); };
  std::optional<SpillReader> copy;
  TablePasses passes(layout, input.name(), job_, report_, is_whole && head.size() <= chunk_size);
  open(input);
  const bool has_survey = std::ranges::any_of(columns, needs_survey);
  if (has_survey && can_be_read_again(document)) {
    passes.survey(source);
    open(reopened.emplace(document, job_.cancellation()));
    sink.follow(*reopened);
  } else if (has_survey) {
    SpillWriter writer(job_.new_spill_file(), job_.buffer_size());
    passes.survey([&](std::string& chunk) {
      if (!source(chunk)) return false;
      writer.write_text(chunk);
      return true;
    });
    copy.emplace(writer.finish(), job_.buffer_size());
    source = [&copy](std::string& chunk) {
      chunk.clear();
      if (!copy->at_end()) chunk = copy->read_text();
      return !chunk.empty();
    };
  }
  report_.tables.push_back({.name = input.name()});
  sink.skip_lines(layout.lines_before);
  const std::string stem =
      layout.header_file.empty() ? name_without_endings(document) : header_file_stem_;
  passes.convert(source, RowDefaults(layout.header, options, stem), scope, sink, ids_, base_);
  if (rows->may_be_utf8()) {
    report_.warnings.push_back(
        fmt::format("{} is read as {}, but looks like UTF-8; if it is, load it without --encoding",
                    input.name(), options.encoding));
  }
  if (report_.tables.back().rows == 0 && !layout.is_only_header)
    report_.warnings.push_back(fmt::format("{} has no rows to load", input.name()));
}

void TableReader::finish() {
  if (!unmatched_names_.empty()) {
    throw support::UsageError(fmt::format("a flag names the column {}, but no table has it",
                                          in_quotes(*unmatched_names_.begin())));
  }
  drop_header_file();
  if (!job_.options().tables.columns.empty() && !are_columns_used_ && !report_.tables.empty()) {
    report_.warnings.emplace_back(
        "--columns is not used, since every table has a header; to replace one, add --skip-lines "
        "1");
  }
  // Beside other tables, the flag may be meant for those.
  if (report_.tables.size() == 1) with_unused_ends_.clear();
  for (const std::string& name : with_unused_ends_) {
    report_.warnings.push_back(fmt::format(
        "{} is read as nodes because of --id-column; if it has edges, add --from-column", name));
  }
  for (std::string& warning : ids_.finish(report_.tables))
    report_.warnings.push_back(std::move(warning));
}

}  // namespace pathfinder::loader
