#pragma once

#include <vector>

#include "colonies/maths/disjoint_sets.hpp"
#include "colonies/tour/model/change.hpp"
#include "colonies/tour/model/tour.hpp"

namespace atta::tour {

/// The cycles into which a change would split a tour, found in time that depends on the change
/// alone. The tour must stay as it is while they are in use.
class Subtours {
 public:
  void find(const Tour& base, const Change& change);

  int count() const { return static_cast<int>(names_.size()); }
  int smallest() const;
  int of(int node) { return pieces_.find(piece_of(node)); }
  /// Whether the change cuts edges of more than one subtour.
  bool straddled_by(const Change& change);
  void merge(int subtour, int into);

  template <class Visit>
  void for_each_node(int subtour, const Visit& visit) {
    const int n = base_->size();
    const int* order = base_->order().data();
    for (int piece = 0; piece + 1 < static_cast<int>(cuts_.size()); ++piece) {
      if (pieces_.find(piece) != subtour) continue;
      const int last = cuts_[piece + 1];
      for (int place = cuts_[piece] + 1; place <= last; ++place) {
        visit(order[place < n ? place : place - n]);
      }
    }
  }

  /// A piece is a stretch of the base between two cuts.
  int pieces() const { return static_cast<int>(cuts_.size()) - 1; }
  int piece_of(int node) const;
  int of_piece(int piece) { return pieces_.find(piece); }
  int first_place(int piece) const { return (cuts_[piece] + 1) % base_->size(); }
  int size_of_piece(int piece) const { return cuts_[piece + 1] - cuts_[piece]; }

 private:
  const Tour* base_ = nullptr;
  std::vector<int> cuts_;  ///< piece i runs from after position cuts_[i] to cuts_[i + 1]
  DisjointSets pieces_;    ///< each set is a subtour, named by one of its pieces
  std::vector<int> names_;
  std::vector<int> sizes_;  ///< by name
};

}  // namespace atta::tour
