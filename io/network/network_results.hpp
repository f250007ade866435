#pragma once

#include <vector>

#include "colonies/network/model/ledger.hpp"
#include "io/network/network_io.hpp"

namespace atta::io {

/// A plan by names, for results.
class NetworkResults {
 public:
  /// The network must outlive this.
  NetworkResults(const network::Network& network, const Solution& solution);

  std::vector<DataTable> tables() const;
  Json json() const;
  Attributes digest() const;

 private:
  struct Shortage {
    int customer;
    int product;
    int period;
    double quantity;
    double cost;
  };

  template <class Record>
  void add_product_and_period(DataTable& table, const std::vector<Record>& records) const;
  DataTable flows() const;
  DataTable batches(const char* name, const std::vector<network::Batch>& records) const;
  DataTable unmet() const;
  DataTable open_sites() const;
  DataTable loads() const;
  DataTable cost_to_serve() const;
  DataTable service() const;
  double peak_load(int site) const;

  const network::Network& network_;
  const network::Instance& instance_;
  NetworkWords words_;
  network::Plan plan_;
  network::Ledger ledger_;
  std::vector<int> open_;
  std::vector<network::Batch> stock_;
  std::vector<Shortage> shortages_;
};

}  // namespace atta::io
