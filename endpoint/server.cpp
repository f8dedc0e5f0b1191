#include "endpoint/server.hpp"

#include <fmt/core.h>

#include <utility>

#include "endpoint/gate.hpp"
#include "endpoint/http/transport.hpp"
#include "endpoint/router.hpp"
#include "endpoint/scheduler.hpp"

namespace pathfinder::endpoint {

struct Server::State {
  State(rdf_store::Store& store, Settings chosen)
      : settings(std::move(chosen)),
        gate(settings.permissions, settings.host),
        listener(settings.host, settings.port),
        scheduler(settings.capacity),
        router({store, settings, gate, scheduler}),
        transport(listener, settings.limits,
                  [this](http::Connection& connection) { router.handle(connection); }) {}

  const Settings settings;
  const Gate gate;  ///< before the listener, so that unsafe settings never open a port
  http::Listener listener;
  Scheduler scheduler;
  Router router;
  http::Transport transport;  ///< last, since its threads use the others
};

void Server::check(const Settings& settings) {
  const Gate gate(settings.permissions, settings.host);
}

Server::Server(rdf_store::Store& store, Settings settings)
    : state_(std::make_unique<State>(store, std::move(settings))) {}

Server::~Server() = default;

std::uint16_t Server::port() const noexcept { return state_->listener.port(); }

std::string Server::url() const {
  const std::string& host = state_->settings.host;
  const bool is_ipv6 = host.find(':') != std::string::npos;
  return fmt::format("http://{}:{}", is_ipv6 ? "[" + host + "]" : host, port());
}

void Server::stop(std::chrono::duration<double> grace) { state_->transport.stop(grace); }

}  // namespace pathfinder::endpoint
