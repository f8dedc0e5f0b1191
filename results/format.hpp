#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "query/answer.hpp"
#include "results/query_names.hpp"

namespace pathfinder::results {

/// How an answer is written (docs/formats.md).
enum class Format : std::uint8_t {
  kJson,
  kXml,
  kTsv,
  kCsv,
  kCsvSafe,
  kJsonPaths,
  kJsonGraph,
  kDot,
  kTable,
  kTurtle,
  kNTriples,
  kNQuads,
  kTriG,
  kRdfXml,
};

/// What `--format` and the request parameter `format` take, as in "json-paths".
[[nodiscard]] std::string_view name_of(Format format) noexcept;
/// Ignores letter case, and knows the usual other names of the RDF formats.
[[nodiscard]] std::optional<Format> format_named(std::string_view name);
/// As in "text/csv", without parameters. Every format is UTF-8.
[[nodiscard]] std::string_view media_type_of(Format format) noexcept;
/// Empty for a format that is no RDF syntax.
[[nodiscard]] std::optional<loader::RdfFormat> rdf_format_of(Format format) noexcept;

/// The formats that can hold an answer of this kind, the default first. Where two share a media
/// type, the standard one is the earlier.
[[nodiscard]] std::span<const Format> formats_for(Answer::Kind kind) noexcept;
[[nodiscard]] bool fits(Format format, Answer::Kind kind) noexcept;
/// Throws UsageError, which lists the formats that fit, unless `fits(format, kind)`.
void require_fit(Format format, Answer::Kind kind);
/// The format of this name. Throws that UsageError if it is unknown or does not fit.
[[nodiscard]] Format format_for(std::string_view name, Answer::Kind kind);
/// As in "json, xml, tsv", for messages.
[[nodiscard]] std::string list_names(std::span<const Format> formats);

}  // namespace pathfinder::results
