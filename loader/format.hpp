#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace pathfinder::loader {

enum class RdfFormat : std::uint8_t { kTurtle, kNTriples, kNQuads, kTriG, kRdfXml };

/// In the order in which a server prefers them.
inline constexpr std::array kRdfFormats = {RdfFormat::kTurtle, RdfFormat::kNTriples,
                                           RdfFormat::kNQuads, RdfFormat::kTriG,
                                           RdfFormat::kRdfXml};

/// What `--format` takes: "nt", "nq", "ttl", "trig" or "rdfxml".
[[nodiscard]] std::string_view name_of(RdfFormat format) noexcept;
/// As in "N-Triples".
[[nodiscard]] std::string_view title_of(RdfFormat format) noexcept;
/// As in "text/turtle", without parameters.
[[nodiscard]] std::string_view media_type_of(RdfFormat format) noexcept;

constexpr bool has_named_graphs(RdfFormat format) noexcept {
  return format == RdfFormat::kNQuads || format == RdfFormat::kTriG;
}

constexpr bool is_line_based(RdfFormat format) noexcept {
  return format == RdfFormat::kNTriples || format == RdfFormat::kNQuads;
}

// These ignore letter case.

/// Whether it is "csv", "tsv" or another name of a table, whose delimiter is told from its content.
[[nodiscard]] bool is_table_format(std::string_view name);
/// By the extension, as `format_of_file`.
[[nodiscard]] bool is_table_file(std::string_view path);
/// "dump.nt" for "dump.nt.gz".
[[nodiscard]] std::string_view without_compression(std::string_view path);

/// Knows the usual other names too, such as "turtle" and "n-quads".
[[nodiscard]] std::optional<RdfFormat> format_named(std::string_view name);
/// By the extension, behind that of a compression: "dump.NT.gz".
[[nodiscard]] std::optional<RdfFormat> format_of_file(std::string_view path);
/// Ignores parameters. Empty for a type that says little, such as "text/plain".
[[nodiscard]] std::optional<RdfFormat> format_of_media_type(std::string_view media_type);

}  // namespace pathfinder::loader
