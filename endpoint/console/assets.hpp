#pragma once

#include <optional>
#include <string_view>

/// The web console: the files of page/ and the libraries that they use, held in the binary.
namespace pathfinder::endpoint::console {

/// To be sent with every asset. The page loads only these files, talks only to its own server, and
/// cannot turn a string into markup or code.
inline constexpr std::string_view kContentSecurityPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

struct Asset {
  std::string_view content_type;
  std::string_view bytes;  ///< valid for ever
};

/// The file for the path of a request: "/", or "/console/" and a name.
[[nodiscard]] std::optional<Asset> find_asset(std::string_view path);

}  // namespace pathfinder::endpoint::console
