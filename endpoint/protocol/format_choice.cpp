#include "endpoint/protocol/format_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "endpoint/http/text.hpp"
#include "support/spelling.hpp"

namespace pathfinder::endpoint::protocol {
namespace {

namespace results = results;
using results::Format;

struct Alias {
  std::string_view name;
  Format format;
};

/// Media types that clients use for a format besides its own.
constexpr std::array<Alias, 9> kOtherMediaTypes{{
    {"application/json", Format::kJson},
    {"application/xml", Format::kXml},
    {"text/xml", Format::kXml},
    {"application/xml", Format::kRdfXml},
    {"text/xml", Format::kRdfXml},
    {"application/x-turtle", Format::kTurtle},
    {"application/turtle", Format::kTurtle},
    {"text/n3", Format::kTurtle},
    {"text/plain", Format::kNTriples},
}};

/// Names that clients of other servers send.
constexpr std::array<Alias, 6> kOtherNames{{
    {"xml", Format::kRdfXml},
    {"rdf+xml", Format::kRdfXml},
    {"n3", Format::kTurtle},
    {"srj", Format::kJson},
    {"srx", Format::kXml},
    {"text", Format::kTable},
}};

bool contains(std::span<const Format> formats, Format format) {
  return std::find(formats.begin(), formats.end(), format) != formats.end();
}

std::optional<Format> by_accept(std::string_view accept, std::span<const Format> offers) {
  std::vector<std::string_view> types;
  std::vector<Format> formats;
  const std::string lower = http::lower_case(accept);
  // An alias has its format's rank, so the common "application/json, text/plain" gets no table.
  for (const Format format : offers) {
    if (format == Format::kJsonGraph) continue;  // it is chosen only by name
    types.push_back(results::media_type_of(format));
    for (const Alias& alias : kOtherMediaTypes) {
      // It counts only where it is named: a wildcard must not bring back what q=0 refused.
      if (alias.format == format && lower.find(alias.name) != std::string::npos) {
        types.push_back(alias.name);
      }
    }
    formats.resize(types.size(), format);
  }
  const std::optional<std::size_t> index = http::negotiate(accept, types);
  return index ? std::optional(formats[*index]) : std::nullopt;
}

std::optional<Format> by_name(const std::string& name, std::span<const Format> offers) {
  if (name.find('/') != std::string::npos) {
    // The "+" of a media type is seldom escaped, and so arrives as a space.
    std::string type = name.substr(0, name.find(';'));
    std::replace(type.begin(), type.end(), ' ', '+');
    return by_accept(type, offers);
  }
  const std::optional<Format> format = results::format_named(name);
  if (format && contains(offers, *format)) return format;
  for (const Alias& alias : kOtherNames) {
    if (support::same_ignoring_case(alias.name, name) && contains(offers, alias.format))
      return alias.format;
  }
  return std::nullopt;
}

std::string list_media_types(std::span<const Format> formats) {
  std::string list;
  for (const Format format : formats) {
    const std::string_view type = results::media_type_of(format);
    if (list.find(type) == std::string::npos) list.append(list.empty() ? "" : ", ").append(type);
  }
  return list;
}

}  // namespace

Format choose_format(const Call& call, std::span<const Format> offers) {
  const std::vector<std::string> names = call.parameters().all("format");
  for (const auto& list : {names, call.parameters().all("output")}) {
    for (const std::string& name : list) {
      if (const std::optional<Format> format = by_name(name, offers)) return *format;
    }
  }
  // Libraries send format=json with every query, CONSTRUCT too, and say what they can read in
  // Accept. But a name that is nobody's, with nothing else to go by, is a slip worth pointing out.
  const std::string accept = call.request().field("Accept").value_or("*/*");
  if (accept == "*/*" && !names.empty() && !names[0].empty() && !results::format_named(names[0])) {
    throw http::Refusal(http::Status::kBadRequest,
                        fmt::format("there is no format \"{}\" for this answer; choose from {}",
                                    names[0].substr(0, 100), results::list_names(offers)));
  }
  if (const std::optional<Format> format = by_accept(accept, offers)) return *format;
  throw http::Refusal(http::Status::kNotAcceptable,
                      fmt::format("the Accept field takes none of the types that this answer can "
                                  "have: {}",
                                  list_media_types(offers)));
}

std::string content_type_of(Format format) {
  const std::string type(results::media_type_of(format));
  // The application/ types are UTF-8 by definition, and some clients compare the whole field.
  return type.starts_with("text/") ? type + "; charset=utf-8" : type;
}

}  // namespace pathfinder::endpoint::protocol
