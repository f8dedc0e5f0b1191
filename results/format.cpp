#include "results/format.hpp"

#include <absl/strings/match.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::results {
namespace {

using enum Format;
using loader::RdfFormat;

struct Description {
  std::string_view name;
  std::string_view media_type;
};

// Indexed by Format. The RDF syntaxes, which come after these, are described by the loader.
constexpr Description kDescriptions[] = {
    {"json", "application/sparql-results+json"},
    {"xml", "application/sparql-results+xml"},
    {"tsv", "text/tab-separated-values"},
    {"csv", "text/csv"},
    {"csv-safe", "text/csv"},
    {"json-paths", "application/sparql-results+json"},
    {"json-graph", "application/json"},
    {"dot", "text/vnd.graphviz"},
    {"table", "text/plain"},
};

constexpr Format kForSolutions[] = {kJson,      kXml, kTsv,   kCsv,      kCsvSafe,
                                    kJsonPaths, kDot, kTable, kJsonGraph};
constexpr Format kForBoolean[] = {kJson, kXml, kTsv, kCsv, kCsvSafe, kJsonPaths, kTable};
constexpr Format kForGraph[] = {kTurtle, kNTriples, kNQuads, kTriG, kRdfXml, kDot, kTable};

const Description& describe(Format format) { return kDescriptions[static_cast<int>(format)]; }

}  // namespace

std::optional<RdfFormat> rdf_format_of(Format format) noexcept {
  switch (format) {
    case kTurtle:
      return RdfFormat::kTurtle;
    case kNTriples:
      return RdfFormat::kNTriples;
    case kNQuads:
      return RdfFormat::kNQuads;
    case kTriG:
      return RdfFormat::kTriG;
    case kRdfXml:
      return RdfFormat::kRdfXml;
    default:
      return {};
  }
}

std::string_view name_of(Format format) noexcept {
  const auto syntax = rdf_format_of(format);
  return syntax ? loader::name_of(*syntax) : describe(format).name;
}

std::string_view media_type_of(Format format) noexcept {
  const auto syntax = rdf_format_of(format);
  return syntax ? loader::media_type_of(*syntax) : describe(format).media_type;
}

std::optional<Format> format_named(std::string_view name) {
  for (const Format format : kForSolutions) {
    if (absl::EqualsIgnoreCase({name.data(), name.size()}, std::string(name_of(format)))) {
      return format;
    }
  }
  const auto syntax = loader::format_named(name);
  for (const Format format : kForGraph) {
    if (syntax && rdf_format_of(format) == syntax) return format;
  }
  return {};
}

std::span<const Format> formats_for(Answer::Kind kind) noexcept {
  if (kind == Answer::Kind::kSolutions) return kForSolutions;
  if (kind == Answer::Kind::kBoolean) return kForBoolean;
  return kForGraph;
}

bool fits(Format format, Answer::Kind kind) noexcept {
  const auto formats = formats_for(kind);
  return std::find(formats.begin(), formats.end(), format) != formats.end();
}

void require_fit(Format format, Answer::Kind kind) {
  if (fits(format, kind)) return;
  const char* const form = kind == Answer::Kind::kSolutions ? "SELECT"
                           : kind == Answer::Kind::kBoolean ? "ASK"
                                                            : "CONSTRUCT or DESCRIBE";
  throw support::UsageError("the format " + std::string(name_of(format)) +
                            " cannot hold the answer to " + form + "; use one of " +
                            list_names(formats_for(kind)));
}

Format format_for(std::string_view name, Answer::Kind kind) {
  const std::optional<Format> format = format_named(name);
  if (!format) {
    throw support::UsageError("there is no format \"" + support::terminal_safe(name) +
                              "\"; use one of " + list_names(formats_for(kind)));
  }
  require_fit(*format, kind);
  return *format;
}

std::string list_names(std::span<const Format> formats) {
  std::string names;
  for (const Format format : formats) names.append(names.empty() ? "" : ", ") += name_of(format);
  return names;
}

}  // namespace pathfinder::results
