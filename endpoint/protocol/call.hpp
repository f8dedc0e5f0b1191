#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "endpoint/gate.hpp"
#include "endpoint/http/connection.hpp"
#include "endpoint/http/form.hpp"
#include "endpoint/http/negotiation.hpp"
#include "endpoint/scheduler.hpp"
#include "endpoint/settings.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {
class Store;
}

namespace pathfinder::endpoint::protocol {

/// What all requests share.
struct Service {
  rdf_store::Store& store;
  const Settings& settings;
  const Gate& gate;
  Scheduler& scheduler;
};

/// One request for a query, an update or a graph, from someone who may read.
/// What is wrong with it is thrown as a Refusal.
class Call {
 public:
  Call(const Service& service, http::Connection& connection);

  [[nodiscard]] const Service& service() const noexcept { return service_; }
  [[nodiscard]] const http::Request& request() const noexcept { return connection_.request(); }
  /// Those of the URL, and those of a form once they are added.
  [[nodiscard]] const http::Parameters& parameters() const noexcept { return parameters_; }
  void add_form(std::string encoded) { parameters_.add_encoded(std::move(encoded)); }

  [[nodiscard]] http::ParameterisedValue content_type() const;
  /// The body counts against the server's memory until the call ends.
  std::string read_body();
  /// Throws unless `body` is UTF-8 by its `charset`, or is the same in that encoding.
  void require_utf8(std::string_view body) const;

  /// The URL of `path` on this server, as the client knows it.
  [[nodiscard]] std::string url_of(std::string_view path) const;

  void require_writer() const { service_.gate.require_writer(request()); }

  // The scheduler's, under the time limit that the request has.
  void read(const Scheduler::Read& work);
  void write(const Scheduler::Write& work);
  void write_and_reply(const Scheduler::WriteWithReply& work);

  /// A response with no body.
  void respond(const http::ResponseHead& head) { connection_.send(head); }

 private:
  [[nodiscard]] TimeLimit time_limit() const;

  const Service& service_;
  http::Connection& connection_;
  http::Parameters parameters_;
  support::Reservation body_memory_;
};

/// `iri`, the value of the parameter `name`, if it is an absolute IRI.
std::string checked_iri(std::string_view iri, std::string_view name);

}  // namespace pathfinder::endpoint::protocol
