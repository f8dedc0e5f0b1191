// A table for people at a terminal.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "query/values/short_form.hpp"
#include "results/row_writer.hpp"
#include "results/text/display_width.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::results {
namespace {

// The first rows are held back to measure the columns.
constexpr std::size_t kHeldRows = 1000;
constexpr std::size_t kHeldBytes = support::kMebibyte;

/// A wider value is written whole, but moves only the rest of its own row.
constexpr std::size_t kWidestColumn = 100;
constexpr std::size_t kGap = 2;

class TableNotation final : public Notation {
 public:
  explicit TableNotation(const query::Prefixes& prefixes) : short_form_(prefixes) {}

  void append_term(std::string_view text, Text& out) const override { out += short_form_.of(text); }
  void append_node(std::string_view text, Text& out) const override { append_term(text, out); }

  void append_step(const PathPart& step, Text& out) const override {
    out += step.backwards ? " <-" : " -";
    append_term(step.text, out);
    if (!step.reifier.empty()) append_term(step.reifier, out += " ~");
    out += step.backwards ? "- " : "-> ";
  }

  [[nodiscard]] bool opens_path_literals() const override { return true; }

 private:
  ShortForm short_form_;
};

class TableWriter final : public RowWriter {
 public:
  explicit TableWriter(const WriterContext& context)
      : RowWriter(context, std::make_unique<TableNotation>(context.answer.prefixes())),
        held_(&context.budget) {
    for (const Column& column : columns()) widths_.push_back(display_width(column.name) + 1);
  }

  void release() override {
    if (!std::exchange(holding_, false)) return;
    write_line([&](std::size_t i) { return '?' + columns()[i].name; });
    write_line([&](std::size_t i) { return std::string(widths_[i], '-'); });
    for (std::size_t row = 0; row < held_rows_; ++row) {
      write_line([&](std::size_t i) { return std::string_view(held_[row * widths_.size() + i]); });
    }
    held_.clear();
  }

  void finish() override { release(); }

 private:
  void write_row(std::span<const Cell> cells) override {
    if (!holding_) return write_line([&](std::size_t i) { return cells[i].text(); });
    for (std::size_t i = 0; i < cells.size(); ++i) {
      held_bytes_ += held_.emplace_back(cells[i].text()).size();
      make_room(i, display_width(cells[i].text()));
    }
    if (++held_rows_ == kHeldRows || held_bytes_ >= kHeldBytes) release();
  }

  void make_room(std::size_t column, std::size_t width) {
    if (width <= kWidestColumn) widths_[column] = std::max(widths_[column], width);
  }

  /// Padding is written only in front of a value, so that no line ends in spaces.
  template <typename TextOfColumn>
  void write_line(TextOfColumn text_of) {
    std::size_t padding = 0;
    for (std::size_t i = 0; i < widths_.size(); ++i) {
      const auto text = text_of(i);
      for (; padding > 0 && !text.empty(); --padding) output().put(' ');
      output().write(text);
      if (i + 1 == widths_.size()) break;
      const std::size_t width = display_width(text);
      make_room(i, width);
      padding += widths_[i] - std::min(width, widths_[i]) + kGap;
    }
    output().put('\n');
  }

  std::vector<std::size_t> widths_;
  bool holding_ = true;
  std::pmr::vector<Text> held_;  ///< row by row
  std::size_t held_rows_ = 0;
  std::size_t held_bytes_ = 0;
};

}  // namespace

std::unique_ptr<Writer> make_table_writer(const WriterContext& context) {
  return std::make_unique<TableWriter>(context);
}

}  // namespace pathfinder::results
