#pragma once

// A solution and trails by names, so that they can pass to an instance in which things have come
// and gone.

#include <string>
#include <vector>

#include "colonies/trails/trail_matrix.hpp"

namespace atta::io {

struct Layout {
  /// A customer and its site, a node and the next, a receiver and a sender, or an item and its
  /// supplier.
  struct Link {
    std::string subject;
    std::string target;
    double quantity = 0;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& subject& target& quantity;
    }
  };
  /// One that may be open.
  struct Site {
    std::string name;
    double fixed_cost = 0;
    bool open = false;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& name& fixed_cost& open;
    }
  };

  std::vector<Link> links;
  std::vector<Site> sites;
  bool undirected = false;  ///< a link is the same either way round

  std::vector<std::string> open_names() const {
    std::vector<std::string> names;
    for (const Site& site : sites) {
      if (site.open) names.push_back(site.name);
    }
    return names;
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& links& sites& undirected;
  }
};

/// What the rows and targets of the default colony's trails stand for.
struct TrailNames {
  std::vector<std::string> rows;
  std::vector<std::string> targets;

  bool operator==(const TrailNames&) const = default;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& rows& targets;
  }
};

/// Rows that are new get no shares. Trails that `from` does not describe pass only between equal
/// names.
TrailMatrix carry_trails(const TrailMatrix& trails, const TrailNames& from, const TrailNames& to);

}  // namespace atta::io
