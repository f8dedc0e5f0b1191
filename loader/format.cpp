#include "loader/format.hpp"

#include <absl/strings/ascii.h>

#include <string>

namespace pathfinder::loader {
namespace {

/// The lists are words between spaces, and their first is the proper one.
struct Description {
  std::string_view title;
  std::string_view names;
  std::string_view media_types;
};

// Indexed by RdfFormat. The names serve as file extensions too.
constexpr Description kDescriptions[] = {
    {"Turtle", "ttl turtle n3", "text/turtle application/x-turtle application/turtle text/n3"},
    {"N-Triples", "nt ntriples n-triples", "application/n-triples"},
    {"N-Quads", "nq nquads n-quads", "application/n-quads text/x-nquads"},
    {"TriG", "trig", "application/trig application/x-trig"},
    {"RDF/XML", "rdfxml rdf/xml rdf-xml rdf rdfs xml", "application/rdf+xml"},
};

constexpr std::string_view kCompressions = "gz gzip bz2 bzip2 xz zst zstd";
constexpr std::string_view kTableFormats = "csv tsv tab psv edges edgelist";

const Description& describe(RdfFormat format) { return kDescriptions[static_cast<int>(format)]; }

std::string_view first_of(std::string_view words) { return words.substr(0, words.find(' ')); }

std::string_view extension_of(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? "" : path.substr(dot + 1);
}

bool has_word(std::string_view words, std::string_view word) {
  std::string wanted(word);
  absl::StripAsciiWhitespace(&wanted);
  absl::AsciiStrToLower(&wanted);
  while (first_of(words) != wanted) {
    const std::size_t space = words.find(' ');
    if (space == std::string_view::npos) return false;
    words.remove_prefix(space + 1);
  }
  return true;
}

std::optional<RdfFormat> find_format(std::string_view Description::*list, std::string_view word) {
  for (const RdfFormat format : kRdfFormats) {
    if (has_word(describe(format).*list, word)) return format;
  }
  return {};
}

}  // namespace

std::string_view name_of(RdfFormat format) noexcept { return first_of(describe(format).names); }

std::string_view title_of(RdfFormat format) noexcept { return describe(format).title; }

std::string_view media_type_of(RdfFormat format) noexcept {
  return first_of(describe(format).media_types);
}

std::optional<RdfFormat> format_named(std::string_view name) {
  return find_format(&Description::names, name);
}

bool is_table_format(std::string_view name) { return has_word(kTableFormats, name); }

bool is_table_file(std::string_view path) {
  return is_table_format(extension_of(without_compression(path)));
}

std::string_view without_compression(std::string_view path) {
  while (has_word(kCompressions, extension_of(path))) path = path.substr(0, path.rfind('.'));
  return path;
}

std::optional<RdfFormat> format_of_file(std::string_view path) {
  return format_named(extension_of(without_compression(path)));
}

std::optional<RdfFormat> format_of_media_type(std::string_view media_type) {
  return find_format(&Description::media_types, media_type.substr(0, media_type.find(';')));
}

}  // namespace pathfinder::loader
