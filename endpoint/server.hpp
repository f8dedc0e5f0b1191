#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>

#include "endpoint/settings.hpp"

namespace pathfinder::rdf_store {
class Store;
}

namespace pathfinder::endpoint {

/// A SPARQL endpoint over one store (docs/http.md). It serves, on threads of its own, from
/// construction until `stop` or destruction.
class Server {
 public:
  /// `store` outlives the server. Throws UsageError if the address cannot be had or the settings
  /// are not safe.
  Server(rdf_store::Store& store, Settings settings);
  ~Server();

  /// Throws now what the constructor would for unsafe settings, before a store is made or loaded.
  static void check(const Settings& settings);

  [[nodiscard]] std::uint16_t port() const noexcept;
  /// As in "http://127.0.0.1:7284", with no slash at the end.
  [[nodiscard]] std::string url() const;

  /// Takes no more requests, gives those under way `grace` to end, cancels the rest, and returns
  /// when all are gone.
  void stop(std::chrono::duration<double> grace = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pathfinder::endpoint
