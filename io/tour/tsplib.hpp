#pragma once

#include <string>
#include <vector>

#include "io/text/text_file.hpp"
#include "io/tour/tour_input.hpp"

namespace atta::io {

/// Whether a line near the top starts with one of TSPLIB's keywords.
bool is_tsplib(const std::string& text);

/// A TSP or ATSP file. Memory grows with what the file holds, never with what it announces.
TourInput read_tsplib(const std::string& text, const std::string& file,
                      std::vector<std::string>& notes);

/// The node names of the first tour in a TSPLIB tour file.
std::vector<std::string> read_tsplib_tour(const std::string& text);

/// The EDGE_WEIGHT_TYPE of a rule; empty if TSPLIB has none.
std::string tsplib_weight_type(DistanceRule rule, bool three_axes);

}  // namespace atta::io
