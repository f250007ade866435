#include "io/sites/site_benchmarks.hpp"

#include <fmt/format.h>

#include "colonies/core/names.hpp"
#include "io/text/number_stream.hpp"

namespace atta::io {
namespace {

class SiteFile {
 public:
  SiteFile(const BenchmarkFile& file, bool customers_first)
      : file_(file), numbers_(file.text, file.name) {
    if (customers_first) n_ = numbers_.take_count("the number of customers");
    m_ = numbers_.take_count("the number of facilities");
    if (!customers_first) n_ = numbers_.take_count("the number of customers");
    if (m_ * n_ > sites::kMaxLanes) {
      numbers_.words().fail(
          fmt::format("facilities × customers may be at most {}", sites::kMaxLanes));
    }
  }

  std::size_t customers() const { return n_; }

  void take_capacities_and_fixed_costs() {
    while (capacities_.size() < m_) {
      const bool unstated = lower_case(numbers_.words().peek()) == "capacity";
      if (unstated && !file_.options.capacity) {
        numbers_.words().fail("this file leaves the capacity open; give it with --capacity");
      }
      if (unstated) numbers_.words().take();
      capacities_.push_back(unstated ? 0 : numbers_.take_amount("a capacity"));
      fixed_costs_.push_back(numbers_.take_amount("a fixed cost"));
    }
  }
  void take_capacities() { capacities_ = numbers_.take_amounts(m_, "a capacity"); }
  void take_fixed_costs() { fixed_costs_ = numbers_.take_amounts(m_, "a fixed cost"); }
  void take_demands(std::size_t count) {
    for (const double demand : numbers_.take_amounts(count, "a demand")) demands_.push_back(demand);
  }
  void take_costs_of(std::size_t customers) {
    for (const double cost : numbers_.take_amounts(m_ * customers, "a cost"))
      costs_.push_back(cost);
  }

  enum Costs { kBySite, kByCustomer, kBySiteAndUnit };

  sites::Instance finish(Costs layout) {
    numbers_.finish(file_.notes);
    sites::Instance instance{.site_names = numbered_names(static_cast<int>(m_)),
                             .customer_names = numbered_names(static_cast<int>(n_))};
    for (const double demand : demands_) instance.customers.push_back({demand});
    for (std::size_t site = 0; site < m_; ++site) {
      instance.sites.push_back(
          {fixed_costs_[site], file_.options.capacity.value_or(capacities_[site])});
      for (std::size_t customer = 0; customer < n_; ++customer) {
        const double cost =
            costs_[layout == kByCustomer ? customer * m_ + site : site * n_ + customer];
        instance.matrix.push_back(layout == kBySiteAndUnit ? cost * demands_[customer] : cost);
      }
    }
    return instance;
  }

 private:
  const BenchmarkFile& file_;
  NumberStream numbers_;
  std::size_t m_ = 0;
  std::size_t n_ = 0;
  std::vector<double> capacities_;
  std::vector<double> fixed_costs_;
  std::vector<double> demands_;
  std::vector<double> costs_;
};

}  // namespace

sites::Instance read_holmberg(const BenchmarkFile& file) {
  SiteFile reader(file, false);
  reader.take_capacities_and_fixed_costs();
  reader.take_demands(reader.customers());
  reader.take_costs_of(reader.customers());
  return reader.finish(SiteFile::kBySite);
}

sites::Instance read_orlib(const BenchmarkFile& file) {
  SiteFile reader(file, false);
  reader.take_capacities_and_fixed_costs();
  for (std::size_t customer = 0; customer < reader.customers(); ++customer) {
    reader.take_demands(1);
    reader.take_costs_of(1);
  }
  return reader.finish(SiteFile::kByCustomer);
}

sites::Instance read_diaz(const BenchmarkFile& file) {
  SiteFile reader(file, true);
  reader.take_costs_of(reader.customers());
  reader.take_demands(reader.customers());
  reader.take_fixed_costs();
  reader.take_capacities();
  return reader.finish(SiteFile::kByCustomer);
}

sites::Instance read_tbed(const BenchmarkFile& file) {
  SiteFile reader(file, false);
  reader.take_demands(reader.customers());
  reader.take_capacities();
  reader.take_fixed_costs();
  reader.take_costs_of(reader.customers());
  return reader.finish(SiteFile::kBySiteAndUnit);
}

}  // namespace atta::io
