#include "loader/prefix_collector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/input_file.hpp"
#include "support/source_text.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

/// Namespaces often differ only at their ends, so only a very long one is cut.
std::string brief(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  return text.size() <= kLongest ? std::string(text) : support::excerpt(text);
}

}  // namespace

Document PrefixCollector::watch(Document document) {
  document.on_prefix = [this, title = support::InputFile::name_of(document.name)](
                           std::string_view name, std::string_view iri) { add(title, name, iri); };
  return document;
}

std::vector<Document> PrefixCollector::watch(std::span<const Document> documents) {
  std::vector<Document> watched;
  watched.reserve(documents.size());
  for (const Document& document : documents) watched.push_back(watch(document));
  return watched;
}

void PrefixCollector::add(std::string_view document, std::string_view name, std::string_view iri) {
  const auto earlier = new_.find(name);
  if (const std::string* known = earlier != new_.end() ? &earlier->second : stored_.iri_of(name)) {
    if (*known == iri) return;
    leave_out(document, name, iri, fmt::format("{}: is already <{}>", brief(name), brief(*known)));
  } else if (const auto fault = rdf_store::why_not_storable(name, iri)) {
    leave_out(document, name, iri, *fault);
  } else if (stored_.table().size() + new_.size() >= rdf_store::kMaxPrefixes) {
    leave_out(document, name, iri,
              fmt::format("the store has its limit of {} prefixes",
                          support::group_digits(rdf_store::kMaxPrefixes)));
  } else {
    new_.emplace(name, iri);
  }
}

void PrefixCollector::leave_out(std::string_view document, std::string_view name,
                                std::string_view iri, std::string_view reason) {
  std::string text =
      fmt::format("the prefix {}: <{}> is not stored: {}", brief(name), brief(iri), reason);
  // The files of one dataset repeat their prefixes.
  if (std::ranges::find(notes_, text, &Note::text) != notes_.end()) return;
  if (notes_.size() < kMaxNotes) {
    notes_.push_back({std::string(document), std::move(text)});
  } else {
    ++unlisted_;
  }
}

rdf_store::PrefixTable PrefixCollector::all() const {
  rdf_store::PrefixTable prefixes = stored_.table();
  prefixes.insert(new_.begin(), new_.end());
  return prefixes;
}

std::vector<std::string> PrefixCollector::notes() const {
  std::vector<std::string> lines;
  lines.reserve(notes_.size() + 1);
  for (const auto& [document, text] : notes_) {
    lines.push_back(support::terminal_safe(fmt::format("{}: {}", document, text)));
  }
  if (unlisted_ > 0) lines.push_back(fmt::format("and {} more", support::group_digits(unlisted_)));
  return lines;
}

}  // namespace pathfinder::loader
