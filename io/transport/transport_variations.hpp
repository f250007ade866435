#pragma once

#include "colonies/transport/siting.hpp"
#include "io/variations.hpp"

namespace atta::io {

class TransportVariations : public Variations {
 public:
  /// The problem must outlive this.
  explicit TransportVariations(const transport::TransportProblem& problem)
      : problem_(problem), instance_(problem.instance()), chosen_(chosen_sites(instance_)) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override;
  std::unique_ptr<Model> with_switching(const Switching& switching) const override;
  std::unique_ptr<Model> unconstrained() const override;
  Layout layout(const Solution& solution) const override;
  Solution draft(const Layout& layout) const override;
  TrailNames trail_names() const override;
  bool allows(const Layout& layout) const override;
  bool has_sites() const override;
  std::unique_ptr<Siting> siting() const override { return transport::make_siting(problem_); }
  std::vector<std::string> site_names() const override;
  std::vector<std::string> fixture_names() const override;
  bool has_designs() const override { return has_sites(); }
  std::vector<std::string> design(const Solution& solution) const override;
  Finding design_cost(const std::vector<std::string>& design,
                      const Deadline& deadline) const override;

 private:
  /// Those whose opening is a choice, in rising order.
  static std::vector<int> chosen_sites(const transport::Instance& instance);

  void change_lanes(transport::Instance& other, Scenario& scenario) const;
  Solution shipments_in(const Layout& layout) const;
  std::vector<int> sites_named(const std::vector<std::string>& names) const;
  const std::string& name(int place) const { return instance_.places[place].name; }
  std::string sender_name(const transport::Lane& lane) const;
  std::string title(int place) const;

  const transport::TransportProblem& problem_;
  const transport::Instance& instance_;
  std::vector<int> chosen_;
};

}  // namespace atta::io
