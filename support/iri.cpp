#include "support/iri.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "support/utf8.hpp"

// Boost.URL is not used here: it refuses the characters that make a URI an IRI.

namespace pathfinder::support {
namespace {

constexpr bool is_letter(char c) noexcept { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

/// The size of the scheme with its colon, or 0.
std::size_t scheme_size(std::string_view iri) noexcept {
  if (iri.empty() || !is_letter(iri.front())) return 0;
  for (std::size_t i = 1; i < iri.size(); ++i) {
    const char c = iri[i];
    if (c == ':') return i + 1;
    if (!is_letter(c) && (c < '0' || c > '9') && c != '+' && c != '-' && c != '.') break;
  }
  return 0;
}

/// Each part keeps its delimiter, so an empty one is absent and they join without any.
struct Parts {
  std::string_view scheme, authority, path, query, fragment;
};

Parts split(std::string_view iri) {
  const auto take = [&iri](std::size_t size) {
    const std::string_view part = iri.substr(0, size);
    iri.remove_prefix(part.size());
    return part;
  };
  Parts parts;
  parts.scheme = take(scheme_size(iri));
  if (iri.starts_with("//")) parts.authority = take(iri.find_first_of("/?#", 2));
  parts.path = take(iri.find_first_of("?#"));
  parts.query = take(iri.find('#'));
  parts.fragment = iri;
  return parts;
}

std::string remove_dot_segments(std::string_view path) {
  while (path.starts_with("./") || path.starts_with("../")) path.remove_prefix(path.find('/') + 1);
  if (path == "." || path == "..") return {};
  std::string out;
  while (!path.empty()) {
    const std::string_view segment = path.substr(0, path.find('/', 1));
    path.remove_prefix(segment.size());
    if (segment != "/." && segment != "/..") {
      out += segment;
      continue;
    }
    const std::size_t slash = out.rfind('/');
    if (segment == "/..") out.resize(slash == std::string::npos ? 0 : slash);
    if (path.empty()) out += '/';
  }
  return out;
}

std::string merge_paths(const Parts& base, std::string_view path) {
  if (!base.authority.empty() && base.path.empty()) return std::string("/").append(path);
  return std::string(base.path.substr(0, base.path.rfind('/') + 1)).append(path);
}

}  // namespace

bool is_absolute_iri(std::string_view iri) noexcept { return scheme_size(iri) != 0; }

bool is_valid_iri(std::string_view iri) noexcept {
  return is_absolute_iri(iri) && std::all_of(iri.begin(), iri.end(), is_iri_byte) && is_utf8(iri);
}

std::string resolve_iri(std::string_view base, std::string_view reference) {
  if (is_absolute_iri(reference) || !is_absolute_iri(base)) return std::string(reference);
  const Parts from = split(base);
  const Parts to = split(reference);
  std::string iri(from.scheme);
  iri += to.authority.empty() ? from.authority : to.authority;
  if (!to.authority.empty() || to.path.starts_with('/')) {
    iri.append(remove_dot_segments(to.path)).append(to.query);
  } else if (to.path.empty()) {
    iri.append(from.path).append(to.query.empty() ? from.query : to.query);
  } else {
    iri.append(remove_dot_segments(merge_paths(from, to.path))).append(to.query);
  }
  return iri.append(to.fragment);
}

std::string file_iri(std::string_view path) {
  std::error_code ignored;  // an empty path gives the root
  const std::string absolute = std::filesystem::absolute(path, ignored).lexically_normal().string();
  const bool readable = is_utf8(absolute);
  std::string iri = "file://";
  for (const char c : absolute) {
    const auto byte = static_cast<unsigned char>(c);
    const bool reserved = std::string_view("%?#[]\x7F").find(c) != std::string_view::npos;
    if (is_iri_byte(c) && !reserved && (byte < 0x80 || readable)) {
      iri += c;
    } else {
      iri += fmt::format("%{:02X}", byte);
    }
  }
  return iri;
}

}  // namespace pathfinder::support
