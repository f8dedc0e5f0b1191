#include "results/cell.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "query/values/loose.hpp"
#include "query/values/path_literal.hpp"
#include "query/values/term_parts.hpp"

namespace pathfinder::results {

Cell::Cell(const Notation& notation, support::MemoryBudget& budget)
    : notation_(notation),
      budget_(budget),
      changes_(&budget),
      last_path_copy_(budget),
      text_(&budget),
      sizes_(&budget),
      middle_(&budget),
      predicate_(&budget) {}

void Cell::plan(TermId id, TextQueue& queue) {
  Change& change = changes_.emplace_back();
  if (id == kNoTerm) {
    change.kind = Change::Kind::kUnbound;
  } else if (query::loose::is_path(id)) {
    plan_path(query::loose::path(id), change, queue);
  } else if (id != last_term_) {
    change.kind = Change::Kind::kTerm;
    queue.push(id);
    // In the next batch, the same loose id may be another term.
    last_term_ = QueryTerms::is_loose(id) ? kNoTerm : id;
    last_path_ = {};
  }
}

inline Cell::KnownStep* Cell::known_step(PathView path, std::size_t index) noexcept {
  const TermId predicate = path.term(index);
  const bool backwards = path.is_backwards(index);
  for (KnownStep& step : known_steps_) {
    if (step.predicate == predicate && step.backwards == backwards) return &step;
  }
  return nullptr;
}

inline void Cell::plan_step(PathView path, std::size_t index, TextQueue& queue) {
  constexpr std::size_t kMostKnownSteps = 8;
  const TermId reifier = path.reifier_of(index);
  if (reifier == kNoTerm && known_step(path, index) != nullptr) return;
  queue.push(path.term(index));
  if (reifier != kNoTerm) {
    queue.push(reifier);
  } else if (known_steps_.size() < kMostKnownSteps) {
    known_steps_.push_back({path.term(index), path.is_backwards(index), Text(&budget_)});
  }
}

inline void Cell::spell_step(PathView path, std::size_t index, TextQueue& queue, Text& out) {
  const bool backwards = path.is_backwards(index);
  if (path.reifier_of(index) != kNoTerm) {
    predicate_ = queue.pop();  // a text lasts only until the next is taken
    notation_.append_step({predicate_, backwards, queue.pop()}, out);
  } else if (KnownStep* const known = known_step(path, index)) {
    if (known->text.empty()) notation_.append_step({queue.pop(), backwards}, known->text);
    out += known->text;
  } else {
    notation_.append_step({queue.pop(), backwards}, out);
  }
}

void Cell::plan_path(PathView path, Change& change, TextQueue& queue) {
  const auto [head, tail] = path.overlap(last_path_);
  for (std::size_t i = head; i < path.term_count() - tail; ++i)
    i % 2 == 0 ? queue.push(path.term(i)) : plan_step(path, i, queue);
  last_term_ = kNoTerm;
  last_path_ = path;
  change = {Change::Kind::kPath, path, head, tail};
}

void Cell::advance(TextQueue& queue) {
  const Change& change = changes_[advanced_];
  bound_ = change.kind != Change::Kind::kUnbound;
  if (change.kind == Change::Kind::kTerm) spell_term(queue.pop());
  if (change.kind == Change::Kind::kPath) spell_path(change, queue);

  if (++advanced_ < changes_.size()) return;
  changes_.clear();
  advanced_ = 0;
  // The ids of the last path may not outlive this run of rows.
  last_path_copy_.assign(last_path_);
  last_path_ = last_path_copy_.view();
}

void Cell::spell_term(std::string_view text) {
  text_.clear();
  sizes_.clear();
  is_path_ = false;
  if (query::has_path_datatype(text) && notation_.opens_path_literals()) {
    std::string buffer;
    const auto parts = query::parse_path(TermParts(text).unescaped(buffer), budget_);
    for (std::size_t i = 0; i < parts.size(); ++i)
      i % 2 == 0 ? notation_.append_node(parts[i].text, text_)
                 : notation_.append_step(parts[i], text_);
    is_path_ = !parts.empty();
  }
  if (!is_path_) notation_.append_term(text, text_);
}

void Cell::spell_path(const Change& change, TextQueue& queue) {
  const auto [kind, path, head, tail] = change;
  const std::size_t end = path.term_count() - tail;

  // Only the bytes between the shared head and the shared tail change.
  const auto old_first = sizes_.begin() + head;
  const auto old_end = sizes_.end() - tail;
  const std::size_t from = std::accumulate(sizes_.begin(), old_first, std::size_t{0});
  const std::size_t to = text_.size() - std::accumulate(old_end, sizes_.end(), std::size_t{0});
  if (path.term_count() > sizes_.size()) {
    sizes_.insert(old_end, path.term_count() - sizes_.size(), 0);
  } else {
    sizes_.erase(sizes_.begin() + end, old_end);
  }

  if (tail == 0) text_.erase(from);
  Text& out = tail == 0 ? text_ : middle_;
  middle_.clear();
  for (std::size_t i = head; i < end; ++i) {
    const std::size_t before = out.size();
    i % 2 == 0 ? notation_.append_node(queue.pop(), out) : spell_step(path, i, queue, out);
    sizes_[i] = out.size() - before;
  }
  if (tail > 0) text_.replace(from, to - from, middle_);
  is_path_ = true;
}

}  // namespace pathfinder::results
