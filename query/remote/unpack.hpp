#pragma once

#include <string_view>

#include "query/remote/fetch.hpp"

/// Decompresses the body of a reply, within the budget that it is charged to, since a stranger's
/// few bytes may stand for any number. Both throw FailedRequest if it is damaged or cut off.
namespace pathfinder::query::remote {

/// `codings` is the value of the field Content-Encoding.
void undo_content_encoding(std::string_view codings, HttpReply& reply,
                           const support::Cancellation& cancellation);

/// For a body that may be a compressed file, as `pathfinder load` would read it.
void unpack_file(HttpReply& reply, const support::Cancellation& cancellation);

}  // namespace pathfinder::query::remote
