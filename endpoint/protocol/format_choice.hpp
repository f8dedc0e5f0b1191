#pragma once

#include <array>
#include <span>
#include <string>

#include "endpoint/protocol/call.hpp"
#include "results/format.hpp"

namespace pathfinder::endpoint::protocol {

/// What RDF that is not the answer to a query can be sent as. Each has an `rdf_format_of`.
inline constexpr std::array kRdfSyntaxes = {results::Format::kTurtle, results::Format::kNTriples,
                                            results::Format::kNQuads, results::Format::kTriG,
                                            results::Format::kRdfXml};

/// Which of `offers` the request asks for, by the parameter `format` or `output`, or else by its
/// Accept field. The first is the default. Throws a Refusal that lists them.
[[nodiscard]] results::Format choose_format(const Call& call,
                                            std::span<const results::Format> offers);

/// The value of the response's Content-Type.
[[nodiscard]] std::string content_type_of(results::Format format);

}  // namespace pathfinder::endpoint::protocol
