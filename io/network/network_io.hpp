#pragma once

#include <memory>

#include "colonies/network/problem.hpp"
#include "io/model.hpp"
#include "io/problem_kind.hpp"

namespace atta::io {

/// In the order of network::Sourcing, and of the bits of Limit::Key.
inline const std::vector<std::string> kNetworkSourcings{"split", "single", "product"};
inline const std::vector<std::string> kLimitKeys{"from", "to", "product", "mode", "period"};
/// At the end of a lane, all of them.
inline constexpr const char* kAllCustomers = "customer";

ProblemKind network_kind();
Schema network_schema();
network::Instance read_network_tables(TableInput& input);
std::unique_ptr<Model> make_network_model(network::Instance instance);
std::unique_ptr<Variations> make_network_variations(const network::NetworkProblem& problem);

Attributes network_parameters(const network::Instance& instance);
std::vector<DataTable> network_tables(const network::Instance& instance);
std::vector<DataTable> network_places(const network::Instance& instance);

/// As tables have them; blank for all.
struct NetworkWords {
  const network::Instance& instance;

  std::string product(int index) const { return index < 0 ? "" : instance.products[index].name; }
  std::string period(int index) const { return index < 0 ? "" : instance.periods[index]; }
  std::string mode(int index) const { return index < 0 ? "" : instance.modes[index]; }
  std::string kind(int index) const { return index < 0 ? "" : instance.kinds[index]; }
  std::string place(int index) const { return index < 0 ? "" : instance.name_of(index); }
  std::string end(network::End own) const {
    return own.type == network::End::kPlace       ? place(own.index)
           : own.type == network::End::kKind      ? kind(own.index)
           : own.type == network::End::kCustomers ? kAllCustomers
                                                  : "";
  }
  /// Tells a site from a customer of the same name.
  std::string role(int index) const { return instance.is_customer(index) ? kAllCustomers : "site"; }
};

/// The `row_key` of a row with these cells in the columns that tell it from others.
std::uint64_t network_row_key(std::initializer_list<std::string> cells);

}  // namespace atta::io
