#include "loader/table/table_passes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "loader/table/data_rows.hpp"
#include "loader/table/doubts.hpp"
#include "loader/table/inference.hpp"
#include "loader/table/summary.hpp"

namespace pathfinder::loader {
/// What came of a chunk's good rows besides their statements. Lines count from its start.
struct TablePasses::RowsOutcome {
  std::uint64_t rows = 0;
  std::size_t comments = 0;
  std::optional<Fault> doubtful_comment;
  std::size_t used_width = 0;
  std::vector<std::pair<RowId, std::size_t>> ids;
  std::vector<std::pair<std::size_t, Fault>> doubts;  ///< each with its place in `has_warned_`
  std::optional<std::size_t> last_row_of_totals;
};

TablePasses::TablePasses(Layout& layout, const std::string& name, Job& job, LoadReport& report,
                         bool is_small)
    : layout_(layout),
      columns_(layout.header.columns),
      name_(name),
      job_(job),
      options_(job.options().tables),
      report_(report),
      threads_(is_small ? 1 : job.threads()),
      has_warned_(columns_.size() + 1) {}

void TablePasses::survey(ChunkQueue::Source source) {
  std::vector<ColumnSurvey> all(columns_.size());
  std::mutex mutex;
  std::size_t lines = layout_.lines_before;
  ChunkQueue chunks(std::move(source));
  job_.run_tasks(threads_, [&](std::size_t) {
    std::vector<ColumnSurvey> own(columns_.size());
    const auto parse = [&](std::string_view chunk, ChunkOutcome& outcome) {
      DataRows rows(chunk, layout_, options_);
      while (rows.next()) {
        try {
          survey_row(rows.cells(), columns_, options_.array_delimiter, own);
        } catch (const BadRow& bad) {
          if (job_.options().skip_errors) continue;  // the second pass reports it
          outcome.last_fault.emplace(bad.cause, chunk, bad.at - chunk.data());
          return;
        }
      }
      outcome.lines = rows.lines();
    };
    chunks.work(parse, [&](ChunkOutcome& outcome) {
      outcome.throw_any_error(name_, lines);
      lines += outcome.lines;
      job_.advance(0);
    });
    const std::lock_guard lock(mutex);
    for (std::size_t i = 0; i < all.size(); ++i) all[i].merge(own[i]);
  });
  settle_columns(columns_, all, layout_.dialect.delimiter, options_);
}

void TablePasses::convert(ChunkQueue::Source source, const RowDefaults& defaults,
                          const DocumentScope& scope, BatchSink& sink, RepeatedIds& ids,
                          const rdf_store::Snapshot& base) {
  ChunkQueue chunks(std::move(source));
  job_.run_tasks(threads_, [&](std::size_t) {
    Batch batch(scope);
    std::optional<StoredIds> stored;
    if (base.id_bound() > 1) stored.emplace(base, job_.options().graph);
    RowMapper mapper(layout_.header, defaults, options_, batch, stored ? &*stored : nullptr);
    std::vector<std::size_t> doubtful;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (may_have_doubts(columns_[i])) doubtful.push_back(i);
    }
    RowsOutcome rows;
    const auto parse = [&](std::string_view chunk, ChunkOutcome& outcome) {
      convert_chunk(chunk, mapper, doubtful, outcome, rows);
    };
    chunks.work(parse, [&](ChunkOutcome& outcome) {
      const std::size_t lines_before = sink.lines();
      sink.account_for(outcome);
      account_for(rows, lines_before, ids);
      rows = {};
      sink.deliver(batch);
      mapper.forget_terms();
    });
  });
  if (totals_line_) {
    report_.warnings.push_back(fmt::format(
        "{}, line {}: the last row looks like totals, but is loaded as data; remove it if it is",
        name_, *totals_line_));
  }
  columns_.resize(std::max(used_width_, layout_.header.width));
  describe_table(layout_, defaults, comments_, report_.tables.back());
}

void TablePasses::convert_chunk(std::string_view chunk, RowMapper& mapper,
                                std::vector<std::size_t>& doubtful, ChunkOutcome& outcome,
                                RowsOutcome& good) const {
  const auto fault_at = [chunk](const char* at, std::string cause) {
    return Fault(std::move(cause), chunk, at - chunk.data());
  };
  DataRows rows(chunk, layout_, options_);
  while (rows.next()) {
    try {
      const std::span<const Cell> cells = rows.cells();
      const std::size_t line = rows.lines_before_row() + 1;
      if (const std::optional<RowId> id = mapper.add(cells)) good.ids.emplace_back(*id, line);
      ++good.rows;
      if (const std::optional<std::size_t> i = mapper.take_second_value()) {
        good.doubts.emplace_back(
            columns_.size(), fault_at(cells[*i].at, doubt_about_second_value(
                                                        columns_[*i], layout_.header.has_edges)));
      }
      good.last_row_of_totals = rows.looks_like_totals() ? std::optional(line) : std::nullopt;
      std::erase_if(doubtful, [&](std::size_t i) {  // a column gets one warning
        auto doubt = cells[i].text.empty() ? std::nullopt : doubt_about(columns_[i], cells[i].text);
        if (doubt) good.doubts.emplace_back(i, fault_at(cells[i].at, std::move(*doubt)));
        return doubt.has_value();
      });
    } catch (BadRow& bad) {
      if (!bad.can_be_skipped || !job_.options().skip_errors) {
        outcome.last_fault = fault_at(bad.at, std::move(bad.cause));
        break;
      }
      if (outcome.bad_lines++ < LoadReport::kMaxErrors) {
        outcome.first_faults.push_back(fault_at(bad.at, std::move(bad.cause)));
      }
    }
  }
  outcome.lines = rows.lines();
  good.comments = rows.comments();
  if (const auto& doubt = rows.doubt()) good.doubtful_comment = fault_at(doubt->at, doubt->cause);
  good.used_width = rows.used_width();
}

void TablePasses::account_for(RowsOutcome& good, std::size_t lines_before, RepeatedIds& ids) {
  report_.tables.back().rows += good.rows;
  comments_ += good.comments;
  if (good.doubtful_comment && !std::exchange(has_warned_of_comments_, true)) {
    good.doubtful_comment->follow(lines_before);
    report_.warnings.push_back(good.doubtful_comment->summary(name_));
  }
  used_width_ = std::max(used_width_, good.used_width);
  for (const auto& [id, line] : good.ids)
    ids.add(id, report_.tables.size() - 1, lines_before + line);
  for (auto& [column, doubt] : good.doubts) {
    doubt.follow(lines_before);
    if (!has_warned_[column]) report_.warnings.push_back(doubt.summary(name_));
    has_warned_[column] = true;
  }
  if (good.rows > 0) totals_line_ = good.last_row_of_totals;
  if (good.last_row_of_totals) *totals_line_ += lines_before;
}

}  // namespace pathfinder::loader
